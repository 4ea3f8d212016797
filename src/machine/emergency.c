#include "machine/emergency.h"

#include "machine/activation.h"
#include "machine/continuation.h"
#include "machine/stack.h"
#include "machine/throw.h"

enum {
    /* No handler runs once the depth is so many times over its limit. */
    MAX_OVERDRAFT = 3,
    /* After so many overflows in a row, a handler that was itself set up past the limit does not run. */
    MAX_NESTED_OVERFLOWS = 3,
    /* How many calls, beyond the last that could notice, the handlers of a MemoryError can afford to keep. */
    AFFORDABLE_DEPTH = 200,
    STALE_C_STACK = 8 << 10,
};

static void begin_emergency(sx_vm *vm, uint32_t depth)
{
    sx_machine *machine = vm->machine;
    if (!sx_is_in_emergency(vm) || depth < machine->emergency_depth)
        machine->emergency_depth = depth;
    if (vm->depth_limit - machine->max_depth >
        (uint64_t)(machine->max_depth + SX_HANDLER_DEPTH) * MAX_OVERDRAFT)
        vm->registers.handlers = NULL;
    vm->depth_limit += SX_HANDLER_DEPTH;
}

sx_value sx_throw_overflow(sx_vm *vm)
{
    uint32_t max_depth = vm->machine->max_depth;
    if (vm->depth_limit - max_depth >= MAX_NESTED_OVERFLOWS * SX_HANDLER_DEPTH)
        while (vm->registers.handlers && vm->registers.handlers->depth > max_depth)
            vm->registers.handlers = vm->registers.handlers->outer;
    begin_emergency(vm, max_depth - 1);
    return sx_throw(vm, SX_PROTO_STACK_OVERFLOW_ERROR, "The calls are more than %u deep (see --max-depth)",
                    max_depth);
}

/* A handler that looked at its scopes would need memory for those of every call under it. */
static void abandon_deep_calls(sx_vm *vm)
{
    const sx_registers *registers = &vm->registers;
    uint32_t needed = registers->handlers ? registers->handlers->depth : 0;
    if (registers->thunks && registers->thunks->depth > needed)
        needed = registers->thunks->depth;
    while (!sx_is_floor(registers->frame) && registers->frame->caller->depth >= needed + AFFORDABLE_DEPTH)
        sx_pop_frame(vm);
    vm->dynamic_epoch++;
}

static void drop_scratch(sx_machine *machine)
{
    machine->path = NULL;
    machine->path_count = machine->path_capacity = 0;
}

sx_value sx_raise_memory_error(sx_vm *vm)
{
    vm->machine->is_short_of_memory = true;
    drop_scratch(vm->machine);
    abandon_deep_calls(vm);
    sx_stack_scrub(vm, sx_stack_top(vm));
    sx_stack_use_spare(vm, true);
    begin_emergency(vm, vm->registers.frame->depth);
    sx_throw(vm, SX_PROTO_MEMORY_ERROR, "There is no more memory (see --max-heap)");
    return sx_raise_pending(vm, false);
}

/* Ends the blocks that the landing is outside. Returns the end of the registers that are still in use. */
static void *settle_frame(sx_vm *vm)
{
    sx_point here = sx_here(vm);
    if (sx_is_native(here.frame))
        return sx_stack_top(vm);
    const sx_site *site = sx_site_at(here);
    sx_leave(vm, here.frame, site->placement->level);
    sx_value *end =
        sx_register_of(here.frame, site->placement->variables) + site->placement->code->layout.count;
    for (const sx_live *live = site->live; live; live = live->next)
        if (end <= sx_register_of(here.frame, live->at))
            end = sx_register_of(here.frame, live->at) + 1;
    return end;
}

SX_NOINLINE static void scrub_c_stack(void)
{
    volatile char stale[STALE_C_STACK];
    for (size_t i = 0; i < sizeof stale; i++)
        stale[i] = 0;
}

/* One stale word could keep all that filled the memory. */
static void forget_garbage(sx_vm *vm)
{
    vm->machine->is_short_of_memory = false;
    drop_scratch(vm->machine);
    sx_stack_scrub(vm, settle_frame(vm));
    sx_stack_use_spare(vm, false);
    scrub_c_stack();
    sx_request(vm, SX_REQUEST_CENSUS);
}

void sx_review_emergency(sx_vm *vm)
{
    if (vm->registers.frame->depth > vm->machine->emergency_depth)
        return;
    vm->depth_limit = vm->machine->max_depth;
    if (vm->machine->is_short_of_memory)
        forget_garbage(vm);
    sx_stack_trim(vm);
}
