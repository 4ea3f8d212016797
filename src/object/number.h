/* The numeric tower: integer, rational, float and complex.
 *
 * Every sx_value taken here is an immediate number, and every one returned is a new one, or SX_THROWN. An
 * integer that fits 64 bits is always an SX_INT. Nothing depends on the locale. */
#ifndef SX_OBJECT_NUMBER_H
#define SX_OBJECT_NUMBER_H

#include "base/buffer.h"
#include "object/runtime.h"

/* The most bits in an integer, a numerator or a denominator. */
enum { SX_MAX_EXACT_BITS = 1 << 28 };

SX_INLINE bool sx_is_integer(sx_value value)
{
    return sx_is(value, SX_INT) || sx_is(value, SX_BIGINT);
}

SX_INLINE bool sx_is_exact(sx_value value)
{
    return sx_is_integer(value) || sx_is(value, SX_RATIO);
}

SX_INLINE bool sx_are_ints(sx_value a, sx_value b)
{
    return sx_is(a, SX_INT) && sx_is(b, SX_INT);
}

/* The representation in which two numbers meet. SX_BIGINT stands for any two integers. */
SX_INLINE sx_kind sx_wider_kind(sx_value a, sx_value b)
{
    if (sx_is(a, SX_COMPLEX) || sx_is(b, SX_COMPLEX))
        return SX_COMPLEX;
    if (sx_is(a, SX_FLOAT) || sx_is(b, SX_FLOAT))
        return SX_FLOAT;
    return sx_is(a, SX_RATIO) || sx_is(b, SX_RATIO) ? SX_RATIO : SX_BIGINT;
}

/* Frees what a runtime's arithmetic holds outside collected memory. */
void sx_numbers_release(sx_vm *vm);

/* ---- Making and taking apart ---- */

sx_value sx_complex_new(sx_vm *vm, double real, double imaginary);

/* The nearest float; of a complex number, the real part. */
double sx_number_to_double(sx_vm *vm, sx_value number);

/* Of an exact number. */
sx_value sx_number_numerator(sx_vm *vm, sx_value exact);
sx_value sx_number_denominator(sx_vm *vm, sx_value exact);

/* -1, 0 or 1 for a real number, and 0 for nan. */
int sx_number_sign(sx_value real);

/* ---- Arithmetic ---- */

sx_value sx_number_add(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_number_subtract(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_number_multiply(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_number_divide(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_number_mod(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_number_power(sx_vm *vm, sx_value base, sx_value exponent);
sx_value sx_number_abs(sx_vm *vm, sx_value number);

/* ---- Down to integers. Each throws an ArgError for a number that is complex or not finite. ---- */

sx_value sx_number_floor(sx_vm *vm, sx_value number);
sx_value sx_number_ceil(sx_vm *vm, sx_value number);
sx_value sx_number_round(sx_vm *vm, sx_value number);

/* The floor of a / b, computed exactly. A zero `b` is an ArgError too. */
sx_value sx_number_div(sx_vm *vm, sx_value a, sx_value b);

/* ---- Of integers only ---- */

sx_value sx_integer_and(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_integer_or(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_integer_xor(sx_vm *vm, sx_value a, sx_value b);
sx_value sx_integer_shift(sx_vm *vm, sx_value integer, sx_value places);
sx_value sx_integer_gcd(sx_vm *vm, sx_value a, sx_value b);

/* ---- Comparing. None of these throws. ---- */

typedef enum { SX_LESS = -1, SX_EQUAL, SX_GREATER, SX_UNORDERED } sx_ordering;

/* Compares in the wider representation. SX_UNORDERED for nan, and for unequal numbers if one is complex. */
sx_ordering sx_number_compare(sx_vm *vm, sx_value a, sx_value b);

/* As Dict keys: by exact value, with all nans alike. */
uint64_t sx_number_key_hash(sx_vm *vm, sx_value number);
bool sx_number_same_key(sx_vm *vm, sx_value a, sx_value b);

/* ---- Text ---- */

/* Adds the number's `toString`. */
void sx_number_format(sx_vm *vm, sx_buffer *text, sx_value number);

/* Writes an integer so that it ends just before `end`, and returns where it starts. */
enum { SX_INT_TEXT_SIZE = 20 };
char *sx_int_format(char *end, int64_t integer);

/* Adds a real number with `places` decimals, an integer that is not negative. Halves round away from zero.
 * Returns Nil or SX_THROWN. */
sx_value sx_number_format_fixed(sx_vm *vm, sx_buffer *text, sx_value real, sx_value places);

/* Reads an optional sign, then digits of a radix from 2 to 36, of either case; no digits give 0. Throws an
 * InputError for any other character, and an ArgError if the integer is too large. */
enum { SX_MAX_RADIX = 36 };
sx_value sx_integer_from_digits(sx_vm *vm, const char *digits, int radix);

/* The same for text that may hold a NUL before the one that ends it. */
sx_value sx_integer_from_text(sx_vm *vm, const char *text, size_t length, int radix);

#endif
