/* Integer, float and complex tokens. */
#include "base/buffer.h"
#include "syntax/scan.h"

#include <inttypes.h>
#include <stdlib.h>

static bool is_sign(char byte)
{
    return byte == '+' || byte == '-';
}

static const char *after_sign(const char *at)
{
    return is_sign(*at) ? at + 1 : at;
}

static const char *after_digits(const char *at, int radix)
{
    while (sx_digit_value(*at) < radix)
        at++;
    return at;
}

/* The end of the digits at `at`, with any fraction and exponent. */
static const char *after_decimal(const char *at)
{
    at = after_digits(at, 10);
    if (*at == '.' && sx_is_digit(at[1]))
        at = after_digits(at + 1, 10);
    if ((*at == 'e' || *at == 'E') && sx_is_digit(*after_sign(at + 1)))
        at = after_digits(after_sign(at + 1), 10);
    return at;
}

/* The end of an imaginary part such as `+2i` or `-i` at `at`, or NULL if there is none. */
static const char *after_imaginary_part(const char *at)
{
    if (!is_sign(*at))
        return NULL;
    at = sx_is_digit(at[1]) ? after_decimal(at + 1) : at + 1;
    return *at == 'i' ? at + 1 : NULL;
}

/* Stops growing far beyond any exponent that matters, however many digits came before it. */
static int64_t read_exponent(const char *at)
{
    int64_t magnitude = 0;
    for (const char *digit = after_sign(at); sx_is_digit(*digit) && magnitude < INT64_MAX / 100; digit++)
        magnitude = magnitude * 10 + (*digit - '0');
    return *at == '-' ? -magnitude : magnitude;
}

/* strtod's decimal point depends on the locale, so it is given 1.5e3 as 15e2. */
static double read_float(sx_heap *heap, const char *start, const char *end)
{
    sx_buffer text = {.heap = heap};
    const char *at = after_digits(after_sign(start), 10);
    sx_buffer_add(&text, start, (size_t)(at - start));
    int64_t exponent = 0;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = after_digits(fraction, 10);
        sx_buffer_add(&text, fraction, (size_t)(at - fraction));
        exponent = fraction - at;
    }
    if (at < end)
        exponent += read_exponent(at + 1);
    sx_buffer_format(&text, "e%" PRId64, exponent);
    return strtod(sx_buffer_text(&text), NULL);
}

static double read_imaginary_part(sx_heap *heap, const char *start, const char *end)
{
    if (start[1] == 'i' && is_sign(*start))
        return *start == '-' ? -1.0 : 1.0;
    return read_float(heap, start, end - 1);
}

static void set_big_integer(sx_lexer *lexer, const char *digits, const char *end, int radix)
{
    sx_buffer text = {.heap = lexer->heap};
    if (*lexer->at == '-')
        sx_buffer_add_byte(&text, '-');
    sx_buffer_add(&text, digits, (size_t)(end - digits));
    sx_node *value = &lexer->token.value;
    value->kind = SX_NODE_BIG_INTEGER;
    value->as.big.digits = sx_buffer_text(&text);
    value->as.big.radix = radix;
}

static sx_token_kind scan_integer(sx_lexer *lexer, const char *digits, int radix)
{
    const char *end = after_digits(digits, radix);
    int64_t sign = *lexer->at == '-' ? -1 : 1;
    int64_t integer = 0;
    bool is_big = false;
    for (const char *at = digits; at < end && !is_big; at++)
        is_big = sx_multiply_overflows(integer, (int64_t)radix, &integer) ||
                 sx_add_overflows(integer, sign * sx_digit_value(*at), &integer);
    if (is_big) {
        set_big_integer(lexer, digits, end, radix);
    } else {
        lexer->token.value.kind = SX_NODE_INTEGER;
        lexer->token.value.as.integer = integer;
    }
    sx_scan_to(lexer, end);
    return SX_TOKEN_CONSTANT;
}

static int radix_of(char letter)
{
    switch (letter | ('a' - 'A')) {
    case 'b':
        return 2;
    case 'o':
        return 8;
    case 'd':
        return 10;
    case 'x':
        return 16;
    default:
        return 0;
    }
}

static sx_token_kind scan_radix_integer(sx_lexer *lexer, const char *letter)
{
    int radix = radix_of(*letter);
    if (radix == 0)
        return sx_scan_error(
            lexer, "Unknown radix prefix",
            "The prefixes are 0x, 0o, 0b and 0d. To send a name to 0, put a space before it.");
    const char *end = after_digits(letter + 1, radix);
    if (end == letter + 1 || sx_is_digit(*end)) {
        sx_scan_to(lexer, end);
        return sx_scan_error(lexer, "Expected a digit of this number's radix", NULL);
    }
    return scan_integer(lexer, letter + 1, radix);
}

sx_token_kind sx_scan_number(sx_lexer *lexer)
{
    const char *digits = after_sign(lexer->at);
    const char *real_end = after_decimal(digits);
    const char *end = after_imaginary_part(real_end);
    sx_node *value = &lexer->token.value;
    value->kind = SX_NODE_COMPLEX;
    if (end) {
        value->as.number.real = read_float(lexer->heap, lexer->at, real_end);
        value->as.number.imaginary = read_imaginary_part(lexer->heap, real_end, end);
    } else if (*real_end == 'i') {
        end = real_end + 1;
        value->as.number.real = 0.0;
        value->as.number.imaginary = read_imaginary_part(lexer->heap, lexer->at, end);
    } else if (real_end != after_digits(digits, 10)) {
        end = real_end;
        value->kind = SX_NODE_FLOAT;
        value->as.number.real = read_float(lexer->heap, lexer->at, end);
        value->as.number.imaginary = 0.0;
    } else if (*digits == '0' && real_end == digits + 1 && sx_digit_value(*real_end) < 36) {
        return scan_radix_integer(lexer, real_end);
    } else {
        return scan_integer(lexer, digits, 10);
    }
    sx_scan_to(lexer, end);
    return SX_TOKEN_CONSTANT;
}
