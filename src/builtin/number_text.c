/* From Number to String and Symbol, and from String to Number. */
#include "builtin/builtin.h"
#include "object/number.h"
#include "object/text.h"

#include <inttypes.h>
#include <locale.h>
#include <stdlib.h>
#include <utf8proc.h>

enum { LAST_ASCII = 127, LAST_CODE_POINT = 0x10FFFF };

static bool is_int_between(sx_value number, int64_t least, int64_t greatest)
{
    return sx_is(number, SX_INT) && number.as.integer >= least && number.as.integer <= greatest;
}

static sx_value throw_not_between(sx_vm *vm, sx_proto_id kind, const char *name, int64_t least,
                                  int64_t greatest)
{
    return sx_throw(vm, kind, "%s needs an integer from %" PRId64 " to %" PRId64, name, least, greatest);
}

/* ---- From numbers ---- */

static sx_value number_to_string(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is(self, SX_INT)) {
        char room[SX_INT_TEXT_SIZE];
        const char *start = sx_int_format(room + sizeof room, self.as.integer);
        return sx_string_value(vm, start, (size_t)(room + sizeof room - start));
    }
    sx_buffer text = {.heap = &vm->heap};
    sx_number_format(vm, &text, self);
    return sx_buffer_value(vm, &text);
}

static sx_value number_to_fixed(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is(self, SX_COMPLEX))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "toFixed needs a real number, not a complex one");
    if (!sx_is_integer(args[0]) || sx_number_sign(args[0]) < 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "toFixed needs a count of digits: an integer from 0 up");
    sx_buffer text = {.heap = &vm->heap};
    return sx_is_thrown(sx_number_format_fixed(vm, &text, self, args[0])) ? SX_THROWN
                                                                          : sx_buffer_value(vm, &text);
}

static sx_value character_up_to(sx_vm *vm, const char *name, sx_value code_point, int64_t last)
{
    if (!is_int_between(code_point, 0, last))
        return throw_not_between(vm, SX_PROTO_ARG_ERROR, name, 0, last);
    utf8proc_uint8_t bytes[4];
    utf8proc_ssize_t length = utf8proc_encode_char((int32_t)code_point.as.integer, bytes);
    return sx_string_value(vm, (const char *)bytes, (size_t)length);
}

static sx_value number_chr(sx_vm *vm, sx_value self, sx_value *args)
{
    return character_up_to(vm, "chr", self, LAST_CODE_POINT);
}

static sx_value number_ascii_chr(sx_vm *vm, sx_value self, sx_value *args)
{
    return character_up_to(vm, "asciiChr", self, LAST_ASCII);
}

static sx_value number_ordinal(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!is_int_between(self, 0, INT32_MAX))
        return throw_not_between(vm, SX_PROTO_TYPE_ERROR, "ordinal", 0, INT32_MAX);
    char room[SX_INT_TEXT_SIZE];
    const char *start = sx_int_format(room + sizeof room, self.as.integer);
    return sx_symbol_value(vm, sx_intern_bytes(vm, start, (size_t)(room + sizeof room - start)));
}

/* ---- To numbers ---- */

static sx_value read_integer(sx_vm *vm, sx_string *string, int radix)
{
    return sx_integer_from_text(vm, sx_string_text(vm, string), string->length, radix);
}

static sx_value string_radix(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!is_int_between(args[0], 2, SX_MAX_RADIX))
        return throw_not_between(vm, SX_PROTO_ARG_ERROR, "radix", 2, SX_MAX_RADIX);
    return read_integer(vm, self.as.string, (int)args[0].as.integer);
}

static sx_value string_to_int(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_integer(vm, self.as.string, 10);
}

/* As strtod() in the C locale, whichever one the host has chosen. */
static double read_double(sx_heap *heap, const char *text, char **end)
{
    locale_t standard = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!standard)
        sx_heap_exhausted(heap);
    locale_t chosen = uselocale(standard);
    double real = strtod(text, end);
    uselocale(chosen);
    freelocale(standard);
    return real;
}

static sx_value string_to_double(sx_vm *vm, sx_value self, sx_value *args)
{
    const char *text = sx_string_text(vm, self.as.string);
    char *end = NULL;
    double real = read_double(&vm->heap, text, &end);
    if (end == text)
        return sx_throw(vm, SX_PROTO_INPUT_ERROR, "toDouble needs text that starts with a number");
    return sx_float(vm, real);
}

static const sx_primitive number_primitives[] = {
    {"toString", number_to_string, "number",
     "The number as text: `-12`, `(3 / 2)`, `0.1` or `1.0+2.0i`. A float has the fewest digits that read "
     "back "
     "equal."},
    {"toFixed", number_to_fixed, "number: number digits",
     "A real number as text with this many digits after the point. A half rounds away from zero."},
    {"chr", number_chr, "number", "The string of the one character with this code point."},
    {"asciiChr", number_ascii_chr, "number", "As `chr`, but only for 0 to 127."},
    {"ordinal", number_ordinal, "number", "The natural symbol of this integer: `3 ordinal` is `'3`."},
};

static const sx_primitive string_primitives[] = {
    {"radix", string_radix, "string: number radix",
     "The integer that an optional sign and digits spell in a radix from 2 to 36. Any other character is an "
     "InputError."},
    {"toInt", string_to_int, "string",
     "The integer that an optional sign and decimal digits spell. Any other character is an InputError."},
    {"toDouble", string_to_double, "string",
     "The float that the text starts with, after any spaces. InputError if there is none."},
};

void sx_install_number_text(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, NUMBER), number_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
