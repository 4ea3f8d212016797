/* Continuations, thunks, and ending the program. */
#include "builtin/builtin.h"
#include "machine/provided.h"

enum { MAX_STATUS = 255 };

static sx_value call_cc(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value continuation = sx_value_of(&sx_capture(vm)->record.object);
    return sx_call(vm, args[0], continuation, 1, &continuation, NULL);
}

static sx_value cont_call(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_continuation *continuation = sx_as_record(self, &sx_continuation_type);
    if (!continuation)
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "Only a Cont that `callCC` made can be called");
    return sx_resume(vm, continuation, args[0]);
}

/* The arguments of `thunk`. Once the body has run, its place keeps its result. */
enum { BEFORE, BODY, AFTER };

static sx_value run_at_edge(sx_vm *vm, sx_value block, sx_next *next)
{
    sx_value is_jump = sx_bool(vm, false);
    return sx_call(vm, block, sx_nil(vm), 1, &is_jump, next);
}

static sx_value give_body_result(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return args[BODY];
}

static sx_value leave_thunk(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    vm->registers.thunks = vm->registers.thunks->outer;
    args[BODY] = result;
    return run_at_edge(vm, args[AFTER], give_body_result);
}

static sx_value enter_thunk(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    sx_thunk *thunk = sx_push_thunk(vm, NULL);
    thunk->before = args[BEFORE];
    thunk->after = args[AFTER];
    return sx_run_on(vm, args[BODY], sx_nil(vm), leave_thunk);
}

static sx_value thunk(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_at_edge(vm, args[BEFORE], enter_thunk);
}

static sx_value protect(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_add_locals(vm, 2);
    args[AFTER] = args[0];
    args[BODY] = self;
    args[BEFORE] = sx_nil(vm);
    return enter_thunk(vm, self, args, sx_nil(vm));
}

static sx_value kernel_exit(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value status = sx_is_bound(args[0]) ? args[0] : sx_int(vm, 0);
    if (!sx_is(status, SX_INT) || status.as.integer < 0 || status.as.integer > MAX_STATUS)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "An exit status is an integer from 0 to %d", MAX_STATUS);
    return sx_exit(vm, (int)status.as.integer);
}

static sx_value kernel_kill(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_kill(vm);
}

static const sx_primitive global_primitives[] = {
    {"callCC", call_cc, "ignored: held block",
     "Calls the block with a Cont, which makes this call return again each time it is called."},
    {"thunk", thunk, "ignored: held before, held body, held after",
     "Runs the three in order, and `before` and `after` again whenever a jump enters or leaves the body."},
};

static const sx_primitive cont_primitives[] = {
    {"call", cont_call, "!held: held value~",
     "Jumps, so that the `callCC` that made the receiver returns this value."},
};

static const sx_primitive method_primitives[] = {
    {"protect", protect, "held: held after",
     "Runs the receiver, and then `after` however the receiver is left."},
};

static const sx_primitive kernel_primitives[] = {
    {"exit", kernel_exit, "!ignored: number status?",
     "Ends the program with this status, or 0, after running each pending `after`."},
    {"kill", kernel_kill, "!ignored", "Ends the program at once, with status 0."},
};

void sx_install_jump(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, CONT), cont_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, METHOD), method_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, KERNEL), kernel_primitives);
}
