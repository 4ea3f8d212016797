#include "object/object.h"

#include "object/array.h"
#include "object/dict.h"
#include "object/scope.h"
#include "object/shadow.h"

#include <string.h>

sx_object *sx_parent(sx_vm *vm, sx_object *object)
{
    if (!object->parent)
        object->parent = sx_scope_dynamic(vm, sx_scope_of(object)->caller);
    return object->parent;
}

static sx_object *copy_record(sx_vm *vm, const sx_record *original, sx_object *parent)
{
    sx_record *copy = sx_record_new(vm, original->type, parent);
    memcpy(copy + 1, original + 1, original->type->size - sizeof *copy);
    return &copy->object;
}

/* An object with no slots and a copy of the primitive of `original`. */
static sx_object *copy_primitive(sx_vm *vm, sx_value original, sx_object *parent)
{
    if (sx_is_immediate(sx_unboxed(original))) {
        sx_box *box = sx_object_alloc(vm, SX_BOX, parent, sizeof *box);
        box->primitive = sx_fresh(vm, sx_unboxed(original));
        return &box->object;
    }
    switch (sx_kind_of(original)) {
    case SX_METHOD: {
        sx_method *method = sx_object_alloc(vm, SX_METHOD, parent, sizeof *method);
        method->code = original.as.method->code;
        method->data = original.as.method->data;
        return &method->object;
    }
    case SX_ARRAY:
        return (sx_object *)sx_array_copy(vm, original.as.array, parent);
    case SX_DICT:
        return (sx_object *)sx_dict_copy(vm, original.as.dict, parent);
    case SX_RECORD:
        return copy_record(vm, original.as.pointer, parent);
    default:
        return sx_object_new(vm, parent);
    }
}

sx_value sx_clone(sx_vm *vm, sx_value original)
{
    if (sx_is(original, SX_OBJECT))
        return sx_value_of(sx_object_new(vm, original.as.object));
    return sx_value_of(copy_primitive(vm, original, sx_object_of(vm, original)));
}

sx_value sx_dup(sx_vm *vm, sx_value original)
{
    sx_object *source = sx_view_of(vm, original);
    if (sx_is_stand_in(vm, source))
        return sx_fresh(vm, original);

    sx_object *copy = copy_primitive(vm, original, sx_parent(vm, source));
    sx_keys keys = sx_own_keys(vm, source);
    for (size_t i = 0; i < keys.count; i++) {
        sx_define(vm, copy, keys.names[i], sx_get_own(vm, source, keys.names[i]));
        sx_protect(vm, copy, keys.names[i], sx_protections(vm, source, keys.names[i]));
    }
    return sx_value_of(copy);
}

/* Brent's algorithm: finds the length of the cycle, then where it begins. */
size_t sx_hierarchy_size(sx_vm *vm, sx_object *object)
{
    size_t cycle = 1;
    sx_object *marker = object;
    sx_object *runner = sx_parent(vm, object);
    for (size_t stride = 1; runner != marker; cycle++) {
        if (cycle == stride) {
            marker = runner;
            stride *= 2;
            cycle = 0;
        }
        runner = sx_parent(vm, runner);
    }

    runner = object;
    for (size_t i = 0; i < cycle; i++)
        runner = runner->parent;
    size_t size = cycle;
    for (; runner != object; size++) {
        runner = runner->parent;
        object = object->parent;
    }
    return size;
}

bool sx_is_instance(sx_vm *vm, sx_value value, sx_value type)
{
    if (sx_identical(value, type))
        return true;
    const sx_object *sought = sx_view_of(vm, type);
    sx_object *object = sx_view_of(vm, value);
    const sx_object *marker = object;
    for (size_t steps = 1;; steps++) {
        object = sx_parent(vm, object);
        if (object == sought)
            return true;
        if (object == marker || object->parent == object)
            return false;
        if ((steps & (steps - 1)) == 0)
            marker = object;
    }
}
