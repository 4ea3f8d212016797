/* String: comparing, measuring, slicing and converting. */
#include "builtin/string.h"

#include "base/utf8.h"
#include "builtin/builtin.h"
#include "object/number.h"

#include <inttypes.h>

bool sx_expect_position(sx_vm *vm, sx_value number, int64_t *position)
{
    if (!sx_is_integer(number)) {
        sx_throw(vm, SX_PROTO_ARG_ERROR, "Expected an integer, not %s", sx_describe_kind(number));
        return false;
    }
    *position = sx_is(number, SX_INT) ? number.as.integer : sx_number_sign(number) * INT64_MAX;
    return true;
}

bool sx_expect_start(sx_vm *vm, sx_value number, size_t size, size_t *start)
{
    int64_t position;
    if (!sx_expect_position(vm, number, &position))
        return false;
    if (position < 0)
        position += (int64_t)size;
    *start = position < 0 ? 0 : position > (int64_t)size ? size + 1 : (size_t)position;
    return true;
}

/* ---- Comparing ---- */

static sx_value string_equal(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value other = sx_unboxed(args[0]);
    return sx_bool(vm, sx_is(other, SX_STRING) && sx_string_equal(vm, self.as.string, other.as.string));
}

static sx_value string_less(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value other = sx_unboxed(args[0]);
    if (sx_is_error_value(other))
        return other;
    return sx_bool(vm, sx_is(other, SX_STRING) && sx_string_compare(vm, self.as.string, other.as.string) < 0);
}

/* ---- Measuring and slicing ---- */

static sx_value string_size(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_expect_characters(vm, self.as.string))
        return SX_THROWN;
    return sx_int(vm, (int64_t)sx_string_size(self.as.string));
}

static sx_value string_byte_count(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_int(vm, (int64_t)self.as.string->length);
}

static sx_value string_is_empty(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, self.as.string->length == 0);
}

static sx_value string_nth(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    int64_t index;
    if (!sx_expect_position(vm, args[0], &index) || !sx_expect_characters(vm, string))
        return SX_THROWN;
    int64_t size = (int64_t)sx_string_size(string);
    if (index < -size || index >= size) {
        sx_buffer digits = {.heap = &vm->heap};
        sx_number_format(vm, &digits, args[0]);
        return sx_throw(vm, SX_PROTO_BOUNDS_ERROR, "Index %.40s is outside a String of size %" PRId64,
                        sx_buffer_text(&digits), size);
    }
    size_t offset = sx_string_offset(vm, string, (size_t)(index < 0 ? index + size : index));
    return sx_slice_value(vm, string, offset, sx_string_step(vm, string, offset));
}

typedef struct span {
    size_t start;
    size_t end;
} span;

static bool expect_span(sx_vm *vm, const sx_value *args, size_t size, span *span)
{
    if (!sx_expect_start(vm, args[0], size, &span->start) || !sx_expect_start(vm, args[1], size, &span->end))
        return false;
    if (span->end > size)
        span->end = size;
    if (span->start > span->end)
        span->start = span->end;
    return true;
}

static sx_value string_substring(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    span span;
    if (!sx_expect_characters(vm, string) || !expect_span(vm, args, sx_string_size(string), &span))
        return SX_THROWN;
    return sx_slice_value(vm, string, sx_string_offset(vm, string, span.start),
                          sx_string_offset(vm, string, span.end));
}

static sx_value string_substring_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    span span;
    if (!expect_span(vm, args, self.as.string->length, &span))
        return SX_THROWN;
    return sx_slice_value(vm, self.as.string, span.start, span.end);
}

/* ---- Converting ---- */

static sx_value first_code_point(sx_vm *vm, sx_string *string, int32_t highest)
{
    if (string->length == 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "An empty String has no first character");
    const char *bytes = sx_string_bytes(vm, string);
    int32_t code_point = (unsigned char)bytes[0];
    if (code_point > highest)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The first character is not ASCII");
    if (!string->is_bytes && sx_utf8_decode(bytes, string->length, &code_point) == 0 &&
        !sx_expect_characters(vm, string))
        return SX_THROWN;
    return sx_int(vm, code_point);
}

static sx_value string_ord(sx_vm *vm, sx_value self, sx_value *args)
{
    return first_code_point(vm, self.as.string, INT32_MAX);
}

static sx_value string_ascii_ord(sx_vm *vm, sx_value self, sx_value *args)
{
    return first_code_point(vm, self.as.string, INT8_MAX);
}

static sx_value string_intern(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    return sx_symbol_value(vm, sx_intern_bytes(vm, sx_string_bytes(vm, string), string->length));
}

static sx_value string_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_is(sx_unboxed(self), SX_STRING))
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "bytes needs a String, not %s", sx_describe_kind(self));
    sx_value bytes = sx_immediate(vm, SX_STRING, sx_string_as_bytes(vm, sx_unboxed(self).as.string));
    sx_value clone = sx_clone(vm, self);
    ((sx_box *)clone.as.object)->primitive = bytes;
    return clone;
}

static sx_value string_is_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, self.as.string->is_bytes);
}

static const sx_primitive string_primitives[] = {
    {"==", string_equal, "string: any other", "Whether the argument is a String of the same bytes."},
    {"<", string_less, "string: any other", "Whether the argument is a String that comes later, by bytes."},
    {"size", string_size, "string:", "The number of characters."},
    {"byteCount", string_byte_count, "string:", "The number of bytes."},
    {"empty?", string_is_empty, "string:", "Whether it has no characters."},
    {"nth", string_nth, "string: number index",
     "The character at an index; a negative one counts from the end."},
    {"substring", string_substring, "string: number start, number end",
     "The characters from `start` up to `end`. Negative indices count from the end, and both are clamped."},
    {"substringBytes", string_substring_bytes, "string: number start, number end",
     "As `substring`, counting bytes."},
    {"ord", string_ord, "string:", "The code point of the first character."},
    {"asciiOrd", string_ascii_ord, "string:", "The code point of the first character, which must be ASCII."},
    {"intern", string_intern, "string:", "The symbol of this name. A leading `~` gives a new one each time."},
    {"bytes", string_bytes, "any:", "A clone in which every byte is a character."},
    {"bytes?", string_is_bytes, "string:", "Whether every byte counts as a character."},
};

void sx_install_string(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
