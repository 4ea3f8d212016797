/* The printed forms of strings and symbols, which read back as literals. */
#ifndef SX_OBJECT_QUOTE_H
#define SX_OBJECT_QUOTE_H

#include "object/text.h"

void sx_string_quote(sx_vm *vm, sx_buffer *buffer, sx_string *string);
void sx_symbol_quote(sx_buffer *buffer, const sx_symbol *symbol);

#endif
