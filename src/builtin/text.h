/* The text of values, for primitives that print or join them. */
#ifndef SX_BUILTIN_TEXT_H
#define SX_BUILTIN_TEXT_H

#include "machine/primitive.h"
#include "object/text.h"

/* Adds what `value` answers to `name`, which is `toString`, `pretty` or `stringify`, if that is known without
 * running anything. Otherwise adds nothing and returns false, and the caller must send `name`. */
bool sx_add_plain_text(sx_vm *vm, sx_buffer *buffer, sx_value value, sx_symbol *name);

/* Sends `stringify`, by the shortest way. */
sx_value sx_stringify(sx_vm *vm, sx_value value, sx_next *next);

/* The string that a send of `name` has answered. If it answered anything else, throws and returns NULL. */
sx_string *sx_expect_text(sx_vm *vm, sx_value answer, const char *name);

#endif
