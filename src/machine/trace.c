#include "machine/trace.h"

#include "machine/coroutine.h"
#include "object/text.h"

/* Recording every frame would make each throw cost as much as the calls are deep. Far down, where
 * every level may be holding a throw, it is the memory that counts. */
enum { MAX_FRAMES = 200, FAR_DOWN = 10000, MAX_FRAMES_FAR_DOWN = 24 };
enum { TRACE_TAG = SX_LAZY | SX_SERIAL_STEP };

typedef struct call {
    const sx_code *code;
    const sx_instruction *pc;
} call;

typedef struct trace {
    sx_object *innermost; /* once it has been made */
    uint32_t count;
    call calls[];
} trace;

static void record(trace *into, const sx_method *callee, const sx_instruction *pc)
{
    if (!callee->code->signature && callee->code->role != SX_ROLE_SHIM)
        into->calls[into->count++] = (call){callee->code, pc};
}

/* Records at most `left` frames from `point` outwards, and returns how many more there is room for. */
static uint32_t record_stack(trace *into, sx_point point, uint32_t left)
{
    for (; left > 0 && !sx_is_floor(point.frame); left--, point = sx_call_site(point))
        record(into, point.frame->callee.as.method, point.pc);
    for (const sx_snapshot *snapshot = point.frame->saved; left > 0 && snapshot;
         left--, snapshot = snapshot->next)
        record(into, snapshot->callee, snapshot->pc);
    return left;
}

sx_value sx_trace_lazily(sx_vm *vm)
{
    sx_point point = sx_here(vm);
    uint32_t most = point.frame->depth < FAR_DOWN ? MAX_FRAMES : MAX_FRAMES_FAR_DOWN;
    uint32_t left = point.frame->depth < most ? point.frame->depth : most;
    trace *recorded = sx_new(vm, sizeof *recorded + left * sizeof(call));
    left = record_stack(recorded, point, left);
    for (const sx_context *resumer = sx_resumer_of(vm->registers.thunks); resumer && left > 0;
         resumer = sx_resumer_of(resumer->thunks))
        left = record_stack(recorded, resumer->point, left);
    return (sx_value){.as.pointer = recorded, .tag = TRACE_TAG};
}

bool sx_is_trace(sx_value lazy)
{
    return lazy.tag == TRACE_TAG;
}

static sx_object *stack_frame_new(sx_vm *vm, sx_object *caller, const sx_block *block, sx_position position)
{
    const char *name = block->name.bytes;
    sx_object *frame = sx_object_new(vm, caller);
    sx_define(vm, frame, SX_NAME(vm, file), sx_text_value(vm, block->source->name));
    sx_define(vm, frame, SX_NAME(vm, line), sx_int(vm, position.line));
    sx_define(vm, frame, sx_intern(vm, "column"), sx_int(vm, position.column));
    sx_define(vm, frame, sx_intern(vm, "name"), name ? sx_text_value(vm, name) : sx_nil(vm));
    return frame;
}

/* Adds a StackFrame for an inlined block, after those of the blocks around it. */
static sx_object *add_levels(sx_vm *vm, sx_object *caller, const sx_placement *placement,
                             sx_position position)
{
    if (!placement)
        return caller;
    const sx_block *block = placement->code->block;
    caller = add_levels(vm, caller, placement->outer, block ? placement->position : position);
    return block ? stack_frame_new(vm, caller, block, position) : caller;
}

sx_value sx_trace_force(sx_vm *vm, sx_value lazy)
{
    trace *recorded = lazy.as.pointer;
    if (!recorded->innermost) {
        sx_object *frame = SX_PROTO(vm, STACK_FRAME);
        for (uint32_t i = recorded->count; i-- > 0;) {
            const sx_site *site = sx_site_of(recorded->calls[i].code, recorded->calls[i].pc);
            frame = add_levels(vm, frame, site->placement, site->position);
        }
        recorded->innermost = frame;
    }
    return sx_value_of(recorded->innermost);
}
