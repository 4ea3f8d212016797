/* Powers. The exponent's representation decides the result's. */
#include "object/arithmetic.h"
#include "object/complex_number.h"
#include "object/exact.h"

static bool is_odd(sx_value integer)
{
    sx_integer_view view;
    return mpz_tstbit(sx_view_integer(&view, integer), 0);
}

static bool int_power_overflows(int64_t base, uint64_t exponent, int64_t *power)
{
    for (*power = 1; exponent > 0; exponent >>= 1) {
        if ((exponent & 1) && sx_multiply_overflows(*power, base, power))
            return true;
        if (exponent > 1 && sx_multiply_overflows(base, base, &base))
            return true;
    }
    return false;
}

/* Within a bit of the power's length. */
static double power_bits(sx_value integer, uint64_t exponent)
{
    sx_integer_view view;
    long scale = 0;
    double fraction = mpz_get_d_2exp(&scale, sx_view_integer(&view, integer));
    return fraction == 0 ? 0 : (log2(fabs(fraction)) + (double)scale) * (double)exponent;
}

static bool is_power_too_large(sx_value integer, uint64_t exponent)
{
    return power_bits(integer, exponent) > SX_MAX_EXACT_BITS + 1;
}

static sx_value integer_power(sx_vm *vm, sx_value base, uint64_t exponent)
{
    int64_t power = 0;
    if (sx_is(base, SX_INT) && !int_power_overflows(base.as.integer, exponent, &power))
        return sx_int(vm, power);
    if (is_power_too_large(base, exponent))
        return sx_throw_too_large(vm);
    sx_integer_view view;
    mpz_ptr result = sx_scratch_for(vm, (uint64_t)power_bits(base, exponent))->integer;
    mpz_pow_ui(result, sx_view_integer(&view, base), (unsigned long)exponent);
    return sx_integer_from_mpz(vm, result);
}

/* Powers of coprime integers are coprime, so there is nothing to reduce. */
static sx_value ratio_power(sx_vm *vm, const sx_ratio *base, uint64_t exponent)
{
    if (is_power_too_large(base->denominator, exponent))
        return sx_throw_too_large(vm);
    sx_value numerator = integer_power(vm, base->numerator, exponent);
    if (sx_is_thrown(numerator))
        return SX_THROWN;
    sx_value denominator = integer_power(vm, base->denominator, exponent);
    return sx_is_thrown(denominator) ? SX_THROWN : sx_ratio_new(vm, numerator, denominator);
}

static sx_value exact_power(sx_vm *vm, sx_value base, sx_value exponent)
{
    int sign = sx_number_sign(exponent);
    if (sign <= 0 && sx_number_sign(base) == 0)
        return sx_float(vm, sign == 0 ? 1.0 : INFINITY);
    if (sign < 0)
        base = sx_number_divide(vm, sx_int(vm, 1), base);

    /* Only 0, 1 and -1 survive a huge exponent, and to them only its parity matters. */
    uint64_t count = sx_saturated_magnitude(exponent);
    if (sx_is(exponent, SX_BIGINT) && !is_odd(exponent))
        count--;
    return sx_is(base, SX_RATIO) ? ratio_power(vm, sx_ratio_of(base), count) : integer_power(vm, base, count);
}

/* A large exponent loses its parity as a float, so the sign is settled apart. */
static sx_value float_power(sx_vm *vm, double base, sx_value exponent)
{
    double power = sx_float_power(fabs(base), sx_number_to_double(vm, exponent));
    return sx_float(vm, signbit(base) && is_odd(exponent) ? -power : power);
}

/* Exact where the parts are small integers, which cpow() is not. */
static double complex repeated_product(double complex base, uint64_t count)
{
    if (count <= 1)
        return count == 0 ? 1 : base;
    double complex rest = repeated_product(base * base, count / 2);
    return count % 2 ? rest * base : rest;
}

static sx_value complex_power(sx_vm *vm, sx_value base, sx_value exponent)
{
    double complex z = sx_number_to_complex(vm, base);
    if (sx_is(exponent, SX_INT)) {
        double complex power = repeated_product(z, sx_magnitude(exponent.as.integer));
        return sx_complex(vm, exponent.as.integer < 0 ? 1 / power : power);
    }
    double complex w = sx_number_to_complex(vm, exponent);
    return sx_complex(vm, w == 0 ? 1 : cpow(z, w));
}

sx_value sx_number_power(sx_vm *vm, sx_value base, sx_value exponent)
{
    if (sx_is(base, SX_COMPLEX) || sx_is(exponent, SX_COMPLEX))
        return complex_power(vm, base, exponent);
    if (sx_is_integer(exponent))
        return sx_is_exact(base) ? exact_power(vm, base, exponent) : float_power(vm, base.as.real, exponent);
    if (sx_number_sign(base) < 0)
        return complex_power(vm, base, exponent);
    return sx_float(vm, sx_float_power(sx_number_to_double(vm, base), sx_number_to_double(vm, exponent)));
}
