/* What the prompt and the debugger need in order to look at values and frames. All of it is private. */
#include "builtin/builtin.h"
#include "builtin/library.h"
#include "machine/call.h"
#include "machine/continuation.h"
#include "machine/place.h"
#include "machine/report.h"
#include "machine/throw.h"
#include "object/array.h"
#include "object/brief.h"
#include "syntax/excerpt.h"

#include <inttypes.h>

enum { MOST_FRAMES = 1000, LINES_AROUND = 2 };

/* ---- Values ---- */

static size_t limit_in(sx_value number)
{
    return sx_is(number, SX_INT) && number.as.integer > 0 ? (size_t)number.as.integer : 0;
}

static sx_value sys_brief(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_add_brief(vm, &text, args[0], limit_in(args[1]));
    return sx_buffer_value(vm, &text);
}

static sx_value sys_is_huge(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_buffer text = {.heap = &vm->heap};
    return sx_bool(vm, !sx_add_brief(vm, &text, args[0], limit_in(args[1])));
}

static sx_value sys_start_of(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_immediate(vm, SX_STRING, sx_string_start(vm, args[0].as.string, limit_in(args[1])));
}

/* ---- Frames ---- */

static sx_value listing_of(sx_vm *vm, sx_place place)
{
    sx_buffer listing = {.heap = &vm->heap};
    uint32_t line = place.position.line;
    for (uint32_t at = line > LINES_AROUND ? line - LINES_AROUND : 1; at <= line + LINES_AROUND; at++) {
        const char *text = sx_source_excerpt(&vm->heap, sx_source_at(place), (sx_position){at, 1}).line;
        if (at == line)
            sx_add_excerpt(&listing, sx_source_at(place), place.position);
        else if (text && text[0] != '\0')
            sx_buffer_format(&listing, "%5" PRIu32 " | %s\n", at, text);
    }
    return sx_buffer_value(vm, &listing);
}

static sx_value frame_new(sx_vm *vm, sx_place place)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_add_place(&text, place);
    sx_object *frame = sx_object_new(vm, SX_PROTO(vm, OBJECT));
    sx_define(vm, frame, sx_intern(vm, "place"), sx_buffer_value(vm, &text));
    sx_define(vm, frame, sx_intern(vm, "listing"), listing_of(vm, place));
    sx_define(vm, frame, sx_intern(vm, "lexicalScope"), sx_value_of(sx_scope_lexical(place.scope)));
    sx_define(vm, frame, sx_intern(vm, "dynamicScope"), sx_value_of(sx_scope_dynamic(vm, place.scope)));
    return sx_value_of(frame);
}

static sx_value sys_frames(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_frame_walk walk =
        sx_is_bound(args[0]) ? sx_frames_of_throw(vm, args[0]) : sx_frames_from(vm, sx_here(vm));
    walk.wants_scopes = true;
    sx_array *frames = sx_array_new(vm, 0);
    for (sx_place place; frames->count < MOST_FRAMES && sx_next_user_place(vm, &walk, &place);)
        sx_array_push(vm, frames, frame_new(vm, place));
    return sx_array_value(frames);
}

static sx_value sys_outermost(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, args[0], sx_nil(vm), sx_end_of_walks);
}

/* ---- Throws ---- */

static sx_value sys_report(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_call_step(vm, sx_write_report, args[0], 0, NULL, NULL);
}

static sx_value sys_resumption(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_continuation *resumption =
        sx_is_instance(vm, args[0], SX_PROTO_VALUE(vm, SLOT_ERROR)) ? sx_capture_throw(vm, args[0]) : NULL;
    return resumption ? sx_value_of(&resumption->record.object) : sx_nil(vm);
}

static sx_value sys_module_folder(sx_vm *vm, sx_value self, sx_value *args)
{
    return vm->library->module_folder ? sx_text_value(vm, vm->library->module_folder) : sx_nil(vm);
}

static const sx_primitive sys_primitives[] = {
    {"brief", sys_brief, "ignored: held value, number limit",
     "A text for any value, of about that many bytes at most, made without sending it anything."},
    {"huge?", sys_is_huge, "ignored: held value, number limit", "Whether `brief` would leave something out."},
    {"startOf", sys_start_of, "ignored: string text, number limit",
     "As many whole characters as fit in that many bytes."},
    {"frames", sys_frames, "ignored: held thrown?",
     "The user's frames, here or at that throw: each has `place`, `listing`, `lexicalScope`, "
     "`dynamicScope`."},
    {"outermost", sys_outermost, "ignored: held block",
     "Runs the block. Reports and `frames` from inside it show nothing outside."},
    {"report", sys_report, "ignored: held thrown", "In a handler, the report that the throw would end with."},
    {"resumption", sys_resumption, "ignored: held thrown",
     "In a handler of a SlotError, a Cont that makes the failed lookup give a value. Otherwise Nil."},
    {"moduleFolder", sys_module_folder, "ignored:", "The folder of the standard modules, or Nil."},
};

void sx_install_inspection(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
