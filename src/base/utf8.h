/* Reading and writing single UTF-8 characters. */
#ifndef SX_BASE_UTF8_H
#define SX_BASE_UTF8_H

#include "base/buffer.h"

#include <utf8proc.h>

/* Decodes the character at `bytes` and returns its width, or 0 if it is malformed. `length` is not 0. */
static inline size_t sx_utf8_decode(const char *bytes, size_t length, int32_t *code_point)
{
    if ((unsigned char)bytes[0] < 0x80) {
        *code_point = (unsigned char)bytes[0];
        return 1;
    }
    utf8proc_ssize_t width =
        utf8proc_iterate((const utf8proc_uint8_t *)bytes, (utf8proc_ssize_t)length, code_point);
    return width > 0 ? (size_t)width : 0;
}

static inline void sx_utf8_add(sx_buffer *buffer, int32_t code_point)
{
    utf8proc_uint8_t *end = (utf8proc_uint8_t *)sx_buffer_reserve(buffer, 4);
    buffer->length += (size_t)utf8proc_encode_char(code_point, end);
}

#endif
