#include "machine/coroutine.h"

#include "machine/activation.h"
#include "machine/call.h"
#include "machine/stack.h"
#include "machine/throw.h"

enum { FIRST_STACK_SIZE = 2048 };

static void set_aside(const sx_vm *vm, sx_context *context)
{
    *context = (sx_context){vm->machine->stack, sx_here(vm), vm->registers.handlers, vm->registers.thunks};
}

/* Empties the context, and has its primitive return `value`. */
static sx_value switch_to(sx_vm *vm, sx_context *context, sx_value value)
{
    sx_point waiting = sx_call_site(context->point);
    sx_stack_adopt(vm, context->stack);
    vm->registers.handlers = context->handlers;
    vm->registers.thunks = context->thunks;
    *context = (sx_context){0};
    return sx_deliver_at(vm, waiting.frame, waiting.pc, value);
}

static sx_value yield(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_coroutine *coroutine = sx_primitive_data(vm);
    if (!sx_is_inside(vm, coroutine))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "`$yield` was called from outside its coroutine");
    set_aside(vm, &coroutine->suspended);
    coroutine->boundary->outer = NULL;
    return switch_to(vm, &coroutine->resumer, args[0]);
}

/* The step of the outermost frame. `result` is the body's value, or else a jump that is leaving. */
static sx_value finish(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    sx_coroutine *coroutine = self.as.pointer;
    coroutine->boundary->outer = NULL;
    sx_value signal = switch_to(vm, &coroutine->resumer, result);
    return sx_is(result, SX_LAZY) ? sx_perform_jump(vm, result.as.pointer) : signal;
}

static sx_value call_body(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return sx_call(vm, args[0], sx_nil(vm), 2, &args[1], finish);
}

static sx_value start(sx_vm *vm, sx_coroutine *coroutine, sx_value value)
{
    static const sx_primitive row = {
        "$yield", yield, "!ignored: held value~",
        "Suspends the coroutine, whose `resume` returns this value. Returns what the next `resume` passes."};
    uint32_t depth = vm->registers.frame->depth;
    sx_value args[] = {coroutine->body, value, sx_primitive_new(vm, &row, coroutine)};
    sx_stack stack = sx_stack_new(vm, FIRST_STACK_SIZE, sx_scope_at(vm, sx_here(vm)), depth);
    sx_thunk *ending = sx_new(vm, sizeof *ending);
    *ending = (sx_thunk){.coroutine = coroutine, .level = 1, .depth = depth + 1, .landing = sx_native_code};
    coroutine->boundary = sx_new(vm, sizeof(sx_handler));
    *coroutine->boundary = (sx_handler){vm->registers.handlers, .kind = SX_HANDLER_BOUNDARY};

    /* Nothing from here on allocates, so a lack of memory leaves the coroutine unstarted. */
    coroutine->body = SX_NO_VALUE;
    set_aside(vm, &coroutine->resumer);
    sx_stack_adopt(vm, stack);
    vm->registers = (sx_registers){sx_floor_code, stack.floor, coroutine->boundary, ending, value};
    return sx_stack_step(vm, call_body, sx_opaque(coroutine), SX_COUNT(args), args);
}

sx_value sx_coroutine_resume(sx_vm *vm, sx_coroutine *coroutine, sx_value value)
{
    if (coroutine->resumer.point.frame)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot resume a coroutine that is running");
    if (sx_coroutine_is_done(coroutine))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot resume a coroutine that has finished");
    if (!coroutine->suspended.point.frame)
        return start(vm, coroutine, value);
    set_aside(vm, &coroutine->resumer);
    coroutine->boundary->outer = vm->registers.handlers;
    return switch_to(vm, &coroutine->suspended, value);
}
