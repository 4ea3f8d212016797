#include "machine/stack.h"

#include "machine/activation.h"
#include "machine/emergency.h"
#include "machine/primitive.h"
#include "machine/throw.h"
#include "object/census.h"

#include <string.h>

enum {
    SLACK = 4 * SX_MAX_LOCALS * SX_REGISTER,
    LARGE_SIZE = 1 << 20,
    HUGE_SIZE = 16 << 20,
    SPARE_SHARE = 32,
};

const sx_instruction sx_native_code[2] = {{SX_OP_LANDING, .a = SX_DISCARD}, {.op = SX_OP_RESUME}};
const sx_instruction sx_floor_code[2] = {{SX_OP_LANDING, .a = SX_DISCARD}, {.op = SX_OP_UNDERFLOW}};

void sx_stack_publish_limit(sx_vm *vm)
{
    atomic_store(&vm->stack_limit, vm->machine->stack.limit);
    if (atomic_load(&vm->requests))
        atomic_store(&vm->stack_limit, 0);
}

void sx_stack_use_spare(sx_vm *vm, bool uses)
{
    sx_stack *stack = &vm->machine->stack;
    stack->limit = (uintptr_t)stack->floor + stack->size - SLACK - (uses ? 0 : stack->size / SPARE_SHARE);
    sx_stack_publish_limit(vm);
}

void sx_stack_adopt(sx_vm *vm, sx_stack stack)
{
    vm->machine->stack = stack;
    vm->dynamic_epoch++;
    sx_stack_use_spare(vm, false);
}

sx_stack sx_stack_new(sx_vm *vm, size_t size, sx_scope *scope, uint32_t depth)
{
    sx_frame *floor = sx_new(vm, size);
    *floor = (sx_frame){.caller = floor,
                        .scope = scope,
                        .depth = depth,
                        .open = 1,
                        .flags = SX_FRAME_NATIVE | SX_FRAME_SAVED};
    return (sx_stack){floor, .size = size, .base_scope = scope, .base_depth = depth};
}

static size_t offset_of(const sx_vm *vm, const sx_frame *frame)
{
    return (size_t)((const char *)frame - (const char *)vm->machine->stack.floor);
}

static sx_frame *frame_at(sx_frame *floor, size_t offset)
{
    return (sx_frame *)((char *)floor + offset);
}

static void move_stack(sx_vm *vm, sx_frame *floor, size_t size)
{
    const sx_stack *old = &vm->machine->stack;
    memcpy(floor, old->floor, size < old->size ? size : old->size);

    sx_frame *frame = vm->registers.frame = frame_at(floor, offset_of(vm, vm->registers.frame));
    for (; frame != floor; frame = frame->caller) {
        frame->caller = frame_at(floor, offset_of(vm, frame->caller));
        sx_scope *scope = frame->scope;
        for (int level = frame->open; level > 0; level--, scope = scope->caller) {
            scope->variables = sx_register_of(frame, (sx_register)scope->offset);
            sx_anchor(scope, floor);
        }
    }
    floor->caller = floor;
    sx_stack_adopt(
        vm, (sx_stack){floor, .size = size, .base_scope = old->base_scope, .base_depth = old->base_depth});
}

/* A large stack is most likely an endless recursion, and is not copied again on the way to the limit. */
static size_t larger_size(const sx_vm *vm)
{
    size_t size = vm->machine->stack.size;
    if (size < HUGE_SIZE)
        return size * 2;
    size_t at_limit =
        size / (vm->registers.frame->depth + 1) * (vm->depth_limit + SX_HANDLER_DEPTH) + LARGE_SIZE;
    size_t wanted = at_limit < size * 8 ? at_limit + at_limit / 16 : size * 4;
    return (wanted > size + size / 4 ? wanted : size + size / 4) / SX_REGISTER * SX_REGISTER;
}

sx_frame *sx_stack_enlarge(sx_vm *vm, sx_frame *frame, size_t size)
{
    size_t offset = offset_of(vm, frame);
    size_t larger = larger_size(vm);
    while (larger - larger / SPARE_SHARE < offset + size + SLACK)
        larger *= 2;
    move_stack(vm, sx_new(vm, larger), larger);
    return frame_at(vm->machine->stack.floor, offset);
}

/* A callee starts inside its caller's registers, so it need not be the one that reaches highest. */
static size_t bytes_in_use(const sx_vm *vm)
{
    size_t used = 0;
    for (sx_frame *frame = vm->registers.frame; !sx_is_floor(frame); frame = frame->caller)
        if (used < offset_of(vm, sx_end_of(frame)))
            used = offset_of(vm, sx_end_of(frame));
    return used + sizeof(sx_frame);
}

void sx_stack_trim(sx_vm *vm)
{
    size_t size = vm->machine->stack.size;
    if (size <= LARGE_SIZE || offset_of(vm, sx_stack_top(vm)) >= size / 64 || bytes_in_use(vm) >= size / 16)
        return;
    size_t smaller = size / 8 / SX_REGISTER * SX_REGISTER;
    sx_frame *floor = sx_try_alloc(smaller);
    if (floor)
        move_stack(vm, floor, smaller);
}

void sx_stack_scrub(sx_vm *vm, void *unused)
{
    memset(unused, 0, vm->machine->stack.size - offset_of(vm, unused));
}

/* Nothing from `unused` up is needed. */
static sx_value heed_requests(sx_vm *vm, void *unused)
{
    unsigned requests = atomic_exchange(&vm->requests, 0);
    sx_stack_publish_limit(vm);
    if (requests & SX_REQUEST_INTERRUPT)
        return sx_throw_interrupt(vm);
    if (requests & SX_REQUEST_CENSUS) {
        sx_stack_scrub(vm, unused);
        sx_census_take(vm);
    }
    return SX_NO_VALUE;
}

sx_value sx_heed_requests(sx_vm *vm)
{
    return heed_requests(vm, sx_stack_top(vm));
}

sx_value sx_prepare_entry(sx_vm *vm)
{
    /* Whatever goes wrong here goes wrong in the caller. */
    sx_frame *frame = vm->registers.frame;
    vm->registers.frame = frame->caller;
    vm->registers.pc = frame->return_pc;
    if (!sx_is_bound(frame->callee.as.method->closure))
        return sx_deliver_at(vm, frame->caller, frame->return_pc, frame->callee);
    if (atomic_load(&vm->stack_limit) == 0 &&
        sx_is_thrown(heed_requests(vm, &frame->slots[frame->argument_count])))
        return sx_raise_pending(vm, false);
    if (frame->depth > vm->depth_limit && sx_is_thrown(sx_throw_overflow(vm)))
        return sx_raise_pending(vm, false);

    sx_code *code = sx_frame_code(frame);
    if (code->frame_size == SX_NOT_COMPILED)
        sx_compile(vm, code);
    frame = sx_stack_make_room(
        vm, frame, sizeof *frame + sx_size_of_arguments(frame->argument_count) + code->frame_size);
    frame->caller = vm->registers.frame;
    vm->registers.frame = code->signature ? frame : sx_fit_arguments(frame, code->parameter_count);
    vm->registers.pc = code->start - 1;
    return SX_NO_VALUE;
}
