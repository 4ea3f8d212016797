/* Coroutines. Each has a stack of its own, so a switch copies nothing and makes no scope.
 *
 * Each also has its own handlers and thunks, so a switch runs no thunk. The first handler is a boundary,
 * which leads a throw on to the current resumer's. The first thunk ends the coroutine when a jump leaves it.
 * Only `resume` can enter one, so no frame is ever on two stacks. */
#ifndef SX_MACHINE_COROUTINE_H
#define SX_MACHINE_COROUTINE_H

#include "machine/continuation.h"

/* The machine, set aside in a primitive that waits for its result. It is empty if its frame is NULL. */
typedef struct sx_context {
    sx_stack stack;
    sx_point point;
    struct sx_handler *handlers;
    sx_thunk *thunks;
} sx_context;

/* It is running if it has a resumer; else it is suspended, or has a body to start, or has finished. */
typedef struct sx_coroutine {
    sx_value body;
    sx_context resumer;
    sx_context suspended;
    struct sx_handler *boundary;
} sx_coroutine;

/* The coroutine in which these thunks are in force, or NULL. */
SX_INLINE sx_coroutine *sx_coroutine_of(const sx_thunk *thunks)
{
    return thunks ? thunks->coroutine : NULL;
}

/* Who resumed the coroutine in which these thunks are in force; or NULL. */
SX_INLINE const sx_context *sx_resumer_of(const sx_thunk *thunks)
{
    return sx_coroutine_of(thunks) ? &thunks->coroutine->resumer : NULL;
}

/* Whether the running code is in `coroutine`, or in one that it has resumed. All code is inside NULL. */
SX_INLINE bool sx_is_inside(const sx_vm *vm, const sx_coroutine *coroutine)
{
    const sx_coroutine *around = sx_coroutine_of(vm->registers.thunks);
    while (coroutine && around && around != coroutine)
        around = sx_coroutine_of(around->resumer.thunks);
    return !coroutine || around;
}

SX_INLINE bool sx_coroutine_is_done(const sx_coroutine *coroutine)
{
    return !coroutine->resumer.point.frame && !coroutine->suspended.point.frame &&
           !sx_is_bound(coroutine->body);
}

/* For a primitive, which returns what this does. The first resume calls the body with `value` and a method
 * that yields. */
sx_value sx_coroutine_resume(sx_vm *vm, sx_coroutine *coroutine, sx_value value);

#endif
