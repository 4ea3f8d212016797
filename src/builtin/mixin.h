/* Seeing through the methods that a mixin injects. */
#ifndef SX_BUILTIN_MIXIN_H
#define SX_BUILTIN_MIXIN_H

#include "object/object.h"

/* The mixin's current slot if `method` is an injected one, and else `method`; or SX_NO_VALUE. */
sx_value sx_mixin_resolve(sx_vm *vm, sx_value method);

#endif
