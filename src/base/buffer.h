/* A growing run of bytes in collected memory. Start one as `sx_buffer text = {.heap = heap};`. */
#ifndef SX_BASE_BUFFER_H
#define SX_BASE_BUFFER_H

#include "base/memory.h"

#include <stdarg.h>

typedef struct sx_buffer {
    sx_heap *heap;
    char *bytes;
    size_t length;
    size_t capacity;
} sx_buffer;

/* Makes room for `extra` more bytes and a NUL, and returns where they go. Does not change the length. */
char *sx_buffer_reserve(sx_buffer *buffer, size_t extra);

void sx_buffer_add(sx_buffer *buffer, const char *bytes, size_t length);
void sx_buffer_add_byte(sx_buffer *buffer, char byte);
void sx_buffer_add_text(sx_buffer *buffer, const char *text);
void sx_buffer_format(sx_buffer *buffer, const char *format, ...) SX_PRINTF(2, 3);
void sx_buffer_vformat(sx_buffer *buffer, const char *format, va_list arguments) SX_PRINTF(2, 0);

/* The contents with a NUL after them. Never NULL. */
char *sx_buffer_text(sx_buffer *buffer);

#endif
