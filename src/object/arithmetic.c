/* The four operations, `mod` and `abs`. */
#include "object/arithmetic.h"

#include "object/complex_number.h"
#include "object/exact.h"

typedef void mpq_operation(mpq_ptr result, mpq_srcptr a, mpq_srcptr b);

static bool is_product_too_large(mpz_srcptr a, mpz_srcptr b)
{
    return sx_bits(a) + sx_bits(b) - 1 > SX_MAX_EXACT_BITS;
}

/* Judges a rational before it is reduced: finding a common factor of that size would take minutes. */
static bool is_ratio_too_large(mpq_operation *operation, mpq_srcptr a, mpq_srcptr b)
{
    mpz_srcptr by_numerator = operation == mpq_mul ? mpq_numref(b) : mpq_denref(b);
    mpz_srcptr by_denominator = operation == mpq_div ? mpq_numref(b) : mpq_denref(b);
    return is_product_too_large(mpq_numref(a), by_numerator) ||
           is_product_too_large(mpq_denref(a), by_denominator);
}

static sx_value compute_ratio(sx_vm *vm, mpq_operation *operation, sx_value a, sx_value b)
{
    sx_exact_view views[2];
    mpq_srcptr x = sx_view_exact(&views[0], a);
    mpq_srcptr y = sx_view_exact(&views[1], b);
    if (is_ratio_too_large(operation, x, y))
        return sx_throw_too_large(vm);
    mpq_ptr result = sx_scratch_for(vm, sx_ratio_bits(x) + sx_ratio_bits(y))->ratio;
    operation(result, x, y);
    return sx_ratio_from_mpq(vm, result);
}

sx_value sx_number_add(sx_vm *vm, sx_value a, sx_value b)
{
    int64_t sum = 0;
    if (sx_are_ints(a, b) && !sx_add_overflows(a.as.integer, b.as.integer, &sum))
        return sx_int(vm, sum);
    switch (sx_wider_kind(a, b)) {
    case SX_FLOAT:
        return sx_float(vm, sx_number_to_double(vm, a) + sx_number_to_double(vm, b));
    case SX_COMPLEX:
        return sx_complex(vm, sx_number_to_complex(vm, a) + sx_number_to_complex(vm, b));
    case SX_RATIO:
        return compute_ratio(vm, mpq_add, a, b);
    default:
        return sx_integer_compute(vm, mpz_add, a, b);
    }
}

sx_value sx_number_subtract(sx_vm *vm, sx_value a, sx_value b)
{
    int64_t difference = 0;
    if (sx_are_ints(a, b) && !sx_subtract_overflows(a.as.integer, b.as.integer, &difference))
        return sx_int(vm, difference);
    switch (sx_wider_kind(a, b)) {
    case SX_FLOAT:
        return sx_float(vm, sx_number_to_double(vm, a) - sx_number_to_double(vm, b));
    case SX_COMPLEX:
        return sx_complex(vm, sx_number_to_complex(vm, a) - sx_number_to_complex(vm, b));
    case SX_RATIO:
        return compute_ratio(vm, mpq_sub, a, b);
    default:
        return sx_integer_compute(vm, mpz_sub, a, b);
    }
}

static sx_value multiply_integers(sx_vm *vm, sx_value a, sx_value b)
{
    sx_integer_view views[2];
    if (is_product_too_large(sx_view_integer(&views[0], a), sx_view_integer(&views[1], b)))
        return sx_throw_too_large(vm);
    return sx_integer_compute(vm, mpz_mul, a, b);
}

sx_value sx_number_multiply(sx_vm *vm, sx_value a, sx_value b)
{
    int64_t product = 0;
    if (sx_are_ints(a, b) && !sx_multiply_overflows(a.as.integer, b.as.integer, &product))
        return sx_int(vm, product);
    switch (sx_wider_kind(a, b)) {
    case SX_FLOAT:
        return sx_float(vm, sx_number_to_double(vm, a) * sx_number_to_double(vm, b));
    case SX_COMPLEX:
        return sx_complex(vm, sx_number_to_complex(vm, a) * sx_number_to_complex(vm, b));
    case SX_RATIO:
        return compute_ratio(vm, mpq_mul, a, b);
    default:
        return multiply_integers(vm, a, b);
    }
}

/* `(a / b) floor` is how programs divide integers, so this stays clear of GMP. `b` is positive. */
static sx_value divide_ints(sx_vm *vm, int64_t a, int64_t b)
{
    int64_t common = (int64_t)sx_word_gcd(sx_magnitude(a), (uint64_t)b);
    return sx_ratio_new(vm, sx_int(vm, a / common), sx_int(vm, b / common));
}

static sx_value divide_exact(sx_vm *vm, sx_value a, sx_value b)
{
    if (sx_number_sign(b) != 0)
        return compute_ratio(vm, mpq_div, a, b);
    int sign = sx_number_sign(a);
    return sx_float(vm, sign == 0 ? NAN : copysign(INFINITY, sign));
}

sx_value sx_number_divide(sx_vm *vm, sx_value a, sx_value b)
{
    if (sx_are_ints(a, b) && b.as.integer > 0)
        return divide_ints(vm, a.as.integer, b.as.integer);
    switch (sx_wider_kind(a, b)) {
    case SX_FLOAT:
        return sx_float(vm, sx_number_to_double(vm, a) / sx_number_to_double(vm, b));
    case SX_COMPLEX:
        return sx_complex(vm, sx_number_to_complex(vm, a) / sx_number_to_complex(vm, b));
    default:
        return divide_exact(vm, a, b);
    }
}

/* Takes the remainder over a common denominator. `result` is neither operand. */
static void ratio_mod(mpq_ptr result, mpq_srcptr a, mpq_srcptr b)
{
    mpz_ptr numerator = mpq_numref(result);
    mpz_ptr denominator = mpq_denref(result);
    mpz_mul(numerator, mpq_numref(a), mpq_denref(b));
    mpz_mul(denominator, mpq_numref(b), mpq_denref(a));
    mpz_fdiv_r(numerator, numerator, denominator);
    mpz_mul(denominator, mpq_denref(a), mpq_denref(b));
    mpq_canonicalize(result);
}

sx_value sx_number_mod(sx_vm *vm, sx_value a, sx_value b)
{
    if (sx_are_ints(a, b) && b.as.integer != 0)
        return sx_int(vm, sx_floor_mod(a.as.integer, b.as.integer));
    sx_kind kind = sx_wider_kind(a, b);
    if (kind == SX_FLOAT)
        return sx_float(vm, sx_float_mod(sx_number_to_double(vm, a), sx_number_to_double(vm, b)));
    if (kind == SX_COMPLEX)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot take a remainder with a complex number");
    if (sx_number_sign(b) == 0)
        return sx_float(vm, NAN);
    return kind == SX_RATIO ? compute_ratio(vm, ratio_mod, a, b) : sx_integer_compute(vm, mpz_fdiv_r, a, b);
}

sx_value sx_number_abs(sx_vm *vm, sx_value number)
{
    if (sx_is(number, SX_FLOAT))
        return sx_float(vm, fabs(number.as.real));
    if (sx_is(number, SX_COMPLEX))
        return sx_float(vm, cabs(sx_number_to_complex(vm, number)));
    return sx_number_sign(number) < 0 ? sx_number_subtract(vm, sx_int(vm, 0), number) : sx_fresh(vm, number);
}
