/* The fields of a Cons are slots with generated names, so that they are inherited and frozen as slots are. */
#include "builtin/cons.h"

#include "builtin/builtin.h"
#include "builtin/library.h"
#include "object/dict.h"
#include "object/freeze.h"

enum { FIELD_COUNT = 2 };

typedef struct entry_cons {
    sx_record record;
    sx_dict *dict;
    sx_value key;
} entry_cons;

static const sx_record_type entry_type = {"Cons", sizeof(entry_cons)};

/* A Cons of `size` bytes, followed by its fields. */
SX_INLINE sx_object *cons_new(sx_vm *vm, sx_kind kind, size_t size, sx_value car, sx_value cdr)
{
    sx_object *cons = sx_object_alloc(vm, kind, SX_PROTO(vm, CONS), size + FIELD_COUNT * sizeof(sx_value));
    cons->shape = vm->library->cons_shape;
    cons->slots = (sx_value *)((char *)cons + size);
    cons->capacity = FIELD_COUNT;
    cons->slots[0] = car;
    cons->slots[1] = cdr;
    return cons;
}

sx_value sx_entry_cons(sx_vm *vm, sx_dict *dict, sx_value key, sx_value value)
{
    entry_cons *entry = (entry_cons *)cons_new(vm, SX_RECORD, sizeof *entry, key, value);
    entry->record.type = &entry_type;
    entry->dict = dict;
    entry->key = key;
    return sx_value_of(&entry->record.object);
}

static sx_value global_cons(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_value_of(cons_new(vm, SX_OBJECT, sizeof(sx_object), args[0], args[1]));
}

SX_INLINE sx_value field(sx_vm *vm, sx_value self, size_t index, sx_symbol *name)
{
    if (sx_is_object(self) && self.as.object->shape == vm->library->cons_shape)
        return self.as.object->slots[index];
    sx_value value = sx_lookup(vm, self, name);
    return sx_is_bound(value) ? value : sx_nil(vm);
}

static sx_value cons_car(sx_vm *vm, sx_value self, sx_value *args)
{
    return field(vm, self, 0, SX_NAME(vm, car_field));
}

static sx_value cons_cdr(sx_vm *vm, sx_value self, sx_value *args)
{
    return field(vm, self, 1, SX_NAME(vm, cdr_field));
}

static sx_value cons_set_car(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_is_frozen(vm, self) ? sx_throw_frozen(vm, self)
                                  : sx_set(vm, self, SX_NAME(vm, car_field), args[0]);
}

static sx_value cons_set_cdr(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is_frozen(vm, self))
        return sx_throw_frozen(vm, self);
    const entry_cons *entry = sx_as_record(self, &entry_type);
    if (entry && sx_is_thrown(sx_dict_put(vm, entry->dict, entry->key, args[0])))
        return SX_THROWN;
    return sx_set(vm, self, SX_NAME(vm, cdr_field), args[0]);
}

static const sx_primitive cons_primitives[] = {
    {"car", cons_car, "held:", "The first field, held."},
    {"cdr", cons_cdr, "held:", "The second field, held."},
    {"car=", cons_set_car, "!held: held value", "Stores `value` in the first field, and returns it."},
    {"cdr=", cons_set_cdr, "!held: held value",
     "Stores `value` in the second field, and returns it. For an entry of a Dict, also in the Dict."},
};

static const sx_primitive global_primitives[] = {
    {"cons", global_cons, "ignored: held car, held cdr", "A new Cons of these two fields."},
};

void sx_install_cons(sx_vm *vm)
{
    sx_object *model = sx_object_new(vm, SX_PROTO(vm, CONS));
    sx_define(vm, model, SX_NAME(vm, car_field), sx_nil(vm));
    sx_define(vm, model, SX_NAME(vm, cdr_field), sx_nil(vm));
    vm->library->cons_shape = model->shape;

    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, CONS), cons_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
}
