/* The ways from any real number down to an integer. */
#include "object/arithmetic.h"
#include "object/exact.h"

static sx_value floor_quotient(sx_vm *vm, sx_value a, sx_value b)
{
    if (sx_are_ints(a, b) && b.as.integer != -1)
        return sx_int(vm, sx_floor_div(a.as.integer, b.as.integer));
    return sx_integer_compute(vm, mpz_fdiv_q, a, b);
}

static sx_value throw_no_integer(sx_vm *vm, sx_value number)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_number_format(vm, &text, number);
    return sx_throw(vm, SX_PROTO_ARG_ERROR, "Expected a finite real number, not %s", sx_buffer_text(&text));
}

/* `to_whole` does the rounding. */
static sx_value round_inexact(sx_vm *vm, sx_value number, double (*to_whole)(double))
{
    if (!sx_is(number, SX_FLOAT) || !isfinite(number.as.real))
        return throw_no_integer(vm, number);
    double whole = to_whole(number.as.real);
    if (sx_fits_int(whole))
        return sx_int(vm, (int64_t)whole);
    return sx_number_numerator(vm, sx_ratio_from_double(vm, whole));
}

sx_value sx_number_floor(sx_vm *vm, sx_value number)
{
    if (sx_is_integer(number))
        return sx_fresh(vm, number);
    if (!sx_is(number, SX_RATIO))
        return round_inexact(vm, number, floor);
    return floor_quotient(vm, sx_ratio_of(number)->numerator, sx_ratio_of(number)->denominator);
}

sx_value sx_number_ceil(sx_vm *vm, sx_value number)
{
    if (!sx_is_exact(number))
        return round_inexact(vm, number, ceil);
    bool is_whole = sx_equals_int(sx_number_denominator(vm, number), 1);
    return sx_number_add(vm, sx_number_floor(vm, number), sx_int(vm, !is_whole));
}

/* Adding 0.5 first would round twice. */
static double round_half_up(double real)
{
    double below = floor(real);
    return real - below >= 0.5 ? below + 1 : below;
}

sx_value sx_number_round(sx_vm *vm, sx_value number)
{
    if (sx_is_integer(number))
        return sx_fresh(vm, number);
    if (!sx_is(number, SX_RATIO))
        return round_inexact(vm, number, round_half_up);

    /* No step here is larger than the ratio's own parts, so none can throw. */
    const sx_ratio *ratio = sx_ratio_of(number);
    sx_value from_below = sx_number_mod(vm, ratio->numerator, ratio->denominator);
    sx_value to_above = sx_number_subtract(vm, ratio->denominator, from_below);
    bool goes_up = sx_number_compare(vm, from_below, to_above) != SX_LESS;
    return sx_number_add(vm, sx_number_floor(vm, number), sx_int(vm, goes_up));
}

/* The exact value of an operand that has been widened to a float. */
static sx_value exact_operand(sx_vm *vm, sx_value number)
{
    if (sx_is(number, SX_COMPLEX))
        return throw_no_integer(vm, number);
    double real = sx_number_to_double(vm, number);
    return isfinite(real) ? sx_ratio_from_double(vm, real) : throw_no_integer(vm, sx_float(vm, real));
}

sx_value sx_number_div(sx_vm *vm, sx_value a, sx_value b)
{
    if (!sx_is_exact(a) || !sx_is_exact(b)) {
        a = exact_operand(vm, a);
        b = sx_is_thrown(a) ? SX_THROWN : exact_operand(vm, b);
        if (sx_is_thrown(b))
            return SX_THROWN;
    }
    if (sx_number_sign(b) == 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot divide by zero with div");
    if (sx_is_integer(a) && sx_is_integer(b))
        return floor_quotient(vm, a, b);
    sx_value quotient = sx_number_divide(vm, a, b);
    return sx_is_thrown(quotient) ? SX_THROWN : sx_number_floor(vm, quotient);
}
