/* Shadows: the objects that hold the slots and the parent of the few immediates that have their own.
 *
 * `vm->shadows` finds one by the immediate's tag. A lookup need not ask it unless some shadow has had the
 * name, or another parent. */
#ifndef SX_OBJECT_SHADOW_H
#define SX_OBJECT_SHADOW_H

#include "object/object.h"
#include "object/symbol.h"

/* Whether every immediate finds `name` where the stand-in of its kind does. */
SX_INLINE bool sx_stand_ins_serve(const sx_vm *vm, const sx_symbol *name)
{
    return !(name->flags & SX_SYMBOL_ON_SHADOW) && !vm->shadow_reparented;
}

SX_INLINE bool sx_is_stand_in(const sx_vm *vm, const sx_object *object)
{
    return object->shape == vm->stand_ins[SX_INT]->shape;
}

/* The object from which to search for `name`. */
SX_INLINE sx_object *sx_start_of(sx_vm *vm, sx_value receiver, const sx_symbol *name)
{
    if (!sx_is_immediate(receiver))
        return receiver.as.object;
    return sx_stand_ins_serve(vm, name) ? vm->stand_ins[sx_kind_of(receiver)] : sx_view_of(vm, receiver);
}

#endif
