#include "machine/throw.h"

#include "machine/activation.h"
#include "machine/call.h"
#include "machine/continuation.h"
#include "machine/place.h"
#include "machine/report.h"
#include "machine/trace.h"

#include <string.h>

/* In all these steps the receiver is what was thrown. The arguments are the handler being tried and, if the
 * throw has left a coroutine to reach it, the continuation that has its frame. Where the frame has replaced a
 * primitive's, two more keep the handlers and thunks that were in force. */
enum { HANDLER, HOME, ARGUMENT_COUNT, FIRST_HANDLERS = ARGUMENT_COUNT, FIRST_THUNKS };

static const sx_value no_handler[ARGUMENT_COUNT] = {{.tag = SX_LAZY}, {.tag = SX_LAZY}};

static sx_value offer(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result);

static sx_value land_with(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    const sx_handler *handler = args[HANDLER].as.pointer;
    const sx_continuation *home = args[HOME].as.pointer;
    sx_jump jump = {result, .landing = handler->landing, .depth = handler->depth, .handlers = handler->outer,
                    .thunks = handler->thunks};
    if (home)
        jump = (sx_jump){.snapshot = home->snapshot,
                         .thunks = home->thunks,
                         .onward = memcpy(sx_new(vm, sizeof jump), &jump, sizeof jump)};
    return sx_perform_jump(vm, &jump);
}

static sx_scope *scope_of_handler(sx_vm *vm, const sx_handler *handler, const sx_continuation *home)
{
    return home ? sx_saved_scope_of_landing(home->snapshot, handler->depth, handler->landing)
                : sx_scope_of_landing(vm, handler->depth, handler->landing);
}

static sx_value run_handler(sx_vm *vm, sx_value thrown, const sx_value *args, sx_next *next)
{
    const sx_handler *handler = args[HANDLER].as.pointer;
    sx_value block = handler->block;
    if (sx_is(block, SX_LAZY))
        block = sx_closure_new(vm, block.as.pointer, scope_of_handler(vm, handler, args[HOME].as.pointer));
    return sx_call(vm, block, thrown, 1, &thrown, next);
}

static sx_value resolve_if_true(sx_vm *vm, sx_value thrown, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE) ? run_handler(vm, thrown, args, land_with) : offer(vm, thrown, args, truth);
}

static sx_value test_answer(sx_vm *vm, sx_value thrown, sx_value *args, sx_value answer)
{
    return sx_test(vm, answer, resolve_if_true);
}

/* Whether `is?` would have to be sent to learn what it answers. */
static bool has_own_notion_of_kind(sx_vm *vm, sx_value thrown)
{
    sx_value is = sx_lookup(vm, thrown, SX_NAME(vm, is));
    return sx_is_bound(is) && is.as.method != SX_NAME(vm, is)->original;
}

/* Takes the innermost handler out of force, and makes it the one being tried. NULL if there is none. */
static sx_handler *take_handler(sx_vm *vm, sx_value *args)
{
    sx_handler *handler = vm->registers.handlers;
    const sx_continuation *home = NULL;
    for (; handler && handler->kind == SX_HANDLER_BOUNDARY; handler = handler->outer)
        home = handler->home;
    vm->registers.handlers = handler ? handler->outer : NULL;
    if (home)
        sx_push_boundary(vm, home);
    args[HANDLER] = sx_opaque(handler);
    args[HOME] = sx_opaque(home);
    return handler;
}

static sx_value offer_to_survivor(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    for (const sx_handler *handler; (handler = take_handler(vm, args));)
        if (handler->kind == SX_HANDLER_SURVIVES)
            return run_handler(vm, thrown, args, land_with);
    vm->registers.handlers = NULL;
    return sx_call_step(vm, sx_report_uncaught, thrown, 0, NULL, offer_to_survivor);
}

static sx_value offer(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    for (sx_handler *handler; (handler = take_handler(vm, args));) {
        if (handler->kind == SX_HANDLER_OBSERVES)
            return run_handler(vm, thrown, args, offer);
        if (handler->kind == SX_HANDLER_SURVIVES)
            return run_handler(vm, thrown, args, land_with);
        if (handler->kind == SX_HANDLER_RESOLVES)
            return sx_call(vm, handler->test, thrown, 1, &thrown, test_answer);
        if (has_own_notion_of_kind(vm, thrown))
            return sx_send(vm, thrown, SX_NAME(vm, is), 1, &handler->test, test_answer);
        if (sx_is_instance(vm, thrown, handler->test))
            return run_handler(vm, thrown, args, land_with);
    }
    return offer_to_survivor(vm, thrown, args, result);
}

sx_value sx_rethrow(sx_vm *vm, sx_value thrown)
{
    sx_value args[] = {no_handler[HANDLER], no_handler[HOME], sx_opaque(vm->registers.handlers),
                       sx_opaque(vm->registers.thunks)};
    return sx_call_step(vm, offer, thrown, SX_COUNT(args), args, NULL);
}

static bool is_offering(const sx_frame *frame)
{
    static sx_next *const steps[] = {offer, offer_to_survivor, test_answer, resolve_if_true, land_with};
    for (size_t i = 0; i < SX_COUNT(steps); i++)
        if (frame->next == steps[i])
            return true;
    return false;
}

sx_frame *sx_frame_offering(const sx_vm *vm, sx_value thrown)
{
    sx_frame *outermost = NULL;
    for (sx_frame *frame = vm->registers.frame->caller; !sx_is_floor(frame) && !sx_ends_walks(frame);
         frame = frame->caller)
        if (sx_is_native(frame) && is_offering(frame) && sx_identical(frame->self, thrown))
            outermost = frame;
    return outermost;
}

sx_continuation *sx_capture_throw(sx_vm *vm, sx_value thrown)
{
    sx_frame *frame = sx_frame_offering(vm, thrown);
    if (!frame || frame->argument_count == ARGUMENT_COUNT)
        return NULL;
    sx_continuation *continuation = sx_capture_at(vm, sx_call_site((sx_point){frame, NULL}));
    continuation->handlers = frame->slots[FIRST_HANDLERS].as.pointer;
    continuation->thunks = frame->slots[FIRST_THUNKS].as.pointer;
    return continuation;
}

sx_value sx_raise_pending(sx_vm *vm, bool replaces)
{
    if (atomic_load(&vm->machine->is_stopping)) {
        sx_machine_interrupt(vm); /* for the runs outside this one */
        return sx_kill(vm);
    }
    sx_value thrown = vm->registers.value;
    if (sx_is_error_value(thrown))
        return sx_halt(vm, thrown);
    sx_define(vm, thrown.as.object, SX_NAME(vm, stack), sx_trace_lazily(vm));
    return replaces ? sx_rethrow(vm, thrown) : sx_stack_step(vm, offer, thrown, ARGUMENT_COUNT, no_handler);
}

sx_value sx_halt(sx_vm *vm, sx_value thrown)
{
    return sx_call_step(vm, offer_to_survivor, thrown, ARGUMENT_COUNT, no_handler, NULL);
}

sx_handler *sx_push_boundary(sx_vm *vm, const sx_continuation *home)
{
    sx_handler *boundary = sx_new(vm, sizeof *boundary);
    *boundary = (sx_handler){vm->registers.handlers, .kind = SX_HANDLER_BOUNDARY, .home = home};
    return vm->registers.handlers = boundary;
}

sx_value sx_end_run(sx_vm *vm, sx_outcome outcome, bool unwinds)
{
    sx_outcome *lasting = sx_new(vm, sizeof outcome);
    *lasting = outcome;
    if (!unwinds)
        vm->registers.thunks = NULL;
    return sx_perform_jump(vm, &(sx_jump){.outcome = lasting});
}

sx_value sx_exit(sx_vm *vm, int status)
{
    return sx_end_run(vm, (sx_outcome){SX_RUN_EXITED, sx_bool(vm, true), status, NULL}, true);
}

sx_value sx_kill(sx_vm *vm)
{
    return sx_end_run(vm, (sx_outcome){SX_RUN_EXITED, sx_bool(vm, false), 0, NULL}, false);
}

sx_value sx_throw_interrupt(sx_vm *vm)
{
    atomic_fetch_and(&vm->requests, ~(unsigned)SX_REQUEST_INTERRUPT);
    return sx_throw(vm, SX_PROTO_INTERRUPT, "The program was interrupted");
}
