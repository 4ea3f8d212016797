/* Number: the square root, and the exponential, circular and hyperbolic functions. */
#include "builtin/builtin.h"
#include "object/complex_number.h"

#include <math.h>

/* A method's data. A real number outside the bounds is taken as a complex one. */
typedef struct function {
    sx_primitive primitive;
    double (*of_real)(double);
    double complex (*of_complex)(double complex);
    double least;
    double greatest;
} function;

static sx_value apply(sx_vm *vm, sx_value self, sx_value *args)
{
    const function *f = sx_primitive_data(vm);
    double x = sx_number_to_double(vm, self);
    if (sx_is(self, SX_COMPLEX) || x < f->least || x > f->greatest)
        return sx_complex(vm, f->of_complex(sx_number_to_complex(vm, self)));
    return sx_float(vm, f->of_real(x));
}

static sx_value reciprocal_of(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_number_divide(vm, sx_int(vm, 1), apply(vm, self, args));
}

static sx_value of_reciprocal(sx_vm *vm, sx_value self, sx_value *args)
{
    return apply(vm, sx_number_divide(vm, sx_int(vm, 1), self), args);
}

#define ALL_REALS -INFINITY, INFINITY

static const function functions[] = {
    {{"sqrt", apply, "number", "The square root; complex for a negative number."}, sqrt, csqrt, 0, INFINITY},
    {{"exp", apply, "number", "`Number ee` to this power."}, exp, cexp, ALL_REALS},
    {{"log", apply, "number", "The natural logarithm; complex below 0."}, log, clog, 0, INFINITY},

    {{"sin", apply, "number", "The sine of an angle in radians."}, sin, csin, ALL_REALS},
    {{"cos", apply, "number", "The cosine of an angle in radians."}, cos, ccos, ALL_REALS},
    {{"tan", apply, "number", "The tangent of an angle in radians."}, tan, ctan, ALL_REALS},
    {{"csc", reciprocal_of, "number", "The cosecant: `1 / self sin`."}, sin, csin, ALL_REALS},
    {{"sec", reciprocal_of, "number", "The secant: `1 / self cos`."}, cos, ccos, ALL_REALS},
    {{"cot", reciprocal_of, "number", "The cotangent: `1 / self tan`."}, tan, ctan, ALL_REALS},

    {{"asin", apply, "number", "The inverse sine; complex outside -1 to 1."}, asin, casin, -1, 1},
    {{"acos", apply, "number", "The inverse cosine; complex outside -1 to 1."}, acos, cacos, -1, 1},
    {{"atan", apply, "number", "The inverse tangent, in radians."}, atan, catan, ALL_REALS},
    {{"acsc", of_reciprocal, "number", "The inverse cosecant: `(1 / self) asin`."}, asin, casin, -1, 1},
    {{"asec", of_reciprocal, "number", "The inverse secant: `(1 / self) acos`."}, acos, cacos, -1, 1},
    {{"acot", of_reciprocal, "number", "The inverse cotangent: `(1 / self) atan`."}, atan, catan, ALL_REALS},

    {{"sinh", apply, "number", "The hyperbolic sine."}, sinh, csinh, ALL_REALS},
    {{"cosh", apply, "number", "The hyperbolic cosine."}, cosh, ccosh, ALL_REALS},
    {{"tanh", apply, "number", "The hyperbolic tangent."}, tanh, ctanh, ALL_REALS},
    {{"csch", reciprocal_of, "number", "The hyperbolic cosecant: `1 / self sinh`."}, sinh, csinh, ALL_REALS},
    {{"sech", reciprocal_of, "number", "The hyperbolic secant: `1 / self cosh`."}, cosh, ccosh, ALL_REALS},
    {{"coth", reciprocal_of, "number", "The hyperbolic cotangent: `1 / self tanh`."}, tanh, ctanh, ALL_REALS},

    {{"asinh", apply, "number", "The inverse of `sinh`."}, asinh, casinh, ALL_REALS},
    {{"acosh", apply, "number", "The inverse of `cosh`; complex below 1."}, acosh, cacosh, 1, INFINITY},
    {{"atanh", apply, "number", "The inverse of `tanh`; `nan` outside -1 to 1."}, atanh, catanh, ALL_REALS},
    {{"acsch", of_reciprocal, "number", "The inverse of `csch`: `(1 / self) asinh`."},
     asinh,
     casinh,
     ALL_REALS},
    {{"asech", of_reciprocal, "number", "The inverse of `sech`: `(1 / self) acosh`."},
     acosh,
     cacosh,
     1,
     INFINITY},
    {{"acoth", of_reciprocal, "number", "The inverse of `coth`: `(1 / self) atanh`."},
     atanh,
     catanh,
     ALL_REALS},
};

void sx_install_number_functions(sx_vm *vm)
{
    for (const function *f = functions; f < functions + SX_COUNT(functions); f++) {
        sx_value method = sx_primitive_new(vm, &f->primitive, (void *)f);
        sx_define(vm, SX_PROTO(vm, NUMBER), sx_intern(vm, f->primitive.name), method);
    }
}
