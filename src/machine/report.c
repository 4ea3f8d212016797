#include "machine/report.h"

#include "machine/throw.h"
#include "machine/trace.h"
#include "object/text.h"

#include <inttypes.h>

enum { THREW = 1, INTERRUPTED = 130 };

static bool is_same_place(const sx_trace_entry *a, const sx_trace_entry *b)
{
    return a->source == b->source && a->position.line == b->position.line &&
           a->position.column == b->position.column;
}

static void add_frames(sx_vm *vm, sx_buffer *report)
{
    sx_trace_entries frames = sx_trace_expand(vm, sx_trace_lazily(vm));
    for (size_t i = 0, repeats = 0; i < frames.count; i += 1 + repeats) {
        const sx_trace_entry *frame = &frames.items[i];
        sx_buffer_format(report, "  at %s:%" PRIu32 ":%" PRIu32 "%s%s\n", frame->source->name,
                         frame->position.line, frame->position.column, frame->name ? " in " : "",
                         frame->name ? frame->name : "");
        for (repeats = 0; i + repeats + 1 < frames.count && is_same_place(frame, frame + repeats + 1);)
            repeats++;
        if (repeats > 0)
            sx_buffer_format(report, "  (%zu more times)\n", repeats);
    }
    if (frames.omitted > 0)
        sx_buffer_format(report, "  (and %zu more calls)\n", frames.omitted);
}

static sx_value finish_report(sx_vm *vm, sx_value thrown, sx_value *args, sx_value description)
{
    sx_buffer report = {.heap = &vm->heap};
    if (sx_is(sx_unboxed(description), SX_STRING))
        sx_buffer_add_string(vm, &report, sx_unboxed(description).as.string);
    else
        sx_buffer_format(&report, "Uncaught throw of %s that cannot describe itself",
                         sx_describe_kind(thrown));
    sx_buffer_add_byte(&report, '\n');
    add_frames(vm, &report);

    int status = sx_is_instance(vm, thrown, SX_PROTO_VALUE(vm, INTERRUPT)) ? INTERRUPTED : THREW;
    vm->registers.handlers = NULL;
    return sx_end_run(vm, (sx_outcome){SX_RUN_THREW, thrown, status, sx_buffer_text(&report)}, true);
}

sx_value sx_report_uncaught(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    sx_push_handler(vm, SX_HANDLER_RESOLVES, sx_bool(vm, true), sx_nil(vm), sx_native_code);
    return sx_send(vm, thrown, SX_NAME(vm, pretty), SX_NO_LIST, NULL, finish_report);
}
