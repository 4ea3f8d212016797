/* What the libFuzzer targets share. */
#ifndef SX_FUZZ_TARGET_H
#define SX_FUZZ_TARGET_H

#include "base/memory.h"
#include "syntax/tree.h"

/* Each target defines this, and aborts on a finding. */
void fuzz_input(sx_heap *heap, sx_text input);

/* Passes a tree through everything that reads one. */
void fuzz_tree(sx_heap *heap, const sx_block *program);

#endif
