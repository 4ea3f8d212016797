/* The entries of a prompt: telling when one is complete, and running it. */
#ifndef SX_BUILTIN_ENTRY_H
#define SX_BUILTIN_ENTRY_H

#include "object/object.h"
#include "syntax/tree.h"

/* Whether the text is not a program under the operators of `scope`, but more text could make it one. */
bool sx_is_unfinished(sx_vm *vm, sx_text text, sx_object *scope);

#endif
