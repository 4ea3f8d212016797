#include "object/exact.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Work on numbers up to this size fits the room that the scratch space always has, and the C stack. */
    SMALL_BITS = 4096,
    /* With its temporaries, GMP takes up to this many times the size of the numbers that it works on. */
    WORKING_FACTOR = 12,
};

/* Holds no pointers. `size` counts the limbs, and has the sign of the number. */
typedef struct bigint {
    mp_size_t size;
    mp_limb_t limbs[];
} bigint;

sx_value sx_ratio_new(sx_vm *vm, sx_value numerator, sx_value denominator)
{
    sx_ratio *ratio = sx_new(vm, sizeof *ratio);
    ratio->numerator = numerator;
    ratio->denominator = denominator;
    return sx_immediate(vm, SX_RATIO, ratio);
}

/* ---- Reading ---- */

mpz_srcptr sx_view_integer(sx_integer_view *view, sx_value integer)
{
    if (sx_is(integer, SX_BIGINT)) {
        const bigint *big = integer.as.pointer;
        return mpz_roinit_n(view->integer, big->limbs, big->size);
    }
    mp_size_t size = SX_COUNT(view->limbs);
    for (mp_size_t i = 0; i < size; i++)
        view->limbs[i] = (mp_limb_t)(sx_magnitude(integer.as.integer) >> (i * GMP_NUMB_BITS));
    return mpz_roinit_n(view->integer, view->limbs, integer.as.integer < 0 ? -size : size);
}

mpq_srcptr sx_view_exact(sx_exact_view *view, sx_value exact)
{
    sx_ratio whole = {exact, {.as.integer = 1, .tag = SX_INT}};
    const sx_ratio *ratio = sx_is(exact, SX_RATIO) ? sx_ratio_of(exact) : &whole;
    *mpq_numref(view->ratio) = *sx_view_integer(&view->parts[0], ratio->numerator);
    *mpq_denref(view->ratio) = *sx_view_integer(&view->parts[1], ratio->denominator);
    return view->ratio;
}

/* ---- The scratch space ---- */

static void require_memory(sx_vm *vm, uint64_t bits)
{
    /* Volatile, or the compiler would drop a block that is never used. */
    void *volatile block = malloc((size_t)(bits / 8 * WORKING_FACTOR));
    if (!block)
        sx_heap_exhausted(&vm->heap);
    free(block);
}

static void make_scratch(sx_vm *vm)
{
    sx_scratch *scratch = sx_new(vm, sizeof *scratch);
    mp_bitcnt_t room = 2 * (mp_bitcnt_t)SMALL_BITS;
    require_memory(vm, room);
    mpz_init2(scratch->integer, room);
    mpz_init2(scratch->spare, room);
    mpz_init2(mpq_numref(scratch->ratio), room);
    mpz_init2(mpq_denref(scratch->ratio), room);
    vm->scratch = scratch;
}

void sx_numbers_release(sx_vm *vm)
{
    if (!vm->scratch)
        return;
    mpz_clears(vm->scratch->integer, vm->scratch->spare, NULL);
    mpq_clear(vm->scratch->ratio);
    vm->scratch = NULL;
}

sx_scratch *sx_scratch_for(sx_vm *vm, uint64_t bits)
{
    if (vm->scratch && vm->scratch->has_grown)
        sx_numbers_release(vm);
    if (!vm->scratch)
        make_scratch(vm);
    if (bits > SMALL_BITS) {
        require_memory(vm, bits);
        vm->scratch->has_grown = true;
    }
    return vm->scratch;
}

/* ---- Results ---- */

sx_value sx_throw_too_large(sx_vm *vm)
{
    return sx_throw(vm, SX_PROTO_ARG_ERROR,
                    "The result is too large: an exact number is limited to 2^28 bits");
}

/* The lowest 64 bits of the magnitude. */
static uint64_t low_word(mpz_srcptr integer)
{
    uint64_t word = 0;
    for (mp_size_t i = 0; i < 64 / GMP_NUMB_BITS; i++)
        word |= (uint64_t)mpz_getlimbn(integer, i) << (i * GMP_NUMB_BITS);
    return word;
}

sx_value sx_integer_from_mpz(sx_vm *vm, mpz_srcptr integer)
{
    uint64_t bits = sx_bits(integer);
    bool is_negative = mpz_sgn(integer) < 0;
    if (bits < 64)
        return sx_int(vm, is_negative ? -(int64_t)low_word(integer) : (int64_t)low_word(integer));
    if (bits == 64 && is_negative && low_word(integer) == sx_magnitude(INT64_MIN))
        return sx_int(vm, INT64_MIN);
    if (bits > SX_MAX_EXACT_BITS)
        return sx_throw_too_large(vm);

    size_t size = mpz_size(integer);
    bigint *big = sx_alloc_bytes(&vm->heap, sizeof *big + size * sizeof(mp_limb_t));
    big->size = is_negative ? -(mp_size_t)size : (mp_size_t)size;
    memcpy(big->limbs, mpz_limbs_read(integer), size * sizeof(mp_limb_t));
    return sx_immediate(vm, SX_BIGINT, big);
}

sx_value sx_ratio_from_mpq(sx_vm *vm, mpq_srcptr ratio)
{
    sx_value numerator = sx_integer_from_mpz(vm, mpq_numref(ratio));
    if (sx_is_thrown(numerator))
        return SX_THROWN;
    sx_value denominator = sx_integer_from_mpz(vm, mpq_denref(ratio));
    return sx_is_thrown(denominator) ? SX_THROWN : sx_ratio_new(vm, numerator, denominator);
}

sx_value sx_integer_compute(sx_vm *vm, sx_mpz_operation *operation, sx_value a, sx_value b)
{
    sx_integer_view views[2];
    mpz_srcptr x = sx_view_integer(&views[0], a);
    mpz_srcptr y = sx_view_integer(&views[1], b);
    mpz_ptr result = sx_scratch_for(vm, sx_bits(x) + sx_bits(y))->integer;
    operation(result, x, y);
    return sx_integer_from_mpz(vm, result);
}

/* ---- To and from floats ---- */

enum {
    LEAST_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG,
    GUARD_BITS = 3,
    GUARDED_BITS = DBL_MANT_DIG + GUARD_BITS
};

sx_value sx_ratio_from_double(sx_vm *vm, double finite)
{
    mpq_ptr ratio = sx_scratch_for(vm, SMALL_BITS)->ratio;
    mpq_set_d(ratio, finite);
    return sx_ratio_from_mpq(vm, ratio);
}

/* Rounds `digits` * 2^`exponent`, where `digits` has GUARDED_BITS or one more. */
static double round_to_double(uint64_t digits, int exponent)
{
    int dropped = digits >> GUARDED_BITS ? GUARD_BITS + 1 : GUARD_BITS;
    if (exponent + dropped < LEAST_EXPONENT) /* subnormal */
        dropped = LEAST_EXPONENT - exponent;
    uint64_t half = UINT64_C(1) << (dropped - 1);
    uint64_t kept_is_odd = (digits >> dropped) & 1;
    return ldexp((double)((digits + half - 1 + kept_is_odd) >> dropped), exponent + dropped);
}

/* GMP's own conversions truncate. */
static double nearest_magnitude(sx_vm *vm, mpq_srcptr ratio)
{
    int64_t scale = (int64_t)sx_bits(mpq_numref(ratio)) - (int64_t)sx_bits(mpq_denref(ratio));
    if (scale > DBL_MAX_EXP)
        return INFINITY;
    if (scale < LEAST_EXPONENT - 1)
        return 0.0;

    int exponent = (int)scale - GUARDED_BITS;
    sx_scratch *scratch = sx_scratch_for(vm, sx_ratio_bits(ratio));
    mpz_mul_2exp(scratch->integer, mpq_numref(ratio), exponent < 0 ? (mp_bitcnt_t)-exponent : 0);
    mpz_mul_2exp(scratch->spare, mpq_denref(ratio), exponent > 0 ? (mp_bitcnt_t)exponent : 0);
    mpz_tdiv_qr(scratch->integer, scratch->spare, scratch->integer, scratch->spare);
    bool is_inexact = mpz_sgn(scratch->spare) != 0;
    return round_to_double(low_word(scratch->integer) | is_inexact, exponent);
}

static bool fits_double(sx_value integer)
{
    return sx_is(integer, SX_INT) && sx_magnitude(integer.as.integer) <= UINT64_C(1) << DBL_MANT_DIG;
}

double sx_exact_to_double(sx_vm *vm, sx_value exact)
{
    if (sx_is(exact, SX_RATIO)) {
        const sx_ratio *ratio = sx_ratio_of(exact);
        if (fits_double(ratio->numerator) && fits_double(ratio->denominator))
            return (double)ratio->numerator.as.integer / (double)ratio->denominator.as.integer;
    }
    sx_exact_view view;
    mpq_srcptr ratio = sx_view_exact(&view, exact);
    return copysign(nearest_magnitude(vm, ratio), mpq_sgn(ratio));
}
