/* The names that an object answers to, and guessing which of them was meant. */
#ifndef SX_MACHINE_SPELLING_H
#define SX_MACHINE_SPELLING_H

#include "object/symbol.h"

/* The module that `importAll` has put behind this level of a hierarchy, or SX_NO_VALUE. */
sx_value sx_module_behind(sx_vm *vm, sx_object *level);

/* Calls `visit` with the name of each slot of `receiver`, inherited or imported, the nearest first. */
typedef void sx_name_visitor(void *context, const sx_symbol *name);
void sx_each_slot_name(sx_vm *vm, sx_value receiver, sx_name_visitor *visit, void *context);

/* The name of a slot of `receiver` that is spelt much like `name`, or NULL. */
const sx_symbol *sx_nearest_slot(sx_vm *vm, sx_value receiver, const sx_symbol *name);

#endif
