/* The state of one compilation: instructions, labels, registers and guards. */
#ifndef SX_COMPILE_EMITTER_H
#define SX_COMPILE_EMITTER_H

#include "compile/speculation.h"

typedef int32_t sx_label; /* 0 for none */

typedef struct sx_section {
    sx_instruction *instructions;
    sx_site *sites;
    uint32_t count;
} sx_section;

/* A block whose statements are being compiled. */
typedef struct sx_open_block {
    sx_placement *placement;
    struct sx_open_block *outer;
    uint32_t defined;
    /* For a block that `return`, `last` or `when` can leave: */
    sx_label exit;
    sx_label next_turn;
    sx_register result;
    int winds; /* the compiler's, at its start */
} sx_open_block;

/* The temporaries in use. Copy it before taking more, and assign it back to release them. */
typedef struct sx_temporaries {
    sx_register top;
    const sx_live *live;
} sx_temporaries;

typedef struct sx_compiler {
    sx_vm *vm;
    sx_code *code;
    sx_section hot;
    sx_section cold;
    bool is_cold;
    bool may_speculate;
    int32_t *labels; /* the index of a hot instruction, or the complement of that of a cold one */
    int32_t label_count;
    sx_speculation speculation;
    sx_open_block *block;
    sx_temporaries temporaries;
    sx_register frame_size;
    uint32_t parameters_needed;
    int nesting; /* of the expression being compiled */
    struct sx_postponed *postponed;
    int winds;            /* how many inlined handlers and thunks are in force */
    sx_position position; /* of the instructions to come */
} sx_compiler;

/* Appends an instruction, whose `jump` and `fail` are labels. The name is for its site. */
void sx_emit_named(sx_compiler *compiler, sx_symbol *name, sx_instruction instruction);
void sx_emit(sx_compiler *compiler, sx_instruction instruction);

void sx_emit_move(sx_compiler *compiler, sx_register to, sx_register from);
void sx_emit_object(sx_compiler *compiler, sx_register to, sx_value object);

/* Jumps to code at the level of the current block, from that or any level inside it. */
void sx_emit_jump(sx_compiler *compiler, sx_label target);

sx_label sx_label_new(sx_compiler *compiler);
void sx_label_place(sx_compiler *compiler, sx_label label);

/* Whether shortcuts may be emitted here. Cold code has none, so it is never compiled twice over. */
SX_INLINE bool sx_speculates(const sx_compiler *compiler)
{
    return compiler->may_speculate && !compiler->is_cold;
}

/* Code between these two goes out of line, starting at `start` and going on at `rejoin`, if any. */
void sx_begin_cold(sx_compiler *compiler, sx_label start);
void sx_end_cold(sx_compiler *compiler, sx_label rejoin);

/* Takes `count` registers and returns the first. */
sx_register sx_reserve(sx_compiler *compiler, size_t count);

/* Notes that a temporary holds a value that later instructions need. */
void sx_keep(sx_compiler *compiler, sx_register at);
void sx_keep_shared(sx_compiler *compiler, sx_register at);

/* Each guards the next instruction. When an assumption fails, it becomes `replacement`, or a DETOUR to the
 * label that is given or returned. */
void sx_guard_instruction(sx_compiler *compiler, sx_opcode replacement);
void sx_guard_with(sx_compiler *compiler, sx_label detour);
sx_label sx_guard_detour(sx_compiler *compiler);

/* The same for an instruction with no other guard, which jumps that lead to it may be replaced with. */
sx_label sx_guard_end_of_turn(sx_compiler *compiler);

/* Each adds to the latest guard. */
void sx_assume(sx_compiler *compiler, sx_assumption assumption);
void sx_assume_facts(sx_compiler *compiler, unsigned facts);

/* Lays the instructions out in the code, and resolves the labels. */
void sx_assemble(sx_compiler *compiler);

#endif
