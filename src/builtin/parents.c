/* The object Parents. */
#include "builtin/parents.h"

#include "builtin/builtin.h"

sx_array *sx_hierarchy(sx_vm *vm, sx_value value)
{
    sx_object *object = sx_view_of(vm, value);
    size_t size = sx_hierarchy_size(vm, object);
    sx_array *hierarchy = sx_array_new(vm, size);
    sx_array_push(vm, hierarchy, value);
    while (hierarchy->count < size) {
        object = sx_parent(vm, object);
        sx_array_push(vm, hierarchy, sx_value_of(object));
    }
    return hierarchy;
}

sx_object *sx_link_new(sx_vm *vm, sx_value value)
{
    return sx_object_new(vm, sx_parent(vm, sx_view_of(vm, value)));
}

sx_value sx_link_above(sx_vm *vm, sx_value value, sx_object *link)
{
    return sx_set(vm, value, SX_NAME(vm, parent), sx_value_of(link));
}

static sx_value sys_splice(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_link_above(vm, args[0], sx_link_new(vm, args[0]));
}

static sx_value parents_hierarchy(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_array_value(sx_hierarchy(vm, args[0]));
}

static sx_value parents_is_instance(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_instance(vm, args[0], args[1]));
}

static sx_value parents_origin(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *start = sx_view_of(vm, args[0]);
    sx_object *origin = sx_origin(vm, start, args[1].as.symbol);
    if (!origin)
        return sx_throw_slot_error(vm, args[0], args[1]);
    return origin == start ? args[0] : sx_value_of(origin);
}

/* ---- Calling the method that one overrides ---- */

typedef struct super_call {
    sx_value method;
    sx_value receiver;
} super_call;

static sx_value call_above(sx_vm *vm, sx_value self, sx_value *args)
{
    const super_call *call = sx_primitive_data(vm);
    return sx_call(vm, call->method, call->receiver, SX_FORWARD, NULL, NULL);
}

static const sx_primitive call_above_primitive = {"call", call_above, "ignored: ...",
                                                  "Runs the overridden slot on the same receiver."};

static sx_value bind_to_callers_self(sx_vm *vm, sx_value self, sx_value *args, sx_value method)
{
    sx_value receiver = sx_caller_self(vm);
    super_call *call = sx_new(vm, sizeof *call);
    *call = (super_call){method, sx_is_bound(receiver) ? receiver : sx_nil(vm)};
    sx_object *proc = sx_object_new(vm, SX_PROTO(vm, PROC));
    sx_define(vm, proc, SX_NAME(vm, call), sx_primitive_new(vm, &call_above_primitive, call));
    return sx_value_of(proc);
}

static sx_value parents_above(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *origin = sx_origin(vm, sx_view_of(vm, args[0]), args[1].as.symbol);
    if (!origin)
        return sx_throw_slot_error(vm, args[0], args[1]);
    return sx_retrieve(vm, sx_value_of(sx_parent(vm, origin)), args[1].as.symbol, bind_to_callers_self);
}

static const sx_primitive parents_primitives[] = {
    {"hierarchy", parents_hierarchy, "ignored: held object",
     "Returns an Array of the object, its parent and so on, up to the first repeat."},
    {"isInstance?", parents_is_instance, "ignored: held object, held type",
     "Whether the type is the object or one of its ancestors."},
    {"origin", parents_origin, "ignored: held object, symbol name",
     "Returns the first object in the hierarchy that has its own slot of that name."},
    {"above", parents_above, "ignored: held object, symbol name",
     "Returns a Proc that runs, on the caller's self, the slot that the object's one overrides."},
};

static const sx_primitive sys_primitives[] = {
    {"splice", sys_splice, "!ignored: held object",
     "Puts a new object between the object and its parent, and returns it."},
};

void sx_install_parents(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, PARENTS), parents_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
