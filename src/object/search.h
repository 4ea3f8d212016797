/* The search along any chain of parents, scopes and cycles included.
 *
 * A dynamic chain is as long as the calls are deep, so a long search leaves memos of its answer along the
 * way. That makes reading a `$` variable cost amortised constant time. */
#ifndef SX_OBJECT_SEARCH_H
#define SX_OBJECT_SEARCH_H

#include "object/object.h"

/* The value of `name` in the dynamic scope of a call, or SX_NO_VALUE. Unless `cell` is NULL, it receives
 * the slot, if that stays the answer while `dynamic_epoch` lasts; else NULL. */
sx_value sx_search_dynamic(sx_vm *vm, sx_scope *scope, sx_symbol *name, sx_value **cell);

#endif
