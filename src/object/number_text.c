/* Numbers to text, and text to integers. */
#include "object/complex_number.h"
#include "object/exact.h"
#include "object/float_text.h"

#include <math.h>
#include <string.h>

char *sx_int_format(char *end, int64_t integer)
{
    uint64_t rest = sx_magnitude(integer);
    do {
        *--end = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (integer < 0)
        *--end = '-';
    return end;
}

static void add_bigint(sx_vm *vm, sx_buffer *text, sx_value big)
{
    sx_integer_view view;
    mpz_srcptr integer = sx_view_integer(&view, big);
    char *room = sx_buffer_reserve(text, mpz_sizeinbase(integer, 10) + 1);
    sx_scratch_for(vm, sx_bits(integer)); /* for GMP's temporaries */
    text->length += strlen(mpz_get_str(room, 10, integer));
}

static void add_integer(sx_vm *vm, sx_buffer *text, sx_value integer)
{
    if (sx_is(integer, SX_INT)) {
        char room[SX_INT_TEXT_SIZE];
        const char *start = sx_int_format(room + sizeof room, integer.as.integer);
        sx_buffer_add(text, start, (size_t)(room + sizeof room - start));
    } else {
        add_bigint(vm, text, integer);
    }
}

static void add_ratio(sx_vm *vm, sx_buffer *text, const sx_ratio *ratio)
{
    sx_buffer_add_byte(text, '(');
    add_integer(vm, text, ratio->numerator);
    sx_buffer_add_text(text, " / ");
    add_integer(vm, text, ratio->denominator);
    sx_buffer_add_byte(text, ')');
}

static void add_complex(sx_buffer *text, double complex z)
{
    sx_float_format(text, creal(z));
    sx_buffer_add_byte(text, signbit(cimag(z)) && !isnan(cimag(z)) ? '-' : '+');
    sx_float_format(text, fabs(cimag(z)));
    sx_buffer_add_byte(text, 'i');
}

void sx_number_format(sx_vm *vm, sx_buffer *text, sx_value number)
{
    if (sx_is_integer(number))
        add_integer(vm, text, number);
    else if (sx_is(number, SX_FLOAT))
        sx_float_format(text, number.as.real);
    else if (sx_is(number, SX_RATIO))
        add_ratio(vm, text, sx_ratio_of(number));
    else
        add_complex(text, sx_number_to_complex(vm, number));
}

/* ---- A fixed number of decimals ---- */

/* The integer nearest to the magnitude of `exact` * 10^`places`. */
static sx_value scaled_magnitude(sx_vm *vm, sx_value exact, sx_value places)
{
    sx_value scale = sx_number_power(vm, sx_int(vm, 10), places);
    if (sx_is_thrown(scale))
        return SX_THROWN;
    sx_value scaled = sx_number_multiply(vm, sx_number_abs(vm, exact), scale);
    return sx_is_thrown(scaled) ? SX_THROWN : sx_number_round(vm, scaled);
}

static void add_with_point(sx_buffer *text, const sx_buffer *digits, size_t places)
{
    size_t whole = digits->length > places ? digits->length - places : 0;
    if (whole == 0)
        sx_buffer_add_byte(text, '0');
    sx_buffer_add(text, digits->bytes, whole);
    if (places > 0)
        sx_buffer_add_byte(text, '.');
    for (size_t i = digits->length; i < places; i++)
        sx_buffer_add_byte(text, '0');
    sx_buffer_add(text, digits->bytes + whole, digits->length - whole);
}

sx_value sx_number_format_fixed(sx_vm *vm, sx_buffer *text, sx_value real, sx_value places)
{
    if (sx_is(real, SX_FLOAT) && !isfinite(real.as.real)) {
        sx_float_format(text, real.as.real);
        return sx_nil(vm);
    }
    sx_value exact = sx_is_exact(real) ? real : sx_ratio_from_double(vm, real.as.real);
    sx_value scaled = scaled_magnitude(vm, exact, places);
    if (sx_is_thrown(scaled))
        return SX_THROWN;

    sx_buffer digits = {.heap = &vm->heap};
    add_integer(vm, &digits, scaled);
    if (sx_number_sign(exact) < 0 && !sx_equals_int(scaled, 0))
        sx_buffer_add_byte(text, '-');
    add_with_point(text, &digits, (size_t)places.as.integer);
    return sx_nil(vm);
}

/* ---- Reading ---- */

/* SX_MAX_RADIX for what is a digit in no radix. */
static int digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + 10;
    return c >= 'A' && c <= 'Z' ? c - 'A' + 10 : SX_MAX_RADIX;
}

static sx_value throw_bad_digit(sx_vm *vm, char c, size_t index, int radix)
{
    if (c >= ' ' && c <= '~')
        return sx_throw(vm, SX_PROTO_INPUT_ERROR, "\"%c\" at index %zu is not a digit in radix %d", c, index,
                        radix);
    return sx_throw(vm, SX_PROTO_INPUT_ERROR, "The character at index %zu is not a digit in radix %d", index,
                    radix);
}

/* `digits` are valid, and not all zeros. */
static sx_value read_bigint(sx_vm *vm, const char *digits, int radix, bool is_negative)
{
    digits += strspn(digits, "0");
    double least_bits = (double)(strlen(digits) - 1) * log2(radix);
    if (least_bits > SX_MAX_EXACT_BITS)
        return sx_throw_too_large(vm);
    /* GMP first copies the digits, at a byte each. */
    mpz_ptr integer = sx_scratch_for(vm, (uint64_t)least_bits + strlen(digits))->integer;
    mpz_set_str(integer, digits, radix);
    if (is_negative)
        mpz_neg(integer, integer);
    return sx_integer_from_mpz(vm, integer);
}

sx_value sx_integer_from_text(sx_vm *vm, const char *text, size_t length, int radix)
{
    bool is_negative = text[0] == '-';
    size_t start = is_negative || text[0] == '+';
    int64_t magnitude = 0;
    bool is_big = false;
    for (size_t i = start; i < length; i++) {
        int digit = digit_value(text[i]);
        if (digit >= radix)
            return throw_bad_digit(vm, text[i], i, radix);
        is_big = is_big || sx_multiply_overflows(magnitude, radix, &magnitude) ||
                 sx_add_overflows(magnitude, digit, &magnitude);
    }
    if (is_big)
        return read_bigint(vm, text + start, radix, is_negative);
    return sx_int(vm, is_negative ? -magnitude : magnitude);
}

sx_value sx_integer_from_digits(sx_vm *vm, const char *digits, int radix)
{
    return sx_integer_from_text(vm, digits, strlen(digits), radix);
}
