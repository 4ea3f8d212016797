/* The slots of Object and global that make, identify and name objects. */
#include "builtin/builtin.h"

static sx_value object_clone(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clone(vm, self);
}

static sx_value object_dup(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_dup(vm, self);
}

static sx_value object_is(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_instance(vm, self, args[0]));
}

static sx_value take_name(sx_vm *vm, sx_value self, sx_value *args, sx_value text)
{
    return sx_is_thrown(sx_set(vm, self, SX_NAME(vm, to_string), text)) ? SX_THROWN : self;
}

static sx_value object_name_as(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, args[0], SX_NAME(vm, pretty), 0, NULL, take_name);
}

static sx_value global_scope_of(sx_vm *vm, sx_value self, sx_value *args)
{
    return args[2].as.symbol->flags & SX_SYMBOL_DYNAMIC ? args[1] : args[0];
}

static const sx_primitive object_primitives[] = {
    {"clone", object_clone, "held:", "Returns a new object whose parent is the receiver."},
    {"dup", object_dup, "held:", "Returns a new object with the receiver's own slots and parent."},
    {"is?", object_is, "held: held type", "Whether the type is the receiver or one of its ancestors."},
    {"::", object_name_as, "!held: any name",
     "Makes the name the receiver's toString. Returns the receiver."},
};

static const sx_primitive global_primitives[] = {
    {"scopeOf", global_scope_of, "ignored: any lexical, any dynamic, symbol name",
     "Returns the dynamic scope if the name starts with $, and else the lexical one."},
};

void sx_install_object(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
}
