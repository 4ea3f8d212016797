/* Arithmetic on machine numbers, shared by the numeric tower and the dispatch loop. */
#ifndef SX_OBJECT_ARITHMETIC_H
#define SX_OBJECT_ARITHMETIC_H

#include "base/compiler.h"

#include <math.h>

/* The remainder with the sign of `y`, which is not 0. */
static inline int64_t sx_floor_mod(int64_t x, int64_t y)
{
    if (SX_UNLIKELY(y == -1)) /* INT64_MIN % -1 traps */
        return 0;
    int64_t rest = x % y;
    return rest != 0 && (rest ^ y) < 0 ? rest + y : rest;
}

/* The floor of x / y. `y` is not 0, and not -1 if `x` is INT64_MIN. */
static inline int64_t sx_floor_div(int64_t x, int64_t y)
{
    return x / y - (x % y != 0 && (x ^ y) < 0);
}

static inline uint64_t sx_word_gcd(uint64_t x, uint64_t y)
{
    while (y != 0) {
        uint64_t rest = x % y;
        x = y;
        y = rest;
    }
    return x;
}

/* Whether converting it to an int64_t is defined. */
static inline bool sx_fits_int(double real)
{
    return real >= (double)INT64_MIN && real < -(double)INT64_MIN;
}

/* The remainder with the sign of `y`; nan if `y` is zero or either is not finite. */
static inline double sx_float_mod(double x, double y)
{
    if (SX_UNLIKELY(isinf(y)))
        return NAN;
    double rest = fmod(x, y);
    if (rest == 0)
        return 0.0;
    return (rest < 0) != (y < 0) ? rest + y : rest;
}

/* `base` is not negative. */
static inline double sx_float_power(double base, double exponent)
{
    return pow(base, exponent);
}

#endif
