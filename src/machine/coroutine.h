/* Coroutines, made of continuations.
 *
 * The frame of the first `resume` stays as the coroutine's *base*, under its body. There it starts handler
 * and thunk stacks of its own, so a switch runs no thunk. The first handler is a boundary, which leads a
 * throw on to the current resumer's. The first thunk ends the coroutine when a jump leaves it. */
#ifndef SX_MACHINE_COROUTINE_H
#define SX_MACHINE_COROUTINE_H

#include "machine/continuation.h"

/* It is running if it has a resumer; else it is suspended, or has a body to start, or has finished. */
typedef struct sx_coroutine {
    sx_value body;
    sx_continuation *resumer;
    sx_continuation *suspended;
    struct sx_handler *boundary;
    sx_snapshot *base;
} sx_coroutine;

/* The coroutine in which these thunks are in force, or NULL. */
SX_INLINE sx_coroutine *sx_coroutine_of(const sx_thunk *thunks)
{
    return thunks ? thunks->coroutine : NULL;
}

/* Whether the running code is in `coroutine`, or in one that it has resumed. All code is inside NULL. */
SX_INLINE bool sx_is_inside(const sx_vm *vm, const sx_coroutine *coroutine)
{
    const sx_coroutine *around = sx_coroutine_of(vm->registers.thunks);
    while (coroutine && around && around != coroutine)
        around = sx_coroutine_of(around->resumer->thunks);
    return !coroutine || around;
}

SX_INLINE bool sx_coroutine_is_done(const sx_coroutine *coroutine)
{
    return !coroutine->resumer && !coroutine->suspended && !sx_is_bound(coroutine->body);
}

/* For a primitive, which returns what this does. The first resume calls the body with `value` and a method
 * that yields. */
sx_value sx_coroutine_resume(sx_vm *vm, sx_coroutine *coroutine, sx_value value);

#endif
