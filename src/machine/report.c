#include "machine/report.h"

#include "machine/backtrace.h"
#include "machine/call.h"
#include "machine/hint.h"
#include "machine/throw.h"
#include "object/brief.h"
#include "syntax/excerpt.h"

#include <inttypes.h>

enum { THREW = 1, INTERRUPTED = 130 };
enum { LONGEST_HEADING = 4000, LONGEST_VALUE = 200, NUMBER_WIDTH = 5 };

static sx_value slot_of(sx_vm *vm, sx_value object, const char *name)
{
    return sx_unboxed(sx_lookup(vm, object, sx_intern(vm, name)));
}

static bool is_of_kind(sx_vm *vm, sx_value thrown, sx_proto_id kind)
{
    return sx_is_instance(vm, thrown, sx_value_of(vm->prototypes[kind]));
}

/* ---- The heading ---- */

static void add_clipped(sx_vm *vm, sx_buffer *report, sx_string *text)
{
    sx_buffer_add_string(vm, report, sx_string_start(vm, text, LONGEST_HEADING));
    sx_buffer_add_text(report, text->length > LONGEST_HEADING ? "..." : "");
}

/* What the slots say, where `pretty` has failed. */
static void add_plain_heading(sx_vm *vm, sx_buffer *report, sx_value thrown)
{
    sx_value kind = slot_of(vm, thrown, "toString");
    sx_value message = slot_of(vm, thrown, "message");
    sx_value name = slot_of(vm, thrown, "slotName");
    if (sx_is(kind, SX_STRING))
        add_clipped(vm, report, kind.as.string);
    else
        sx_add_brief(vm, report, thrown, LONGEST_VALUE);
    if (sx_is(message, SX_STRING)) {
        sx_buffer_add_text(report, " - ");
        add_clipped(vm, report, message.as.string);
    } else if (sx_is(name, SX_SYMBOL)) {
        sx_buffer_add_text(report, " - There is no slot named ");
        sx_add_brief(vm, report, name, LONGEST_VALUE);
    }
}

static void add_heading(sx_vm *vm, sx_buffer *report, sx_value thrown, sx_value description)
{
    if (!is_of_kind(vm, thrown, SX_PROTO_EXCEPTION) && !is_of_kind(vm, thrown, SX_PROTO_INTERRUPT) &&
        !sx_is_error_value(thrown))
        sx_buffer_add_text(report, "Uncaught throw - ");
    if (sx_is(description, SX_STRING))
        add_clipped(vm, report, description.as.string);
    else
        add_plain_heading(vm, report, thrown);
    sx_buffer_add_byte(report, '\n');
}

/* ---- The source ---- */

static void add_numbered(sx_buffer *report, uint32_t line, sx_excerpt excerpt)
{
    if (!excerpt.line)
        return;
    size_t start = report->length;
    sx_buffer_format(report, "%*" PRIu32, NUMBER_WIDTH, line);
    int margin = (int)(report->length - start);
    sx_buffer_format(report, " | %s\n%*s | %*s^\n", excerpt.line, margin, "", (int)excerpt.caret, "");
}

void sx_add_excerpt(sx_buffer *report, const sx_source *source, sx_position position)
{
    add_numbered(report, position.line, sx_source_excerpt(report->heap, source, position));
}

/* The `line` and `column` of a ParseError or a StackFrame; zeros if it lacks them. */
static sx_position position_in(sx_vm *vm, sx_value object)
{
    sx_value line = slot_of(vm, object, "line");
    sx_value column = slot_of(vm, object, "column");
    if (!sx_is(line, SX_INT) || !sx_is(column, SX_INT))
        return (sx_position){0, 0};
    return (sx_position){(uint32_t)line.as.integer, (uint32_t)column.as.integer};
}

/* A ParseError is about its own text, and anything else about the innermost line of the user's. */
static void add_source(sx_vm *vm, sx_buffer *report, sx_value thrown, sx_frame_walk walk)
{
    sx_value line = slot_of(vm, thrown, "sourceLine");
    sx_place place;
    if (sx_is(line, SX_STRING)) {
        sx_source source = {.text = {sx_string_text(vm, line.as.string), line.as.string->length}};
        sx_position position = position_in(vm, thrown);
        add_numbered(report, position.line,
                     sx_source_excerpt(&vm->heap, &source, (sx_position){1, position.column}));
    } else if (sx_next_user_place(vm, &walk, &place)) {
        sx_add_excerpt(report, sx_source_at(place), place.position);
    }
}

/* The frames of an exception that was kept and rethrown later are gone, but its `stack` has their places. */
static void add_first_throw(sx_vm *vm, sx_buffer *report, sx_value thrown, sx_frame_walk walk)
{
    sx_value stack = slot_of(vm, thrown, "stack");
    sx_place place;
    if (!sx_is_bound(stack) || !sx_next_place(vm, &walk, &place))
        return;
    sx_value file = slot_of(vm, stack, "file");
    sx_position first = position_in(vm, stack);
    if (first.line == 0 || !sx_is(file, SX_STRING) || sx_is_error_value(thrown))
        return;
    const char *name = sx_string_text(vm, file.as.string);
    if (first.line != place.position.line || strcmp(name, sx_source_at(place)->name) != 0)
        sx_buffer_format(report, "  first thrown at %s:%" PRIu32 ":%" PRIu32 "\n", name, first.line,
                         first.column);
}

/* ---- The steps ---- */

static sx_value compose(sx_vm *vm, sx_value thrown, sx_value description)
{
    sx_frame_walk walk = sx_frames_of_throw(vm, thrown);
    sx_buffer report = {.heap = &vm->heap};
    add_heading(vm, &report, thrown, sx_unboxed(description));
    add_source(vm, &report, thrown, walk);
    const char *hint = sx_hint_for(vm, thrown, walk);
    if (hint)
        sx_buffer_format(&report, "  hint: %s\n", hint);
    sx_add_backtrace(vm, &report, walk);
    add_first_throw(vm, &report, thrown, walk);
    return sx_buffer_value(vm, &report);
}

/* Makes any throw answer Nil to the next step. Returns the handlers for that step to put back. */
static sx_value catch_everything(sx_vm *vm)
{
    sx_value outer = sx_opaque(vm->registers.handlers);
    sx_push_handler(vm, SX_HANDLER_RESOLVES, sx_bool(vm, true), sx_nil(vm), sx_native_code);
    return outer;
}

static sx_value finish_report(sx_vm *vm, sx_value thrown, sx_value *args, sx_value description)
{
    vm->registers.handlers = args[0].as.pointer;
    return compose(vm, thrown, description);
}

/* Whether a `pretty` is running for a report, and has got past the handler: by a halt, or by overflowing. */
static bool is_describing(const sx_vm *vm)
{
    for (const sx_frame *frame = vm->registers.frame->caller; !sx_is_floor(frame); frame = frame->caller)
        if (sx_is_native(frame) && frame->next == finish_report)
            return true;
    return false;
}

sx_value sx_write_report(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    if (is_describing(vm))
        return compose(vm, thrown, sx_nil(vm));
    *sx_add_locals(vm, 1) = catch_everything(vm);
    return sx_send(vm, thrown, SX_NAME(vm, pretty), 0, NULL, finish_report);
}

static sx_value end_run(sx_vm *vm, sx_value thrown, sx_value *args, sx_value was_shown)
{
    const char *report = sx_is(was_shown, SX_TRUE) ? "" : sx_string_text(vm, args[0].as.string);
    int status = is_of_kind(vm, thrown, SX_PROTO_INTERRUPT) ? INTERRUPTED : THREW;
    vm->registers.handlers = NULL;
    /* The outcome is kept in the heap, where a pointer into a string would not keep that alive. */
    report = sx_copy_text(&vm->heap, report, strlen(report));
    return sx_end_run(vm, (sx_outcome){SX_RUN_THREW, thrown, status, report}, true);
}

/* With `sys debugging?`, `sys debugUncaught (thrown, report)` answers whether it has shown the report. */
static sx_value offer_to_debugger(sx_vm *vm, sx_value thrown, sx_value *args, sx_value report)
{
    sx_value sys = SX_PROTO_VALUE(vm, SYS);
    *sx_add_locals(vm, 1) = report;
    if (vm->machine->run != 0 || !sx_is(slot_of(vm, sys, "debugging?"), SX_TRUE) || is_describing(vm))
        return end_run(vm, thrown, args, sx_nil(vm));
    catch_everything(vm);
    return sx_send(vm, sys, sx_intern(vm, "debugUncaught"), 2, (sx_value[]){thrown, report}, end_run);
}

sx_value sx_report_uncaught(sx_vm *vm, sx_value thrown, sx_value *args, sx_value result)
{
    return sx_call_step(vm, sx_write_report, thrown, 0, NULL, offer_to_debugger);
}
