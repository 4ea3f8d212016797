/* Compiling literals. */
#ifndef SX_COMPILE_LITERAL_H
#define SX_COMPILE_LITERAL_H

#include "compile/emitter.h"

/* Whether evaluating the node only makes a number, a string or a symbol. */
bool sx_is_constant(const sx_compiler *compiler, const sx_node *node);

void sx_compile_literal(sx_compiler *compiler, const sx_node *node, sx_register to);

/* The code of a method literal in the current block. */
sx_code *sx_code_of(sx_compiler *compiler, const sx_block *block, sx_role role);

/* Calls a hook of `meta` with the value in `argument`, and with the symbol `name` unless that is NULL. */
void sx_compile_hook(sx_compiler *compiler, sx_value hook, sx_register argument, sx_symbol *name,
                     sx_register to);

/* The value of a literal that RARE_LITERAL evaluates, or SX_THROWN. */
sx_value sx_rare_literal(sx_vm *vm, const sx_node *node);

#endif
