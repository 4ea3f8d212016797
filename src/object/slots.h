/* An object's own slots, `parent` and a scope's variables among them. Nothing here runs language code. */
#ifndef SX_OBJECT_SLOTS_H
#define SX_OBJECT_SLOTS_H

#include "object/object.h"

enum { SX_PROTECT_ASSIGN = 1 << 0, SX_PROTECT_DELETE = 1 << 1, SX_PROTECT_BOTH = 3 };

/* The slot's value, or SX_NO_VALUE. */
sx_value sx_get_own(sx_vm *vm, sx_object *object, sx_symbol *name);

/* As `:=`. Returns `value`, or SX_THROWN if the slot is protected or the object frozen. */
sx_value sx_set(sx_vm *vm, sx_value target, sx_symbol *name, sx_value value);

/* Sets the slot whatever its protection. */
void sx_define(sx_vm *vm, sx_object *object, sx_symbol *name, sx_value value);

/* Returns Nil, also if there is no such slot, or SX_THROWN. */
sx_value sx_delete(sx_vm *vm, sx_value target, sx_symbol *name);

/* Adds protections to an own slot. False if there is no such slot. */
bool sx_protect(sx_vm *vm, sx_object *object, sx_symbol *name, unsigned protections);
unsigned sx_protections(sx_vm *vm, sx_object *object, sx_symbol *name);

typedef struct sx_keys {
    sx_symbol **names;
    size_t count;
} sx_keys;

/* The names of the own slots, in the order in which they were made. */
sx_keys sx_own_keys(sx_vm *vm, sx_object *object);

/* Sets SX_OBJECT_FROZEN, after which sx_set() and sx_delete() refuse. Does not reach into elements. */
void sx_freeze_slots(sx_vm *vm, sx_object *object);

#endif
