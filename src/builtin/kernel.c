/* The slots of Kernel that copy and examine any object, without sending it anything. */
#include "builtin/builtin.h"
#include "builtin/parents.h"

static sx_value kernel_clone_object(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clone(vm, args[0]);
}

static sx_value kernel_dup_object(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_dup(vm, args[0]);
}

static sx_value kernel_eq(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_identical(args[0], args[1]));
}

/* An address is even, and the collector moves nothing. Immediates get the odd numbers. */
static sx_value kernel_id(sx_vm *vm, sx_value self, sx_value *args)
{
    uint64_t id = sx_is_immediate(args[0]) ? args[0].tag * 2 + 1 : (uintptr_t)args[0].as.object;
    return sx_int(vm, (int64_t)id);
}

static sx_value kernel_is_evaluating(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is(args[0], SX_METHOD));
}

/* The names of the own slots of these objects, in order, with none twice. */
static sx_value keys_of(sx_vm *vm, const sx_value *objects, size_t count)
{
    sx_array *names = sx_array_new(vm, 0);
    sx_table seen = {0};
    for (size_t i = 0; i < count; i++) {
        sx_keys keys = sx_own_keys(vm, sx_view_of(vm, objects[i]));
        for (size_t k = 0; k < keys.count; k++) {
            sx_symbol *name = keys.names[k];
            if (sx_table_get(&seen, (uintptr_t)name))
                continue;
            sx_table_put(&vm->heap, &seen, (uintptr_t)name, name);
            sx_array_push(vm, names, sx_symbol_value(vm, name));
        }
    }
    return sx_array_value(names);
}

static sx_value kernel_direct_keys(sx_vm *vm, sx_value self, sx_value *args)
{
    return keys_of(vm, args, 1);
}

static sx_value kernel_keys(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_array *hierarchy = sx_hierarchy(vm, args[0]);
    return keys_of(vm, hierarchy->items, hierarchy->count);
}

static const sx_primitive kernel_primitives[] = {
    {"cloneObject", kernel_clone_object, "ignored: held object",
     "Returns a new object with that one as its parent, and a copy of its primitive."},
    {"dupObject", kernel_dup_object, "ignored: held object",
     "Returns a new object with the same own slots, protections, parent and primitive."},
    {"eq", kernel_eq, "ignored: held left, held right", "Whether the two are the very same object."},
    {"id", kernel_id, "ignored: held object", "Returns an integer that no other live object has."},
    {"evaluating?", kernel_is_evaluating, "ignored: held object", "Whether the object has a method's code."},
    {"directKeys", kernel_direct_keys, "ignored: held object",
     "Returns an Array of the names of the object's own slots."},
    {"keys", kernel_keys, "ignored: held object",
     "Returns an Array of the names of the object's slots, inherited ones included."},
};

void sx_install_kernel(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, KERNEL), kernel_primitives);
}
