/* Getting from one step of a primitive to the next. */
#ifndef SX_BUILTIN_STATE_H
#define SX_BUILTIN_STATE_H

#include "machine/frame.h"
#include "machine/primitive.h"

#include <string.h>

/* Saves a copy of `state` for the next step, which a continuation may run any number of times. */
SX_INLINE sx_value sx_park(sx_vm *vm, const void *state, size_t size)
{
    char *parked = sx_new(vm, size + 1);
    memcpy(parked, state, size);
    return sx_opaque(parked);
}

/* Restores it. Returns true if this is not the first time, so that what it points to may have moved on. */
SX_INLINE bool sx_unpark(sx_value value, void *state, size_t size)
{
    char *parked = value.as.pointer;
    memcpy(state, parked, size);
    bool is_stale = parked[size];
    parked[size] = true;
    return is_stale;
}

/* As sx_test(), but goes straight on to `next` where that takes no call. */
SX_INLINE sx_value sx_test_then(sx_vm *vm, sx_value self, sx_value *args, sx_value value, sx_next *next)
{
    sx_truth truth = sx_truth_of(vm, value);
    return truth == SX_MUST_ASK ? sx_test(vm, value, next)
                                : next(vm, self, args, sx_bool(vm, truth == SX_TRUTHY));
}

#endif
