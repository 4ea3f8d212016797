/* Bytes to source text. Both functions copy `name` and `bytes`. */
#ifndef SX_SYNTAX_SOURCE_H
#define SX_SYNTAX_SOURCE_H

#include "syntax/parser.h"

/* Moves `position` past one byte of UTF-8. */
static inline void sx_position_pass(sx_position *position, char byte)
{
    if (byte == '\n')
        *position = (sx_position){position->line + 1, 1};
    else if (((unsigned char)byte & 0xC0) != 0x80)
        position->column++;
}

/* Text given to `eval`, taken as it is. */
sx_source *sx_source_new(sx_heap *heap, const char *name, const char *bytes, size_t length);

/* The contents of a file: UTF-8, or UTF-16 with a byte order mark, with LF, CRLF or CR line ends. Returns
 * NULL after filling in `error` if they are anything else. */
sx_source *sx_source_decode(sx_heap *heap, const char *name, const char *bytes, size_t length,
                            sx_syntax_error *error);

#endif
