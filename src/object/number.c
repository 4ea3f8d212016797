/* The representations of numbers: making, converting and comparing them. */
#include "object/complex_number.h"
#include "object/exact.h"

#include <math.h>

/* C lays out a complex number as its two parts. Adding them up would spoil infinities and signed zeros. */
typedef union complex_parts {
    double parts[2];
    double complex whole;
} complex_parts;

sx_value sx_complex_new(sx_vm *vm, double real, double imaginary)
{
    complex_parts *z = sx_alloc_bytes(&vm->heap, sizeof *z);
    *z = (complex_parts){{real, imaginary}};
    return sx_immediate(vm, SX_COMPLEX, z);
}

static double complex complex_of(sx_value z)
{
    return ((const complex_parts *)z.as.pointer)->whole;
}

double sx_number_to_double(sx_vm *vm, sx_value number)
{
    switch (sx_kind_of(number)) {
    case SX_INT:
        return (double)number.as.integer;
    case SX_FLOAT:
        return number.as.real;
    case SX_COMPLEX:
        return creal(complex_of(number));
    default:
        return sx_exact_to_double(vm, number);
    }
}

double complex sx_number_to_complex(sx_vm *vm, sx_value number)
{
    if (sx_is(number, SX_COMPLEX))
        return complex_of(number);
    return (complex_parts){{sx_number_to_double(vm, number), 0.0}}.whole;
}

sx_value sx_number_numerator(sx_vm *vm, sx_value exact)
{
    return sx_fresh(vm, sx_is(exact, SX_RATIO) ? sx_ratio_of(exact)->numerator : exact);
}

sx_value sx_number_denominator(sx_vm *vm, sx_value exact)
{
    return sx_is(exact, SX_RATIO) ? sx_fresh(vm, sx_ratio_of(exact)->denominator) : sx_int(vm, 1);
}

int sx_number_sign(sx_value real)
{
    if (sx_is(real, SX_INT))
        return (real.as.integer > 0) - (real.as.integer < 0);
    if (sx_is(real, SX_FLOAT))
        return (real.as.real > 0) - (real.as.real < 0);
    sx_exact_view view;
    mpq_srcptr ratio = sx_view_exact(&view, real);
    return mpq_sgn(ratio);
}

/* ---- Order ---- */

static sx_ordering compare_ints(int64_t a, int64_t b)
{
    return (sx_ordering)((a > b) - (a < b));
}

static sx_ordering compare_doubles(double a, double b)
{
    return isunordered(a, b) ? SX_UNORDERED : (sx_ordering)((a > b) - (a < b));
}

static sx_ordering compare_exact(sx_vm *vm, sx_value a, sx_value b)
{
    sx_exact_view views[2];
    mpq_srcptr x = sx_view_exact(&views[0], a);
    mpq_srcptr y = sx_view_exact(&views[1], b);
    if (sx_is_integer(a) && sx_is_integer(b))
        return compare_ints(mpz_cmp(mpq_numref(x), mpq_numref(y)), 0);
    sx_scratch_for(vm, sx_ratio_bits(x) + sx_ratio_bits(y)); /* GMP multiplies across */
    return compare_ints(mpq_cmp(x, y), 0);
}

sx_ordering sx_number_compare(sx_vm *vm, sx_value a, sx_value b)
{
    if (sx_are_ints(a, b))
        return compare_ints(a.as.integer, b.as.integer);
    switch (sx_wider_kind(a, b)) {
    case SX_FLOAT:
        return compare_doubles(sx_number_to_double(vm, a), sx_number_to_double(vm, b));
    case SX_COMPLEX:
        return sx_number_to_complex(vm, a) == sx_number_to_complex(vm, b) ? SX_EQUAL : SX_UNORDERED;
    default:
        return compare_exact(vm, a, b);
    }
}
