#include "machine/coroutine.h"

#include "machine/call.h"
#include "machine/throw.h"

/* Puts the coroutine on top of `resumer`, or of nothing. Only a trace reads on past the base. */
static void attach(sx_coroutine *coroutine, sx_continuation *resumer)
{
    coroutine->resumer = resumer;
    coroutine->boundary->home = resumer;
    coroutine->boundary->outer = resumer ? resumer->handlers : NULL;
    if (coroutine->base)
        coroutine->base->next = resumer ? resumer->snapshot : NULL;
}

/* A suspended coroutine has no C call under it, so it may go on in any run of the machine. */
static sx_value switch_to(sx_vm *vm, sx_continuation *target, sx_value value)
{
    target->run = vm->machine->run;
    return sx_switch_to(vm, target, value);
}

static sx_value yield(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_coroutine *coroutine = sx_primitive_data(vm);
    if (!sx_is_inside(vm, coroutine))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "`$yield` was called from outside its coroutine");
    sx_continuation *resumer = coroutine->resumer;
    coroutine->suspended = sx_capture(vm);
    attach(coroutine, NULL);
    return switch_to(vm, resumer, args[0]);
}

/* The base's step. `result` is the body's value, or else a jump that is leaving the coroutine. */
static sx_value finish(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    sx_coroutine *coroutine = self.as.pointer;
    sx_continuation *resumer = coroutine->resumer;
    attach(coroutine, NULL);
    *coroutine = (sx_coroutine){0};
    if (!sx_is(result, SX_LAZY))
        return switch_to(vm, resumer, result);
    switch_to(vm, resumer, sx_nil(vm));
    return sx_perform_jump(vm, result.as.pointer);
}

static sx_value call_body(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    static const sx_primitive row = {
        "$yield", yield, "!ignored: held value~",
        "Suspends the coroutine, whose `resume` returns this value. Returns what the next `resume` passes."};
    sx_coroutine *coroutine = self.as.pointer;
    coroutine->base = sx_capture(vm)->snapshot;
    sx_value arguments[] = {args[0], sx_primitive_new(vm, &row, coroutine)};
    return sx_call(vm, coroutine->body, sx_nil(vm), SX_COUNT(arguments), arguments, NULL);
}

static sx_value start(sx_vm *vm, sx_coroutine *coroutine, sx_continuation *resumer, sx_value value)
{
    sx_thunk *ending = sx_new(vm, sizeof *ending);
    *ending = (sx_thunk){
        .coroutine = coroutine, .level = 1, .depth = vm->registers.frame->depth, .landing = sx_native_code};
    coroutine->boundary = sx_push_boundary(vm, resumer);
    attach(coroutine, resumer);
    vm->registers.thunks = ending;
    vm->registers.frame->self = sx_opaque(coroutine);
    vm->registers.frame->next = finish;
    return sx_stack_step(vm, call_body, sx_opaque(coroutine), 1, &value);
}

sx_value sx_coroutine_resume(sx_vm *vm, sx_coroutine *coroutine, sx_value value)
{
    if (coroutine->resumer)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot resume a coroutine that is running");
    if (sx_coroutine_is_done(coroutine))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot resume a coroutine that has finished");
    sx_continuation *resumer = sx_capture(vm);
    sx_continuation *suspended = coroutine->suspended;
    if (!suspended)
        return start(vm, coroutine, resumer, value);
    coroutine->suspended = NULL;
    attach(coroutine, resumer);
    return switch_to(vm, suspended, value);
}
