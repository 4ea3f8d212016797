#include "base/buffer.h"

#include <stdio.h>
#include <string.h>

enum { FIRST_CAPACITY = 48 };

char *sx_buffer_reserve(sx_buffer *buffer, size_t extra)
{
    if (extra >= buffer->capacity - buffer->length) {
        if (extra > PTRDIFF_MAX / 2 - buffer->length)
            sx_heap_exhausted(buffer->heap);
        size_t capacity = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
        if (capacity <= buffer->length + extra)
            capacity = buffer->length + extra + 1;
        char *bytes = sx_alloc_bytes(buffer->heap, capacity);
        if (buffer->length > 0)
            memcpy(bytes, buffer->bytes, buffer->length);
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    return buffer->bytes + buffer->length;
}

void sx_buffer_add(sx_buffer *buffer, const char *bytes, size_t length)
{
    if (length == 0)
        return;
    memcpy(sx_buffer_reserve(buffer, length), bytes, length);
    buffer->length += length;
}

void sx_buffer_add_byte(sx_buffer *buffer, char byte)
{
    *sx_buffer_reserve(buffer, 1) = byte;
    buffer->length++;
}

void sx_buffer_add_text(sx_buffer *buffer, const char *text)
{
    sx_buffer_add(buffer, text, strlen(text));
}

void sx_buffer_vformat(sx_buffer *buffer, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length <= 0)
        return;
    (void)vsnprintf(sx_buffer_reserve(buffer, (size_t)length), (size_t)length + 1, format, arguments);
    buffer->length += (size_t)length;
}

void sx_buffer_format(sx_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sx_buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

char *sx_buffer_text(sx_buffer *buffer)
{
    *sx_buffer_reserve(buffer, 0) = '\0';
    return buffer->bytes;
}
