/* What Tab offers, found in the live objects without running anything. */
#ifndef SX_CLI_COMPLETION_H
#define SX_CLI_COMPLETION_H

#include "builtin/script.h"

typedef struct sx_completions {
    const char **words; /* in collected memory; some may come twice */
    size_t count;
} sx_completions;

/* The ways to finish the word from `start` to `end` of `line`, an entry for these scopes. */
sx_completions sx_complete(sx_vm *vm, const sx_script *scopes, const char *line, size_t start, size_t end);

/* Whether what follows these bytes is in a string or a comment. */
bool sx_is_in_text(sx_vm *vm, const char *line, size_t length);

#endif
