/* The primitives under the module `errors`. */
#include "builtin/builtin.h"
#include "object/freeze.h"

static sx_value sys_error_value(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value error = sx_frozen_copy(vm, args[0]);
    sx_object_of(vm, error)->flags |= SX_OBJECT_ERROR_VALUE;
    return error;
}

static sx_value sys_is_error_value(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_error_value(args[0]));
}

static sx_value sys_halt_on_error(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is_error_value(args[0]) ? sx_halt_on(vm, args[0]) : args[0];
}

static sx_value halt(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is_error_value(self) ? sx_halt_on(vm, self) : sx_throw_slot_error(vm, self, args[0]);
}

static const sx_primitive sys_primitives[] = {
    {"errorValue", sys_error_value, "ignored: held model",
     "A frozen copy of the model that the library takes for an error value."},
    {"errorValue?", sys_is_error_value, "ignored: held value", "Whether `errorValue` made it."},
    {"haltOnError", sys_halt_on_error, "ignored: held value",
     "Returns the value, unless it is an error value."},
    {"halt", halt, "held: symbol name", "Stands in for every slot that an error value lacks, and halts."},
};

void sx_install_error_value(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
