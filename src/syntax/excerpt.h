/* The line of source that an error report shows. */
#ifndef SX_SYNTAX_EXCERPT_H
#define SX_SYNTAX_EXCERPT_H

#include "base/memory.h"
#include "syntax/tree.h"

/* A view of one line of `text`, without its end. `bytes` is NULL if there is no such line. */
sx_text sx_text_line(sx_text text, uint32_t number);

typedef struct sx_excerpt {
    /* Safe to print, with no line end: tabs are expanded, control characters replaced, and a long line is cut
     * to the part around the caret. NULL if the source has no text or no such line. */
    const char *line;
    size_t caret; /* the number of spaces to print before a caret under that line */
} sx_excerpt;

sx_excerpt sx_source_excerpt(sx_heap *heap, const sx_source *source, sx_position position);

#endif
