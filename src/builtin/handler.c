/* Throwing, and the methods of Method that handle throws. */
#include "builtin/builtin.h"
#include "machine/provided.h"
#include "machine/throw.h"
#include "machine/trace.h"

static sx_value throw_untouched(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_rethrow(vm, self);
}

static sx_value throw_with_stack(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *exception = sx_object_of(vm, self);
    sx_symbol *stack = SX_NAME(vm, stack);
    /* One that cannot be given a stack is thrown all the same. */
    if (!(exception->flags & SX_OBJECT_FROZEN) && !(sx_protections(vm, exception, stack) & SX_PROTECT_ASSIGN))
        sx_define(vm, exception, stack, sx_trace_lazily(vm));
    return sx_rethrow(vm, self);
}

/* The body's result and a resolving handler's both come here. */
static sx_value end_handling(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    vm->registers.handlers = args[0].as.pointer;
    return result;
}

static sx_value run_handled(sx_vm *vm, sx_value body, sx_value *args, sx_handler_kind kind, sx_value test)
{
    sx_value block = args[0];
    args[0] = sx_opaque(vm->registers.handlers);
    sx_push_handler(vm, kind, test, block, sx_native_code);
    return sx_run_on(vm, body, sx_nil(vm), end_handling);
}

static sx_value handle(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_handled(vm, self, args, SX_HANDLER_OBSERVES, sx_nil(vm));
}

static sx_value finish_resolve(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_handled(vm, args[1], args, SX_HANDLER_RESOLVES, args[2]);
}

static sx_value begin_resolve(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clause_new(vm, finish_resolve, self, args[0]);
}

static sx_value finish_catch(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_handled(vm, args[1], args, SX_HANDLER_CATCHES, args[2]);
}

static sx_value begin_catch(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clause_new(vm, finish_catch, self, args[0]);
}

static sx_value catch_all(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_handled(vm, self, args, SX_HANDLER_CATCHES, SX_PROTO_VALUE(vm, EXCEPTION));
}

static sx_value survive(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value body = args[0];
    args[0] = args[1];
    return run_handled(vm, body, args, SX_HANDLER_SURVIVES, sx_nil(vm));
}

static const sx_primitive object_primitives[] = {
    {"throw", throw_untouched, "!any", "Throws the receiver."},
    {"rethrow", throw_untouched, "!any", "Throws the receiver as it is, leaving any `stack` alone."},
};

static const sx_primitive exception_primitives[] = {
    {"throw", throw_with_stack, "!any", "Sets the receiver's `stack` to the current frame, and throws it."},
};

static const sx_primitive method_primitives[] = {
    {"handle", handle, "held: held handler",
     "Runs the receiver. The handler is called with whatever it throws, before anything unwinds."},
    {"resolve", begin_resolve, "held: held test",
     "With `do (handler)`, runs the receiver; for a throw that passes the test, returns the handler's "
     "result."},
    {"catch", begin_catch, "held: any kind",
     "With `do (handler)`, runs the receiver; for a throw of that kind, returns the handler's result."},
    {"catchAll", catch_all, "held: held handler",
     "Runs the receiver; if it throws an Exception, returns the handler's result."},
    {"default", catch_all, "held: held fallback",
     "The receiver's result, or if it throws an Exception, the fallback's."},
};

static const sx_primitive sys_primitives[] = {
    {"survive", survive, "ignored: held block, held onHalt",
     "Runs the block. If it halts, or throws what it does not catch, `onHalt` is called with that value "
     "before anything unwinds, and gives the result."},
};

void sx_install_handler(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, EXCEPTION), exception_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, METHOD), method_primitives);
}
