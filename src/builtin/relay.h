/* What the primitives that pass a call on have in common. */
#ifndef SX_BUILTIN_RELAY_H
#define SX_BUILTIN_RELAY_H

#include "machine/relay.h"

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
