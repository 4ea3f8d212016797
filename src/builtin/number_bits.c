/* Number: the methods that only integers have. */
#include "builtin/builtin.h"
#include "object/number.h"

typedef sx_value integer_operation(sx_vm *vm, sx_value a, sx_value b);

static sx_value on_integers(sx_vm *vm, const char *name, integer_operation *operation, sx_value a, sx_value b)
{
    if (sx_is_integer(a) && sx_is_integer(b))
        return operation(vm, a, b);
    return sx_throw(vm, SX_PROTO_ARG_ERROR, "%s needs an integer, not %s", name,
                    sx_describe_kind(sx_is_integer(a) ? b : a));
}

static sx_value number_bit_and(sx_vm *vm, sx_value self, sx_value *args)
{
    return on_integers(vm, "bitAnd", sx_integer_and, self, args[0]);
}

static sx_value number_bit_or(sx_vm *vm, sx_value self, sx_value *args)
{
    return on_integers(vm, "bitOr", sx_integer_or, self, args[0]);
}

static sx_value number_bit_xor(sx_vm *vm, sx_value self, sx_value *args)
{
    return on_integers(vm, "bitXor", sx_integer_xor, self, args[0]);
}

static sx_value number_bit_not(sx_vm *vm, sx_value self, sx_value *args)
{
    return on_integers(vm, "bitNot", sx_integer_xor, self, sx_int(vm, -1));
}

static sx_value number_bit_shift(sx_vm *vm, sx_value self, sx_value *args)
{
    return on_integers(vm, "bitShift", sx_integer_shift, self, args[0]);
}

static sx_value number_gcd(sx_vm *vm, sx_value self, sx_value *args)
{
    return on_integers(vm, "gcd", sx_integer_gcd, self, args[0]);
}

static const sx_primitive integer_primitives[] = {
    {"bitAnd", number_bit_and, "number: number other",
     "The bits set in both integers, in two's complement of unlimited width."},
    {"bitOr", number_bit_or, "number: number other", "The bits set in either integer."},
    {"bitXor", number_bit_xor, "number: number other", "The bits set in just one of the two integers."},
    {"bitNot", number_bit_not, "number", "The integer with every bit flipped, which is `-1 - self`."},
    {"bitShift", number_bit_shift, "number: number places",
     "The floor of the integer times `2 ^ places`, so a positive count shifts left."},
    {"gcd", number_gcd, "number: number other",
     "The greatest common divisor of two integers, which is never negative."},
};

void sx_install_number_bits(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, NUMBER), integer_primitives);
}
