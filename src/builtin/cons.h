/* Cons: a pair. */
#ifndef SX_BUILTIN_CONS_H
#define SX_BUILTIN_CONS_H

#include "object/object.h"

/* A new Cons of a key and its value, whose `cdr =` also stores into `dict`. */
sx_value sx_entry_cons(sx_vm *vm, sx_dict *dict, sx_value key, sx_value value);

#endif
