/* Numbers as the keys of a Dict, where only the exact value counts. */
#include "object/arithmetic.h"
#include "object/complex_number.h"
#include "object/exact.h"

static sx_value canonical_float(sx_vm *vm, double real)
{
    if (sx_fits_int(real) && real == floor(real))
        return sx_int(vm, (int64_t)real);
    return sx_float(vm, isnan(real) ? NAN : real);
}

static sx_value canonical_complex(sx_vm *vm, double complex z)
{
    if (isnan(cimag(z)) || isnan(creal(z)))
        return canonical_float(vm, NAN);
    if (cimag(z) == 0)
        return canonical_float(vm, creal(z));
    return sx_complex_new(vm, creal(z) == 0 ? 0.0 : creal(z), cimag(z));
}

static sx_value canonical_exact(sx_vm *vm, sx_value exact)
{
    if (sx_equals_int(sx_number_denominator(vm, exact), 1))
        exact = sx_number_numerator(vm, exact);
    if (sx_is(exact, SX_INT))
        return exact;
    double nearest = sx_exact_to_double(vm, exact);
    if (isfinite(nearest) && sx_number_compare(vm, exact, sx_ratio_from_double(vm, nearest)) == SX_EQUAL)
        return sx_float(vm, nearest);
    return exact;
}

/* The one form of a value: a small integer if it can be, else a float, else the narrowest. */
static sx_value canonical(sx_vm *vm, sx_value number)
{
    switch (sx_kind_of(number)) {
    case SX_INT:
        return number;
    case SX_FLOAT:
        return canonical_float(vm, number.as.real);
    case SX_COMPLEX:
        return canonical_complex(vm, sx_number_to_complex(vm, number));
    default:
        return canonical_exact(vm, number);
    }
}

static bool is_one_word(sx_value number)
{
    return sx_is(number, SX_INT) || sx_is(number, SX_FLOAT);
}

static uint64_t hash_mpz(uint64_t seed, mpz_srcptr integer)
{
    return sx_hash_bytes(seed + (mpz_sgn(integer) < 0), (const char *)mpz_limbs_read(integer),
                         mpz_size(integer) * sizeof(mp_limb_t));
}

uint64_t sx_number_key_hash(sx_vm *vm, sx_value number)
{
    number = canonical(vm, number);
    if (is_one_word(number))
        return sx_hash_word(sx_hash_word((uint64_t)number.as.integer ^ vm->hash_seed));
    if (sx_is(number, SX_COMPLEX)) {
        double complex z = sx_number_to_complex(vm, number);
        return sx_hash_bytes(vm->hash_seed, (const char *)&z, sizeof z);
    }
    sx_exact_view view;
    mpq_srcptr ratio = sx_view_exact(&view, number);
    return hash_mpz(hash_mpz(vm->hash_seed, mpq_numref(ratio)), mpq_denref(ratio));
}

bool sx_number_same_key(sx_vm *vm, sx_value a, sx_value b)
{
    a = canonical(vm, a);
    b = canonical(vm, b);
    if (sx_kind_of(a) != sx_kind_of(b))
        return false;
    return is_one_word(a) ? a.as.integer == b.as.integer : sx_number_compare(vm, a, b) == SX_EQUAL;
}
