/* Private to the numeric tower: how exact numbers are kept, and how they pass to and from GMP.
 *
 * Numbers live in collected memory, where GMP only reads them. It computes into the runtime's scratch space,
 * and the result is copied out, so nothing needs a finalizer and nothing leaks if an allocation jumps. */
#ifndef SX_OBJECT_EXACT_H
#define SX_OBJECT_EXACT_H

#include "object/error.h"
#include "object/number.h"

#include <gmp.h>

/* In lowest terms, with a positive denominator. Both are integers. */
typedef struct sx_ratio {
    sx_value numerator;
    sx_value denominator;
} sx_ratio;

SX_INLINE const sx_ratio *sx_ratio_of(sx_value ratio)
{
    return ratio.as.pointer;
}

sx_value sx_ratio_new(sx_vm *vm, sx_value numerator, sx_value denominator);

SX_INLINE bool sx_equals_int(sx_value number, int64_t integer)
{
    return sx_is(number, SX_INT) && number.as.integer == integer;
}

SX_INLINE uint64_t sx_magnitude(int64_t integer)
{
    return integer < 0 ? -(uint64_t)integer : (uint64_t)integer;
}

/* The same for any integer, with UINT64_MAX standing for a big one. */
SX_INLINE uint64_t sx_saturated_magnitude(sx_value integer)
{
    return sx_is(integer, SX_INT) ? sx_magnitude(integer.as.integer) : UINT64_MAX;
}

/* ---- Reading. A view is valid while both it and its number are. ---- */

typedef struct sx_integer_view {
    mpz_t integer;
    mp_limb_t limbs[64 / GMP_NUMB_BITS];
} sx_integer_view;

typedef struct sx_exact_view {
    mpq_t ratio;
    sx_integer_view parts[2];
} sx_exact_view;

mpz_srcptr sx_view_integer(sx_integer_view *view, sx_value integer);
mpq_srcptr sx_view_exact(sx_exact_view *view, sx_value exact);

SX_INLINE uint64_t sx_bits(mpz_srcptr integer)
{
    return mpz_sizeinbase(integer, 2);
}

SX_INLINE uint64_t sx_ratio_bits(mpq_srcptr ratio)
{
    return sx_bits(mpq_numref(ratio)) + sx_bits(mpq_denref(ratio));
}

/* ---- Computing ---- */

typedef struct sx_scratch {
    mpz_t integer;
    mpz_t spare;
    mpq_t ratio;
    bool has_grown;
} sx_scratch;

/* The scratch space, whose contents last until the next call, for work on numbers of `bits` in all. GMP
 * aborts if malloc fails, so this first makes sure of the memory, and jumps as an allocation does. */
sx_scratch *sx_scratch_for(sx_vm *vm, uint64_t bits);

/* Throws the ArgError for a result of more than SX_MAX_EXACT_BITS. */
sx_value sx_throw_too_large(sx_vm *vm);

/* Each copies a result out, or throws if it is too large. */
sx_value sx_integer_from_mpz(sx_vm *vm, mpz_srcptr integer);
sx_value sx_ratio_from_mpq(sx_vm *vm, mpq_srcptr ratio);

/* Applies a function of GMP whose result is about as long as both integers together, at most. */
typedef void sx_mpz_operation(mpz_ptr result, mpz_srcptr a, mpz_srcptr b);
sx_value sx_integer_compute(sx_vm *vm, sx_mpz_operation *operation, sx_value a, sx_value b);

/* ---- To and from floats ---- */

/* The rational of the same value as a finite float. */
sx_value sx_ratio_from_double(sx_vm *vm, double finite);

/* The nearest float, with ties to even. */
double sx_exact_to_double(sx_vm *vm, sx_value exact);

#endif
