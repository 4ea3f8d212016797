/* Finding the variables that a block's text declares. */
#ifndef SX_COMPILE_LAYOUT_H
#define SX_COMPILE_LAYOUT_H

#include "compile/code.h"

typedef enum {
    SX_DECLARES_NOTHING,
    SX_DECLARES_TAKES, /* `takes '[a, b]`, or the library's `receives` */
    SX_DECLARES_LOCAL, /* `local 'x`, with or without a value */
    SX_DECLARES_THIS,  /* `localize` */
    SX_DECLARES_RETURN /* `escapable` */
} sx_declaration;

/* Which call that edits the scope a statement seems to be. */
sx_declaration sx_declaration_of(sx_vm *vm, const sx_node *statement);

/* Fills in the layout of `code`, and `declared`, unless that has been done. Under --plain it is empty. */
void sx_lay_out(sx_vm *vm, sx_code *code);

/* Whether it had room for all that the block declares. */
bool sx_layout_is_complete(const sx_code *code);

/* How many variables exist before the first statement. */
uint32_t sx_given_variables(const sx_code *code);

#endif
