/* Warnings about code that parses, and then fails with no error. */
#ifndef SX_SYNTAX_LINT_H
#define SX_SYNTAX_LINT_H

#include "base/memory.h"
#include "syntax/tree.h"

typedef struct sx_warning {
    sx_position position;
    const char *message;
} sx_warning;

typedef struct sx_warnings {
    sx_warning *items; /* in the order of the source */
    size_t count;
} sx_warnings;

sx_warnings sx_lint(sx_heap *heap, const sx_block *program);

#endif
