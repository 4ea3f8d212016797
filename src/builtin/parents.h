/* Reading and editing chains of parents. */
#ifndef SX_BUILTIN_PARENTS_H
#define SX_BUILTIN_PARENTS_H

#include "object/array.h"

/* A new Array of `value`, its parent and so on, up to the first repeat. */
sx_array *sx_hierarchy(sx_vm *vm, sx_value value);

/* A new object with the same parent as `value`. Fill it in, then give it to sx_link_above(). */
sx_object *sx_link_new(sx_vm *vm, sx_value value);

/* Makes `link` the parent of `value`. Returns the link, or SX_THROWN. */
sx_value sx_link_above(sx_vm *vm, sx_value value, sx_object *link);

#endif
