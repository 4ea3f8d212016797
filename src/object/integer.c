/* What only integers can do: the bit operations, and the greatest common divisor. */
#include "object/arithmetic.h"
#include "object/exact.h"

sx_value sx_integer_and(sx_vm *vm, sx_value a, sx_value b)
{
    return sx_are_ints(a, b) ? sx_int(vm, a.as.integer & b.as.integer)
                             : sx_integer_compute(vm, mpz_and, a, b);
}

sx_value sx_integer_or(sx_vm *vm, sx_value a, sx_value b)
{
    return sx_are_ints(a, b) ? sx_int(vm, a.as.integer | b.as.integer)
                             : sx_integer_compute(vm, mpz_ior, a, b);
}

sx_value sx_integer_xor(sx_vm *vm, sx_value a, sx_value b)
{
    return sx_are_ints(a, b) ? sx_int(vm, a.as.integer ^ b.as.integer)
                             : sx_integer_compute(vm, mpz_xor, a, b);
}

static sx_value shift_left(sx_vm *vm, sx_value integer, uint64_t places)
{
    int64_t shifted = 0;
    if (sx_is(integer, SX_INT) && places < 63 &&
        !sx_multiply_overflows(integer.as.integer, INT64_C(1) << places, &shifted))
        return sx_int(vm, shifted);
    if (sx_equals_int(integer, 0))
        return sx_int(vm, 0);

    sx_integer_view view;
    mpz_srcptr x = sx_view_integer(&view, integer);
    if (places > SX_MAX_EXACT_BITS - sx_bits(x))
        return sx_throw_too_large(vm);
    mpz_ptr result = sx_scratch_for(vm, sx_bits(x) + places)->integer;
    mpz_mul_2exp(result, x, (mp_bitcnt_t)places);
    return sx_integer_from_mpz(vm, result);
}

static sx_value shift_right(sx_vm *vm, sx_value integer, uint64_t places)
{
    if (sx_is(integer, SX_INT)) {
        int64_t x = integer.as.integer;
        int count = places < 63 ? (int)places : 63;
        return sx_int(vm, x < 0 ? ~(~x >> count) : x >> count);
    }
    sx_integer_view view;
    mpz_srcptr x = sx_view_integer(&view, integer);
    mpz_ptr result = sx_scratch_for(vm, sx_bits(x))->integer;
    mpz_fdiv_q_2exp(result, x, (mp_bitcnt_t)(places < sx_bits(x) ? places : sx_bits(x)));
    return sx_integer_from_mpz(vm, result);
}

sx_value sx_integer_shift(sx_vm *vm, sx_value integer, sx_value places)
{
    uint64_t count = sx_saturated_magnitude(places);
    return sx_number_sign(places) < 0 ? shift_right(vm, integer, count) : shift_left(vm, integer, count);
}

sx_value sx_integer_gcd(sx_vm *vm, sx_value a, sx_value b)
{
    if (sx_are_ints(a, b) && a.as.integer != INT64_MIN && b.as.integer != INT64_MIN)
        return sx_int(vm, (int64_t)sx_word_gcd(sx_magnitude(a.as.integer), sx_magnitude(b.as.integer)));
    return sx_integer_compute(vm, mpz_gcd, a, b);
}
