/* The `;;*` lines at the top of a module. */
#ifndef SX_SYNTAX_HEADER_H
#define SX_SYNTAX_HEADER_H

#include "base/memory.h"
#include "syntax/tree.h"

/* The `bytes` of a field that is not given are NULL. */
typedef struct sx_header {
    sx_text module;
    sx_text package;
} sx_header;

sx_header sx_source_header(sx_heap *heap, const sx_source *source);

#endif
