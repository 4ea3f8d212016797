/* Frozen values. Freezing reaches through the Arrays and Dicts that a value holds, and stops at the rest. */
#ifndef SX_OBJECT_FREEZE_H
#define SX_OBJECT_FREEZE_H

#include "object/object.h"

bool sx_is_frozen(sx_vm *vm, sx_value value);

/* Returns `value`. */
sx_value sx_freeze(sx_vm *vm, sx_value value);

/* `value` if it is frozen; else a frozen copy, to the depth that freezing reaches. */
sx_value sx_frozen_copy(sx_vm *vm, sx_value value);

/* Throws the ReadOnlyError for a change to a frozen collection or iterator. */
sx_value sx_throw_frozen(sx_vm *vm, sx_value collection);

#endif
