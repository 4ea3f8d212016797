/* The slots that record where a program is. Written in C, they add no frame of their own to a trace. */
#include "builtin/builtin.h"
#include "builtin/relay.h"
#include "machine/trace.h"

static sx_value exception_throw_with(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is_error_value(args[0]))
        return sx_halt_on(vm, args[0]);
    if (sx_is_thrown(sx_set(vm, self, SX_NAME(vm, message), args[0])))
        return SX_THROWN;
    return sx_send(vm, self, SX_NAME(vm, throw_), 0, NULL, sx_pass_on);
}

static sx_value global_current_stack_trace(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_trace_force(vm, sx_trace_lazily(vm));
}

static const sx_primitive exception_primitives[] = {
    {"throwWith", exception_throw_with, "!any: any text", "Sets the receiver's message, and sends throw."},
};

static const sx_primitive global_primitives[] = {
    {"currentStackTrace", global_current_stack_trace, "ignored:", "Returns the StackFrame of this call."},
};

void sx_install_exception(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, EXCEPTION), exception_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
}
