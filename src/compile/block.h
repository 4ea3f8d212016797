/* Compiling the statements of a block, as a method of its own or inlined in another. */
#ifndef SX_COMPILE_BLOCK_H
#define SX_COMPILE_BLOCK_H

#include "compile/expression.h"

/* Makes `block` the current one, for the code in `placement`. Its arguments must be the registers that were
 * reserved last; its variables are reserved here. */
void sx_enter_block(sx_compiler *compiler, sx_open_block *block, sx_placement placement);

/* Its scope stays open until an instruction that leaves. */
void sx_exit_block(sx_compiler *compiler);

/* The statements of the current block, but for the first `skipped`. */
void sx_compile_body(sx_compiler *compiler, size_t skipped, sx_destination destination);

/* All three, for a literal in the current block. */
void sx_inline_block(sx_compiler *compiler, const sx_block *literal, sx_placement placement, sx_register to);

/* Closes the scopes of the blocks that have been inlined in the current one. */
void sx_emit_leave(sx_compiler *compiler);

/* Runs the block, and jumps to `target` if the truth of its result is `truth`. */
void sx_branch_on_block(sx_compiler *compiler, const sx_block *literal, sx_placement placement, bool truth,
                        sx_label target);

/* Emits, out of line, the code for a test that cannot decide: it sends `toBool`, then goes on from here. */
void sx_compile_odd_test(sx_compiler *compiler, const sx_destination *test);

/* Emits, out of line, a LANDING for `result` that goes on at `target`, and returns its label. */
sx_label sx_compile_landing(sx_compiler *compiler, sx_register result, sx_label target);

#endif
