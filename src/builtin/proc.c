/* Making and applying Procs, and copying methods. */
#include "builtin/builtin.h"
#include "builtin/relay.h"
#include "object/array.h"

#include <limits.h>

static sx_value global_proc(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *proc = sx_object_new(vm, SX_PROTO(vm, PROC));
    sx_define(vm, proc, SX_NAME(vm, call), args[0]);
    return sx_value_of(proc);
}

static sx_value proc_matches(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, SX_NAME(vm, call), SX_FORWARD, NULL, sx_pass_on);
}

static sx_value call_with_elements(sx_vm *vm, sx_value self, sx_value *args, sx_value elements)
{
    if (!sx_is(elements, SX_ARRAY))
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`apply` needs an Array from `to`, but got %s",
                        sx_describe_kind(elements));
    const sx_array *array = elements.as.array;
    if (array->count > INT_MAX)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "`apply` cannot pass %zu arguments", array->count);
    return sx_send(vm, self, SX_NAME(vm, call), (int)array->count, array->items, sx_pass_on);
}

static sx_value proc_apply(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is(args[0], SX_ARRAY))
        return call_with_elements(vm, self, args, args[0]);
    sx_value type = SX_PROTO_VALUE(vm, ARRAY);
    return sx_send(vm, args[0], sx_intern(vm, "to"), 1, &type, call_with_elements);
}

static sx_value method_clone(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value closure = sx_lookup(vm, self, SX_NAME(vm, closure));
    sx_value copy = sx_clone(vm, self);
    if (!sx_is_bound(closure))
        return copy;
    if (sx_is_thrown(sx_set(vm, copy, SX_NAME(vm, closure), closure)))
        return SX_THROWN;
    sx_protect(vm, sx_object_of(vm, copy), SX_NAME(vm, closure), SX_PROTECT_DELETE);
    return copy;
}

static const sx_primitive global_primitives[] = {
    {"proc", global_proc, "ignored: held body", "Returns a Proc whose call is the body."},
};

static const sx_primitive proc_primitives[] = {
    {"=~", proc_matches, "held: ...", "Sends call, so that a Proc serves as a pattern."},
    {"apply", proc_apply, "held: held arguments", "Sends call with the elements of a collection."},
};

static const sx_primitive method_primitives[] = {
    {"clone", method_clone, "held:", "Returns a clone that has its own closure slot, and so runs."},
};

void sx_install_proc(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, PROC), proc_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, METHOD), method_primitives);
}
