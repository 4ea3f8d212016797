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
    uint32_t omitted;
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
    recorded->omitted = point.frame->depth - left;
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

sx_trace_entries sx_trace_expand(sx_vm *vm, sx_value lazy)
{
    const trace *recorded = lazy.as.pointer;
    sx_trace_entries entries = {.omitted = recorded->omitted};
    for (uint32_t i = 0; i < recorded->count; i++) {
        const sx_site *site = sx_site_of(recorded->calls[i].code, recorded->calls[i].pc);
        sx_position position = site->position;
        for (const sx_placement *placement = site->placement; placement; placement = placement->outer) {
            const sx_block *block = placement->code->block;
            if (!block)
                continue;
            entries.items = sx_grow(&vm->heap, entries.items, entries.count, sizeof(sx_trace_entry));
            entries.items[entries.count++] = (sx_trace_entry){block->source, position, block->name.bytes};
            position = placement->position;
        }
    }
    return entries;
}

static sx_object *stack_frame_new(sx_vm *vm, sx_object *caller, const sx_trace_entry *entry)
{
    sx_object *frame = sx_object_new(vm, caller);
    sx_define(vm, frame, SX_NAME(vm, file), sx_text_value(vm, entry->source->name));
    sx_define(vm, frame, SX_NAME(vm, line), sx_int(vm, entry->position.line));
    sx_define(vm, frame, sx_intern(vm, "column"), sx_int(vm, entry->position.column));
    sx_define(vm, frame, sx_intern(vm, "name"), entry->name ? sx_text_value(vm, entry->name) : sx_nil(vm));
    return frame;
}

sx_value sx_trace_force(sx_vm *vm, sx_value lazy)
{
    trace *recorded = lazy.as.pointer;
    if (!recorded->innermost) {
        sx_trace_entries entries = sx_trace_expand(vm, lazy);
        sx_object *frame = SX_PROTO(vm, STACK_FRAME);
        for (size_t i = entries.count; i-- > 0;)
            frame = stack_frame_new(vm, frame, &entries.items[i]);
        recorded->innermost = frame;
    }
    return sx_value_of(recorded->innermost);
}
