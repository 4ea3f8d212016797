/* The meta object, as the parser sees it. */
#ifndef SX_BUILTIN_META_H
#define SX_BUILTIN_META_H

#include "object/object.h"
#include "syntax/parser.h"

/* The operators in `meta operators` of that scope, or the standard ones if that is not a Dict. Runs no
 * language code, so an entry whose `prec` is a method counts as invalid. */
sx_operator_table sx_operators_of(sx_vm *vm, sx_object *scope);

#endif
