#include "object/shadow.h"

#include "object/census.h"
#include "object/slots.h"

/* A guess, and a high one, since its slots may hold anything. */
enum { BYTES_KEPT_BY_SHADOW = 16 << 10 };

sx_object *sx_view_of(sx_vm *vm, sx_value value)
{
    if (!sx_is_immediate(value))
        return value.as.object;
    sx_object *shadow = sx_table_get(&vm->shadows, value.tag);
    return shadow ? shadow : vm->stand_ins[sx_kind_of(value)];
}

sx_object *sx_object_of(sx_vm *vm, sx_value value)
{
    sx_object *view = sx_view_of(vm, value);
    if (!sx_is_stand_in(vm, view))
        return view;
    sx_box *shadow = sx_object_alloc(vm, SX_BOX, view->parent, sizeof *shadow);
    shadow->object.flags = SX_OBJECT_SHADOW;
    shadow->primitive = value;
    if (value.tag & SX_BORN_FROZEN)
        sx_freeze_slots(vm, &shadow->object);
    sx_table_put(&vm->heap, &vm->shadows, value.tag, shadow);
    sx_census_charge(vm, BYTES_KEPT_BY_SHADOW);
    return &shadow->object;
}
