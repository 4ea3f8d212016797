/* What the libFuzzer targets share. */
#ifndef SX_FUZZ_TARGET_H
#define SX_FUZZ_TARGET_H

#include "base/memory.h"
#include "syntax/tree.h"

/* Each target defines this, and aborts on a finding. */
void fuzz_input(sx_heap *heap, sx_text input);

/* Passes a tree through everything that reads one. */
void fuzz_tree(sx_heap *heap, const sx_block *program);

/* Compiles every block of a tree, and runs it for a moment. */
void fuzz_program(const sx_block *tree);

/* Ends that run. The linker sends here an interrupt, and every call that allowed-calls does not list. */
_Noreturn void fuzz_give_up(void);

#endif
