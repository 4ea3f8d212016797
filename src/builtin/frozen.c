/* The methods of Object that freeze. */
#include "builtin/builtin.h"
#include "object/freeze.h"

static sx_value object_freeze(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_freeze(vm, self);
}

static sx_value object_is_frozen(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_frozen(vm, self));
}

static sx_value object_frozen_copy(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_frozen_copy(vm, self);
}

static sx_value sys_expect_unfrozen(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is_frozen(vm, args[0]) ? sx_throw_frozen(vm, args[0]) : args[0];
}

static const sx_primitive object_primitives[] = {
    {"freeze", object_freeze, "!held:",
     "Makes the receiver read-only, with the Arrays and Dicts that it holds at any depth. Returns it."},
    {"frozen?", object_is_frozen, "held:", "Whether changing the receiver is a ReadOnlyError."},
    {"frozenCopy", object_frozen_copy,
     "held:", "The receiver if it is frozen; else a frozen copy, to the depth that `freeze` reaches."},
};

static const sx_primitive sys_primitives[] = {
    {"expectUnfrozen", sys_expect_unfrozen, "ignored: held value",
     "Returns `value`, or throws a ReadOnlyError if it is frozen."},
};

void sx_install_frozen(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
