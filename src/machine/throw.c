#include "machine/throw.h"

#include "machine/activation.h"
#include "machine/call.h"
#include "machine/coroutine.h"
#include "machine/place.h"
#include "machine/report.h"
#include "machine/trace.h"

/* In all these steps the receiver is what was thrown, and the first argument is the handler being tried.
 * Where the frame has replaced a primitive's, two more keep the handlers and thunks that were in force. */
enum { FIRST_HANDLERS = 1, FIRST_THUNKS };

static const sx_value no_handler = {.tag = SX_LAZY};

static sx_value offer(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result);

static bool is_local(const sx_vm *vm, const sx_handler *handler)
{
    return sx_coroutine_of(handler->thunks) == sx_coroutine_of(vm->registers.thunks);
}

/* The resumer that has the frame of a handler from outside this coroutine. NULL if, since the throw began,
 * the coroutine has yielded and been resumed from where that handler is not in force. */
static const sx_context *home_of(const sx_vm *vm, const sx_handler *handler)
{
    const sx_context *home = sx_resumer_of(vm->registers.thunks);
    while (home && sx_coroutine_of(home->thunks) != sx_coroutine_of(handler->thunks))
        home = sx_resumer_of(home->thunks);
    for (const sx_handler *in_force = home ? home->handlers : NULL; in_force; in_force = in_force->outer)
        if (in_force == handler)
            return home;
    return NULL;
}

static sx_value offer_to_resumer(sx_vm *vm, sx_value thrown)
{
    const sx_context *resumer = sx_resumer_of(vm->registers.thunks);
    vm->registers.handlers = resumer ? resumer->handlers : NULL;
    return sx_continue(vm, thrown, offer);
}

static sx_value land_with(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    const sx_handler *handler = args[0].as.pointer;
    sx_jump jump = {result, .landing = handler->landing, .depth = handler->depth, .handlers = handler->outer,
                    .thunks = handler->thunks};
    if (!is_local(vm, handler)) {
        const sx_context *home = home_of(vm, handler);
        if (!home)
            return offer_to_resumer(vm, thrown);
        /* An `after` may yield on the way, and the handler's frame return meanwhile. */
        jump.snapshot = sx_capture_caller(vm, home->point, handler->depth);
    }
    return sx_perform_jump(vm, &jump);
}

/* The frame on the stack at `depth`, or the floor. A step that waits for a handler keeps in its `result` how
 * far down that handler's frame is, unless it has been copied; so rethrowing at every level is linear. */
static sx_frame *frame_at_depth(sx_frame *frame, uint32_t depth)
{
    while (frame->depth > depth && !sx_is_floor(frame)) {
        bool knows = sx_is_native(frame) && !(frame->flags & SX_FRAME_SAVED) && frame->next == land_with;
        sx_frame *known = knows ? (sx_frame *)((char *)frame - frame->result.as.integer) : frame;
        frame = known != frame && known->depth >= depth ? known : frame->caller;
    }
    return frame;
}

static sx_value run_handler(sx_vm *vm, sx_value thrown, sx_value *args, sx_next *next)
{
    const sx_handler *handler = args[0].as.pointer;
    const sx_context *home = is_local(vm, handler) ? NULL : home_of(vm, handler);
    if (!is_local(vm, handler) && !home)
        return offer_to_resumer(vm, thrown);
    sx_value block = handler->block;
    sx_frame *step = vm->registers.frame;
    step->result.as.integer = 0;
    if (sx_is(block, SX_LAZY)) {
        sx_frame *owner = home ? home->point.frame : frame_at_depth(step->caller, handler->depth);
        if (!home)
            step->result.as.integer = (char *)step - (char *)owner;
        block = sx_closure_new(vm, block.as.pointer,
                               sx_scope_of_landing(vm, owner, handler->depth, handler->landing));
    }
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
    while (handler && handler->kind == SX_HANDLER_BOUNDARY)
        handler = handler->outer;
    vm->registers.handlers = handler ? handler->outer : NULL;
    args[0] = sx_opaque(handler);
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
    sx_value args[] = {no_handler, sx_opaque(vm->registers.handlers), sx_opaque(vm->registers.thunks)};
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
    if (!frame || frame->argument_count == 1)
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
    return replaces ? sx_rethrow(vm, thrown) : sx_stack_step(vm, offer, thrown, 1, &no_handler);
}

sx_value sx_halt(sx_vm *vm, sx_value thrown)
{
    return sx_call_step(vm, offer_to_survivor, thrown, 1, &no_handler, NULL);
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
