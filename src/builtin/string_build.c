/* String: new strings made by changing case, reversing, repeating and padding. */
#include "base/utf8.h"
#include "builtin/builtin.h"
#include "builtin/string.h"
#include "object/number.h"

#include <math.h>

/* As sx_string_alloc(), but a byte string if `model` is one. */
static sx_value alloc_like(sx_vm *vm, const sx_string *model, size_t length, char **bytes)
{
    sx_string *string = sx_string_alloc(vm, length, bytes);
    string->is_bytes = model->is_bytes;
    return sx_immediate(vm, SX_STRING, string);
}

/* ---- Case ---- */

typedef utf8proc_int32_t case_mapping(utf8proc_int32_t code_point);

/* Unicode gives it no one-to-one capital, but utf8proc does. */
enum { SHARP_S = 0xDF };

static sx_value map_ascii_case(sx_vm *vm, sx_string *string, char first_to_change)
{
    const char *from = sx_string_bytes(vm, string);
    char *to;
    sx_value result = alloc_like(vm, string, string->length, &to);
    for (size_t i = 0; i < string->length; i++) {
        bool changes = from[i] >= first_to_change && from[i] <= first_to_change + ('z' - 'a');
        to[i] = (char)(changes ? from[i] ^ ('a' ^ 'A') : from[i]);
    }
    return result;
}

static sx_value map_case(sx_vm *vm, sx_string *string, case_mapping *mapping, char first_to_change)
{
    if (!sx_expect_characters(vm, string))
        return SX_THROWN;
    if (sx_string_is_narrow(string))
        return map_ascii_case(vm, string, first_to_change);
    const char *bytes = sx_string_bytes(vm, string);
    sx_buffer text = {.heap = &vm->heap};
    sx_buffer_reserve(&text, string->length);
    for (size_t offset = 0; offset < string->length;) {
        int32_t code_point;
        offset += sx_utf8_decode(bytes + offset, string->length - offset, &code_point);
        sx_utf8_add(&text, code_point == SHARP_S ? SHARP_S : mapping(code_point));
    }
    return sx_buffer_value(vm, &text);
}

static sx_value string_to_upper(sx_vm *vm, sx_value self, sx_value *args)
{
    return map_case(vm, self.as.string, utf8proc_toupper, 'a');
}

static sx_value string_to_lower(sx_vm *vm, sx_value self, sx_value *args)
{
    return map_case(vm, self.as.string, utf8proc_tolower, 'A');
}

static sx_value string_to_title(sx_vm *vm, sx_value self, sx_value *args)
{
    return map_case(vm, self.as.string, utf8proc_totitle, 'a');
}

/* ---- Reversing ---- */

static sx_value string_reverse(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    if (!sx_expect_characters(vm, string))
        return SX_THROWN;
    const char *from = sx_string_bytes(vm, string);
    char *to;
    sx_value result = alloc_like(vm, string, string->length, &to);
    for (size_t start = 0, end; start < string->length; start = end) {
        end = sx_string_step(vm, string, start);
        for (size_t i = start; i < end; i++)
            to[string->length - end + i - start] = from[i];
    }
    return result;
}

/* ---- Repeating and padding ---- */

/* Doubles what is written, so that a short `unit` takes few copies. */
static void fill(sx_vm *vm, char *to, size_t length, sx_string *unit)
{
    if (length == 0)
        return;
    memcpy(to, sx_string_bytes(vm, unit), unit->length);
    for (size_t filled = unit->length; filled < length; filled *= 2)
        memcpy(to + filled, to, filled < length - filled ? filled : length - filled);
}

static bool expect_fits(sx_vm *vm, double length)
{
    if (length > SX_LONGEST_STRING)
        sx_throw(vm, SX_PROTO_ARG_ERROR, "The result would be longer than a String can be: %d bytes",
                 SX_LONGEST_STRING);
    return length <= SX_LONGEST_STRING;
}

static sx_value string_repeat(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *unit = self.as.string;
    int64_t count;
    if (!sx_expect_position(vm, args[0], &count) || !expect_fits(vm, (double)count * (double)unit->length))
        return SX_THROWN;
    if (count < 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "A String cannot be repeated a negative number of times");
    char *bytes;
    sx_value result = alloc_like(vm, unit, (size_t)count * unit->length, &bytes);
    fill(vm, bytes, result.as.string->length, unit);
    return result;
}

static sx_value pad(sx_vm *vm, sx_string *string, sx_value answer, sx_value width, bool on_left)
{
    sx_string *unit = sx_expect_text(vm, answer, "stringify");
    if (!unit || !sx_expect_characters(vm, string) || !(string->is_bytes || sx_expect_characters(vm, unit)))
        return SX_THROWN;
    if (sx_is(width, SX_COMPLEX))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "A String cannot be padded to a complex size");
    double lacking = sx_number_to_double(vm, width) - (double)sx_string_size(string);
    if (!(lacking > 0))
        return sx_immediate(vm, SX_STRING, string);
    if (unit->length == 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "A String cannot be padded with an empty one");

    size_t unit_size = string->is_bytes ? unit->length : sx_string_size(unit);
    double added = ceil(lacking / (double)unit_size) * (double)unit->length;
    if (!expect_fits(vm, added + (double)string->length))
        return SX_THROWN;
    char *bytes;
    sx_value result = alloc_like(vm, string, (size_t)added + string->length, &bytes);
    memcpy(on_left ? bytes + (size_t)added : bytes, sx_string_bytes(vm, string), string->length);
    fill(vm, on_left ? bytes : bytes + string->length, (size_t)added, unit);
    return result;
}

static sx_value pad_left_with(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return pad(vm, self.as.string, answer, args[1], true);
}

static sx_value pad_right_with(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return pad(vm, self.as.string, answer, args[1], false);
}

static sx_value string_pad_left(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_stringify(vm, args[0], pad_left_with);
}

static sx_value string_pad_right(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_stringify(vm, args[0], pad_right_with);
}

static const sx_primitive string_primitives[] = {
    {"toUpper", string_to_upper,
     "string:", "Every character in upper case, by Unicode's one-to-one mapping."},
    {"toLower", string_to_lower,
     "string:", "Every character in lower case, by Unicode's one-to-one mapping."},
    {"toTitle", string_to_title,
     "string:", "Every character in title case, by Unicode's one-to-one mapping."},
    {"reverse", string_reverse, "string:", "A String of the characters in the opposite order."},
    {"repeat", string_repeat, "string: number count", "`count` copies, joined."},
    {"padLeft", string_pad_left, "string: any padding, number size",
     "Adds whole copies of `padding stringify` at the start until the size is at least `size`."},
    {"padRight", string_pad_right, "string: any padding, number size",
     "Adds whole copies of `padding stringify` at the end until the size is at least `size`."},
};

void sx_install_string_build(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
