/* A short text for any value, made without running anything, in time that the limit bounds. */
#ifndef SX_OBJECT_BRIEF_H
#define SX_OBJECT_BRIEF_H

#include "object/text.h"

/* Adds about `limit` bytes at most, with `...` for what is left out. Returns whether nothing was. */
bool sx_add_brief(sx_vm *vm, sx_buffer *buffer, sx_value value, size_t limit);

/* The string, or its start up to the last character that ends within `limit` bytes. */
sx_string *sx_string_start(sx_vm *vm, sx_string *string, size_t limit);

#endif
