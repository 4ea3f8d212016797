/* The scopes that a file runs in. */
#ifndef SX_BUILTIN_LOADING_H
#define SX_BUILTIN_LOADING_H

#include "builtin/source_file.h"

/* Binds in the two scopes all that a call binds, whatever protection is there. `again` runs `file` anew, or
 * does nothing if that is NULL. */
void sx_pair_scopes(sx_vm *vm, sx_object *lexical, sx_object *dynamic, sx_object *caller,
                    const sx_source_file *file);

#endif
