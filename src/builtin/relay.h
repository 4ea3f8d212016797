/* Relays: methods written in C that stand for a slot of another object, and fetch it anew on each call. */
#ifndef SX_BUILTIN_RELAY_H
#define SX_BUILTIN_RELAY_H

#include "machine/primitive.h"

typedef struct sx_relay {
    sx_value holder;
    sx_symbol *name;
} sx_relay;

/* A method made from `row`, whose data is an sx_relay. */
static inline sx_value sx_relay_new(sx_vm *vm, const sx_primitive *row, sx_value holder, sx_symbol *name)
{
    sx_relay *relay = sx_new(vm, sizeof *relay);
    *relay = (sx_relay){holder, name};
    return sx_primitive_new(vm, row, relay);
}

/* Hands the slot that the running relay stands for, uncalled, to `next`. */
SX_INLINE sx_value sx_relay_fetch(sx_vm *vm, sx_value self, sx_value *args, sx_next *next)
{
    const sx_relay *relay = sx_primitive_data(vm);
    sx_value found = sx_lookup(vm, relay->holder, relay->name);
    if (SX_LIKELY(sx_is_bound(found)))
        return next(vm, self, args, found);
    return sx_retrieve(vm, relay->holder, relay->name, next);
}

/* A step that passes its answer on. Unlike a tail call it counts towards the depth limit, so that a circle
 * of primitives ends in an error. */
static inline sx_value sx_pass_on(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return answer;
}

/* Whether `method` was made from a row with this function. */
static inline bool sx_is_primitive(sx_value method, sx_function *function)
{
    const sx_primitive *row = sx_primitive_of(method);
    return row && row->function == function;
}

/* What the slot now holds, if `method` is a relay with this function; else `method`. */
static inline sx_value sx_relay_resolve(sx_vm *vm, sx_value method, sx_function *function)
{
    if (!sx_is_primitive(method, function))
        return method;
    const sx_relay *relay = method.as.method->data;
    return sx_lookup(vm, relay->holder, relay->name);
}

#endif
