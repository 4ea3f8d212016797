#include "machine/continuation.h"

#include "machine/activation.h"
#include "machine/call.h"
#include "machine/coroutine.h"
#include "machine/emergency.h"
#include "machine/stack.h"

#include <string.h>

const sx_record_type sx_continuation_type = {"Cont", sizeof(sx_continuation)};

enum { NATIVE_EXTRAS = 2 };

/* ---- Capturing ---- */

SX_INLINE sx_snapshot *snapshot_new(sx_vm *vm, sx_point point, size_t count)
{
    sx_snapshot *snapshot = sx_new(vm, sizeof *snapshot + count * sizeof(sx_value));
    snapshot->next = point.frame->saved;
    snapshot->pc = point.pc;
    snapshot->callee = point.frame->callee.as.method;
    snapshot->depth = point.frame->depth;
    snapshot->flags = point.frame->flags;
    return snapshot;
}

static sx_snapshot *copy_primitive(sx_vm *vm, sx_point point)
{
    const sx_frame *frame = point.frame;
    sx_snapshot *snapshot = snapshot_new(vm, point, NATIVE_EXTRAS + frame->size);
    /* With no caller to save, it stands on the floor. */
    snapshot->scope = frame->saved ? frame->saved->scope : frame->caller->scope;
    snapshot->size = frame->size;
    snapshot->argument_count = frame->argument_count;
    memcpy(&snapshot->values[0], &frame->next, sizeof frame->next);
    snapshot->values[1] = frame->self;
    for (uint32_t i = 0; i < frame->size; i++)
        sx_copy(&snapshot->values[NATIVE_EXTRAS + i], &frame->slots[i]);
    return snapshot;
}

sx_loop_position *sx_share_position(sx_vm *vm, sx_value *state)
{
    if (sx_is(*state, SX_INT)) {
        sx_loop_position *position = sx_new(vm, sizeof *position);
        position->count = state->as.integer;
        *state = sx_opaque(position);
    }
    return state->as.pointer;
}

SX_INLINE sx_snapshot *copy_method(sx_vm *vm, sx_point point)
{
    const sx_site *site = sx_site_at(point);
    sx_scope *scope = point.frame->open == site->level ? point.frame->scope : sx_scope_at(vm, point);
    sx_snapshot *snapshot = snapshot_new(vm, point, site->live_count);
    snapshot->scope = scope;
    snapshot->open = site->level;
    snapshot->live = site->live;

    sx_value *to = snapshot->values;
    for (const sx_live *live = site->live; live; live = live->next) {
        if (live->is_shared)
            sx_share_position(vm, sx_register_of(point.frame, live->at));
        sx_copy(to++, sx_register_of(point.frame, live->at));
    }
    return snapshot;
}

/* The frame's callers must have been saved. */
static sx_snapshot *copy_frame(sx_vm *vm, sx_point point)
{
    if (sx_is_floor(point.frame))
        return point.frame->saved;
    return sx_is_native(point.frame) ? copy_primitive(vm, point) : copy_method(vm, point);
}

SX_INLINE void save_caller(sx_vm *vm, sx_frame *frame)
{
    frame->saved = copy_frame(vm, (sx_point){frame->caller, frame->return_pc});
    frame->flags |= SX_FRAME_SAVED;
}

static void save_many_callers(sx_vm *vm, sx_point point)
{
    sx_machine *machine = vm->machine;
    size_t start = machine->path_count;
    for (; !(point.frame->flags & SX_FRAME_SAVED); point = sx_call_site(point))
        sx_path_add(vm, point);
    while (machine->path_count > start)
        save_caller(vm, machine->path[--machine->path_count].frame);
}

SX_INLINE void save_callers(sx_vm *vm, sx_point point)
{
    if (point.frame->flags & SX_FRAME_SAVED)
        return;
    if (!(point.frame->caller->flags & SX_FRAME_SAVED))
        save_many_callers(vm, sx_call_site(point));
    save_caller(vm, point.frame);
}

static sx_continuation *continuation_new(sx_vm *vm, sx_snapshot *snapshot)
{
    sx_continuation *continuation = sx_record_new(vm, &sx_continuation_type, SX_PROTO(vm, CONT));
    continuation->snapshot = snapshot;
    continuation->handlers = vm->registers.handlers;
    continuation->thunks = vm->registers.thunks;
    continuation->run = vm->machine->run;
    return continuation;
}

/* Whether the frame would only return what is delivered at the point, so that its caller may as well take it.
 */
static bool is_in_tail_position(sx_point point)
{
    const sx_instruction *jump = point.pc + 1;
    if (point.pc->op != SX_OP_LANDING || jump->op != SX_OP_JUMP)
        return false;
    const sx_instruction *target = jump + jump->jump / (int32_t)sizeof *jump;
    return target->op == SX_OP_RETURN && target->b == point.pc->a;
}

sx_continuation *sx_capture_at(sx_vm *vm, sx_point point)
{
    save_callers(vm, point);
    return continuation_new(vm, is_in_tail_position(point) ? point.frame->saved : copy_frame(vm, point));
}

sx_continuation *sx_capture(sx_vm *vm)
{
    save_callers(vm, sx_here(vm));
    return continuation_new(vm, vm->registers.frame->saved);
}

sx_continuation *sx_capture_step(sx_vm *vm, sx_next *next)
{
    vm->registers.frame->next = next;
    return sx_capture_at(vm, sx_here(vm));
}

static sx_snapshot *snapshot_at_depth(sx_snapshot *snapshot, uint32_t depth)
{
    while (snapshot->depth > depth)
        snapshot = snapshot->next;
    return snapshot;
}

sx_snapshot *sx_capture_caller(sx_vm *vm, sx_point point, uint32_t depth)
{
    save_callers(vm, point);
    return snapshot_at_depth(point.frame->saved, depth);
}

/* ---- Restoring ---- */

static void restore_primitive(sx_frame *frame, const sx_snapshot *snapshot)
{
    frame->argument_count = snapshot->argument_count;
    frame->size = snapshot->size;
    memcpy(&frame->next, &snapshot->values[0], sizeof frame->next);
    frame->self = snapshot->values[1];
    for (uint32_t i = 0; i < frame->size; i++)
        sx_copy(&frame->slots[i], &snapshot->values[NATIVE_EXTRAS + i]);
}

SX_INLINE void restore_method(sx_vm *vm, sx_frame *frame, const sx_snapshot *snapshot)
{
    const sx_value *from = snapshot->values;
    for (const sx_live *live = snapshot->live; live; live = live->next)
        sx_copy(sx_register_of(frame, live->at), from++);

    frame->argument_count = 0;
    sx_scope *scope = frame->scope = snapshot->scope;
    for (int open = snapshot->open;; scope = scope->caller) {
        if (sx_move_variables(scope, sx_register_of(frame, (sx_register)scope->offset)))
            sx_anchor(scope, vm->machine->stack.floor);
        if (scope->layout->flags & SX_LAYOUT_HAS_DYNAMICS)
            vm->dynamic_epoch++;
        if (--open == 0)
            break;
    }
    sx_copy(&frame->self, &scope->self);
}

/* Restores a snapshot above the current frame, which is its caller or the floor. */
SX_INLINE void push_snapshot(sx_vm *vm, const sx_snapshot *snapshot)
{
    bool is_native = snapshot->flags & SX_FRAME_NATIVE;
    size_t size = is_native ? (size_t)snapshot->size * SX_REGISTER : snapshot->callee->code->frame_size;
    sx_frame *frame = sx_stack_make_room(vm, sx_stack_top(vm), size);
    frame->return_pc = vm->registers.pc;
    frame->caller = vm->registers.frame;
    frame->saved = snapshot->next;
    frame->depth = snapshot->depth;
    frame->open = snapshot->open;
    frame->flags = snapshot->flags;
    frame->callee = (sx_value){.as.method = snapshot->callee, .tag = SX_METHOD};
    vm->registers.frame = frame;
    vm->registers.pc = snapshot->pc;
    if (is_native)
        restore_primitive(frame, snapshot);
    else
        restore_method(vm, frame, snapshot);
}

static void set_floor(sx_vm *vm, sx_snapshot *rest)
{
    sx_frame *floor = vm->machine->stack.floor;
    floor->saved = rest;
    floor->scope = rest ? rest->scope : vm->machine->stack.base_scope;
    floor->depth = rest ? rest->depth : vm->machine->stack.base_depth;
}

/* Makes the snapshot the current frame. Frames are popped only until it, or its caller, is met. */
static void reinstate(sx_vm *vm, const sx_snapshot *snapshot)
{
    const sx_frame *floor = vm->machine->stack.floor;
    const sx_snapshot *met = NULL;
    while (vm->registers.frame != floor && (!met || (met != snapshot && met != snapshot->next))) {
        met = vm->registers.frame->flags & SX_FRAME_SAVED ? vm->registers.frame->saved : NULL;
        sx_pop_frame(vm);
    }
    if (vm->registers.frame == floor)
        set_floor(vm, snapshot->next);
    else if (met == snapshot)
        return;
    push_snapshot(vm, snapshot);
}

/* Makes the waiting frame at `depth` the current one. */
static void unwind(sx_vm *vm, uint32_t depth)
{
    while (vm->registers.frame->depth > depth && !sx_is_floor(vm->registers.frame))
        sx_pop_frame(vm);
    if (depth == 0)
        set_floor(vm, NULL);
    else if (sx_is_floor(vm->registers.frame))
        reinstate(vm, snapshot_at_depth(vm->registers.frame->saved, depth));
}

sx_value sx_underflow(sx_vm *vm, sx_value value)
{
    const sx_snapshot *rest = vm->registers.frame->saved;
    if (!rest) {
        vm->machine->outcome = (sx_outcome){SX_RUN_RETURNED, value, 0, NULL};
        return sx_signalling(SX_SIGNAL_STOP);
    }
    reinstate(vm, rest);
    return sx_deliver_at(vm, vm->registers.frame, vm->registers.pc, value);
}

sx_scope *sx_scope_of_landing(sx_vm *vm, sx_frame *frame, uint32_t depth, const sx_instruction *landing)
{
    while (frame->depth > depth && !sx_is_floor(frame))
        frame = frame->caller;
    if (!sx_is_floor(frame))
        return sx_scope_at(vm, (sx_point){frame, landing});

    const sx_snapshot *snapshot = snapshot_at_depth(frame->saved, depth);
    sx_scope *scope = snapshot->scope;
    for (int level = snapshot->open; level > sx_site_of(snapshot->callee->code, landing)->level; level--)
        scope = scope->caller;
    return scope;
}

/* ---- Jumping ---- */

static uint32_t level_of(const sx_thunk *thunk)
{
    return thunk ? thunk->level : 0;
}

sx_thunk *sx_push_thunk(sx_vm *vm, const sx_instruction *landing)
{
    sx_registers *registers = &vm->registers;
    sx_thunk *thunk = sx_new(vm, sizeof *thunk);
    thunk->outer = registers->thunks;
    thunk->handlers = registers->handlers;
    thunk->coroutine = sx_coroutine_of(thunk->outer);
    thunk->level = level_of(thunk->outer) + 1;
    thunk->depth = registers->frame->depth;
    thunk->landing = landing;
    return registers->thunks = thunk;
}

/* The arguments of these steps: the jump, the thunk to be in force afterwards, and the block to run. */
static sx_value go_on_jumping(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    vm->registers.thunks = args[1].as.pointer;
    return sx_perform_jump(vm, args[0].as.pointer);
}

static sx_value run_for_jump(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    sx_value is_jump = sx_bool(vm, true);
    return sx_call(vm, args[2], sx_nil(vm), 1, &is_jump, go_on_jumping);
}

/* The current frame is the thunk's own, so the block runs in the dynamic scope of the `thunk` call. */
static sx_value cross(sx_vm *vm, const sx_jump *jump, sx_thunk *thunk, bool enters)
{
    vm->registers.handlers = thunk->handlers;
    vm->registers.thunks = thunk->outer;
    vm->dynamic_epoch++;
    sx_value lasting = sx_opaque(memcpy(sx_new(vm, sizeof *jump), jump, sizeof *jump));
    if (thunk->landing)
        return sx_deliver_at(vm, vm->registers.frame, thunk->landing, lasting);
    sx_value args[] = {lasting, sx_opaque(enters ? thunk : thunk->outer),
                       enters ? thunk->before : thunk->after};
    return sx_stack_step(vm, run_for_jump, sx_nil(vm), SX_COUNT(args), args);
}

/* The outermost thunk of the target that is not in force, if all those in force are the target's too. */
static sx_thunk *next_to_enter(const sx_thunk *current, sx_thunk *target)
{
    while (level_of(target) > level_of(current) + 1)
        target = target->outer;
    return target && target->outer == current ? target : NULL;
}

SX_INLINE sx_value land(sx_vm *vm, const sx_jump *jump)
{
    if (jump->snapshot)
        reinstate(vm, jump->snapshot);
    else
        unwind(vm, jump->depth);
    vm->registers.handlers = jump->handlers;
    vm->registers.thunks = jump->thunks;
    vm->dynamic_epoch++;
    if (jump->landing || !jump->snapshot)
        vm->registers.pc = jump->landing;
    if (SX_UNLIKELY(sx_is_in_emergency(vm)))
        sx_review_emergency(vm);
    if (jump->outcome) {
        vm->machine->outcome = *jump->outcome;
        return sx_signalling(SX_SIGNAL_STOP);
    }
    return sx_deliver_at(vm, vm->registers.frame, vm->registers.pc, jump->value);
}

sx_value sx_perform_jump(sx_vm *vm, const sx_jump *jump)
{
    while (vm->registers.thunks != jump->thunks) {
        if (!sx_is_inside(vm, sx_coroutine_of(jump->thunks)))
            return sx_throw(vm, SX_PROTO_ARG_ERROR, "Only `resume` can enter a coroutine");
        sx_thunk *current = vm->registers.thunks;
        sx_thunk *entered = jump->snapshot ? next_to_enter(current, jump->thunks) : NULL;
        if (!entered && !current)
            break;
        if (!entered) {
            unwind(vm, current->depth);
            return cross(vm, jump, current, false);
        }
        if (sx_is(entered->before, SX_METHOD)) {
            reinstate(vm, snapshot_at_depth(jump->snapshot, entered->depth));
            return cross(vm, jump, entered, true);
        }
        /* Its frame is not restored for nothing; the next thunk to need it, or the landing, will do that. */
        vm->registers.thunks = entered;
    }
    return land(vm, jump);
}

sx_value sx_resume(sx_vm *vm, const sx_continuation *continuation, sx_value value)
{
    if (continuation->run != vm->machine->run)
        return sx_throw(vm, SX_PROTO_ARG_ERROR,
                        "A continuation cannot cross a call from a host's method into the language");
    const sx_jump jump = {value, continuation->snapshot, .handlers = continuation->handlers,
                          .thunks = continuation->thunks};
    return SX_LIKELY(jump.thunks == vm->registers.thunks) ? land(vm, &jump) : sx_perform_jump(vm, &jump);
}
