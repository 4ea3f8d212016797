/* Number: the operators, rounding, the parts of a number, and the tests of its representation. */
#include "builtin/builtin.h"
#include "object/complex_number.h"

#include <float.h>
#include <math.h>

/* ---- Operators ---- */

static sx_value number_add(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_add(vm, self, args[0]);
}

static sx_value number_subtract(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_subtract(vm, self, args[0]);
}

static sx_value number_multiply(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_multiply(vm, self, args[0]);
}

static sx_value number_divide(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_divide(vm, self, args[0]);
}

static sx_value number_mod(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_mod(vm, self, args[0]);
}

static sx_value number_div(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_div(vm, self, args[0]);
}

static sx_value number_power(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_power(vm, self, args[0]);
}

static sx_value number_equal(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value other = sx_unboxed(args[0]);
    return sx_bool(vm, sx_is_number(other) && sx_number_compare(vm, self, other) == SX_EQUAL);
}

static sx_value number_less(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is(self, SX_COMPLEX) || sx_is(args[0], SX_COMPLEX))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Complex numbers have no order");
    return sx_bool(vm, sx_number_compare(vm, self, args[0]) == SX_LESS);
}

static sx_value global_negate(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_subtract(vm, sx_int(vm, 0), args[0]);
}

static sx_value global_reciprocal(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_divide(vm, sx_int(vm, 1), args[0]);
}

/* ---- Rounding and parts ---- */

static sx_value number_abs(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_abs(vm, self);
}

static sx_value number_floor(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_floor(vm, self);
}

static sx_value number_ceil(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_ceil(vm, self);
}

static sx_value number_round(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_round(vm, self);
}

static sx_value number_to_float(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is(self, SX_COMPLEX))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "toFloat needs a real number, not a complex one");
    return sx_float(vm, sx_number_to_double(vm, self));
}

static sx_value number_real(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is(self, SX_COMPLEX) ? sx_float(vm, sx_number_to_double(vm, self)) : self;
}

static sx_value number_imag(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is(self, SX_COMPLEX) ? sx_float(vm, cimag(sx_number_to_complex(vm, self))) : sx_int(vm, 0);
}

static sx_value throw_inexact(sx_vm *vm, const char *part, sx_value number)
{
    return sx_throw(vm, SX_PROTO_ARG_ERROR, "Only an exact number has a %s, not %s", part,
                    sx_describe_kind(number));
}

static sx_value number_numerator(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is_exact(self) ? sx_number_numerator(vm, self) : throw_inexact(vm, "numerator", self);
}

static sx_value number_denominator(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is_exact(self) ? sx_number_denominator(vm, self) : throw_inexact(vm, "denominator", self);
}

/* ---- Making complex numbers ---- */

static sx_value number_rect(sx_vm *vm, sx_value self, sx_value *args)
{
    double complex a = sx_number_to_complex(vm, args[0]);
    double complex b = sx_number_to_complex(vm, args[1]);
    /* Adding the zero part of a real `a` would lose the sign of a zero `b`. */
    return sx_complex_new(vm, creal(a) - cimag(b),
                          sx_is(args[0], SX_COMPLEX) ? cimag(a) + creal(b) : creal(b));
}

static sx_value number_polar(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_complex(vm, sx_number_to_complex(vm, args[0]) * cexp(sx_number_to_complex(vm, args[1]) * I));
}

/* ---- Representations ---- */

static sx_value number_is_integer(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_integer(self));
}

static sx_value number_is_basic_int(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is(self, SX_INT));
}

static sx_value number_is_rational(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_exact(self));
}

static sx_value number_is_floating(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is(self, SX_FLOAT));
}

static sx_value number_is_real(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, !sx_is(self, SX_COMPLEX));
}

static sx_value number_is_complex(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is(self, SX_COMPLEX));
}

static const sx_primitive number_primitives[] = {
    {"+", number_add, "number: number addend",
     "The sum, in the wider representation. Integers never overflow."},
    {"-", number_subtract, "number: number subtrahend", "The difference, in the wider representation."},
    {"*", number_multiply, "number: number factor", "The product, in the wider representation."},
    {"/", number_divide, "number: number divisor",
     "The quotient, which is a rational even for two integers. A zero divisor gives `inf`, `ninf` or `nan`."},
    {"mod", number_mod, "number: number divisor",
     "The remainder, which has the sign of the divisor. `nan` if the divisor is zero or either is not "
     "finite."},
    {"div", number_div, "number: number divisor",
     "The floor of the quotient, as an integer. A zero divisor is an ArgError."},
    {"^", number_power, "number: number exponent",
     "The power. An integer exponent keeps an exact base exact; any other gives a float or a complex "
     "number."},
    {"==", number_equal, "number: any other",
     "Whether `other` is a number of the same value. `nan` equals nothing."},
    {"<", number_less, "number: number other",
     "Whether it is less than `other`. Complex numbers have no order."},
    {"abs", number_abs, "number",
     "The magnitude, in the same representation; for a complex number, a float."},
    {"floor", number_floor, "number", "The greatest integer that is not above it."},
    {"ceil", number_ceil, "number", "The least integer that is not below it."},
    {"round", number_round, "number", "The nearest integer. A half goes up, so `-2.5 round` is -2."},
    {"toFloat", number_to_float, "number", "The float nearest to a real number."},
    {"real", number_real, "number", "The real part: a float for a complex number, else the number itself."},
    {"imag", number_imag, "number", "The imaginary part: a float for a complex number, else the integer 0."},
    {"numerator", number_numerator, "number",
     "The numerator of an exact number in lowest terms, with its sign."},
    {"denominator", number_denominator, "number",
     "The denominator of an exact number in lowest terms, which is positive."},
    {"rect", number_rect, "ignored: number real, number imag", "The complex number with these two parts."},
    {"polar", number_polar, "ignored: number radius, number angle",
     "The complex number with this modulus, at this angle in radians."},
    {"isInteger?", number_is_integer, "number", "Whether it is represented as an integer: `4 / 2` is not."},
    {"isBasicInt?", number_is_basic_int, "number",
     "Whether it is an integer that fits in 64 bits with its sign."},
    {"isRational?", number_is_rational, "number", "Whether it is exact: an integer or a rational."},
    {"isFloating?", number_is_floating, "number", "Whether it is represented as a float."},
    {"isReal?", number_is_real, "number", "Whether it has any representation but the complex one."},
    {"isComplex?", number_is_complex, "number",
     "Whether it is represented as a complex number, as `1+0i` is."},
};

static const sx_primitive global_primitives[] = {
    {"-", global_negate, "ignored: number x", "`0 - x`."},
    {"/", global_reciprocal, "ignored: number x", "`1 / x`."},
};

static const struct {
    const char *name;
    double value;
} constants[] = {
    {"pi", M_PI}, {"ee", M_E}, {"inf", INFINITY}, {"ninf", -INFINITY}, {"nan", NAN}, {"epsilon", DBL_EPSILON},
};

void sx_install_number(sx_vm *vm)
{
    sx_object *number = SX_PROTO(vm, NUMBER);
    SX_DEFINE_PRIMITIVES(vm, number, number_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
    for (size_t i = 0; i < SX_COUNT(constants); i++)
        sx_define(vm, number, sx_intern(vm, constants[i].name), sx_float(vm, constants[i].value));
    sx_define(vm, number, sx_intern(vm, "ii"), sx_complex_new(vm, 0, 1));
}
