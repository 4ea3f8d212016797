/* Calls made by the machine itself. Like sx_call(), these also serve a slow path of bytecode, whose current
 * instruction then takes the answer. */
#ifndef SX_MACHINE_CALL_H
#define SX_MACHINE_CALL_H

#include "machine/frame.h"
#include "object/facts.h"

/* Whether `call` and `me` of this method just run it. */
SX_INLINE bool sx_is_plain_method(const sx_vm *vm, const sx_method *method)
{
    return method->object.shape == vm->method_shape && method->object.parent == SX_PROTO(vm, METHOD) &&
           sx_facts_hold(vm, SX_FACT_METHODS);
}

/* Calls a step as if it were a primitive, with this receiver and these arguments. */
sx_value sx_call_step(sx_vm *vm, sx_next *step, sx_value self, int count, const sx_value *args,
                      sx_next *next);

/* The same above the current frame, which is left as it is. */
sx_value sx_stack_step(sx_vm *vm, sx_next *step, sx_value self, int count, const sx_value *args);

/* As sx_call(), but once the callee's scopes are bound, and before its first statement, the step `prepare`
 * runs on `context` as if called from there. */
typedef struct sx_preparation {
    sx_next *prepare;
    sx_value context;
} sx_preparation;

sx_value sx_call_prepared(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args,
                          sx_preparation preparation, sx_next *next);

#endif
