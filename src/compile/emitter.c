#include "compile/emitter.h"

#include <string.h>

/* Jumps and registers are 32-bit byte offsets. */
enum { MAX_INSTRUCTIONS = 1 << 24, MAX_FRAME_SIZE = 1 << 30 };

static sx_section *current_section(sx_compiler *compiler)
{
    return compiler->is_cold ? &compiler->cold : &compiler->hot;
}

void sx_emit_named(sx_compiler *compiler, sx_symbol *name, sx_instruction instruction)
{
    sx_heap *heap = &compiler->vm->heap;
    sx_section *section = current_section(compiler);
    if (section->count == MAX_INSTRUCTIONS)
        sx_heap_exhausted(heap);
    section->instructions = sx_grow(heap, section->instructions, section->count, sizeof instruction);
    section->sites = sx_grow(heap, section->sites, section->count, sizeof(sx_site));
    const sx_live *live = compiler->temporaries.live;
    section->instructions[section->count] = instruction;
    section->sites[section->count++] = (sx_site){compiler->block->placement,
                                                 live,
                                                 name,
                                                 compiler->position,
                                                 live ? live->count : 0,
                                                 (uint16_t)compiler->block->defined,
                                                 compiler->block->placement->level};
}

void sx_emit(sx_compiler *compiler, sx_instruction instruction)
{
    sx_emit_named(compiler, NULL, instruction);
}

void sx_emit_move(sx_compiler *compiler, sx_register to, sx_register from)
{
    if (to != from && to != SX_DISCARD)
        sx_emit(compiler, (sx_instruction){SX_OP_MOVE, .a = to, .b = from});
}

void sx_emit_object(sx_compiler *compiler, sx_register to, sx_value object)
{
    sx_emit(compiler, (sx_instruction){SX_OP_CONSTANT, .a = to, .b = sx_kind_of(object),
                                       .k.pointer = object.as.pointer});
}

void sx_emit_jump(sx_compiler *compiler, sx_label target)
{
    sx_emit(compiler, (sx_instruction){SX_OP_JUMP, .b = compiler->block->placement->level, .jump = target});
}

sx_label sx_label_new(sx_compiler *compiler)
{
    compiler->labels =
        sx_grow(&compiler->vm->heap, compiler->labels, (size_t)compiler->label_count, sizeof(int32_t));
    return ++compiler->label_count;
}

void sx_label_place(sx_compiler *compiler, sx_label label)
{
    int32_t index = (int32_t)current_section(compiler)->count;
    compiler->labels[label - 1] = compiler->is_cold ? ~index : index;
}

void sx_begin_cold(sx_compiler *compiler, sx_label start)
{
    compiler->is_cold = true;
    sx_label_place(compiler, start);
}

void sx_end_cold(sx_compiler *compiler, sx_label rejoin)
{
    if (rejoin)
        sx_emit_jump(compiler, rejoin);
    compiler->is_cold = false;
}

sx_register sx_reserve(sx_compiler *compiler, size_t count)
{
    sx_register first = compiler->temporaries.top;
    if (count > (size_t)(MAX_FRAME_SIZE - first) / SX_REGISTER)
        sx_heap_exhausted(&compiler->vm->heap);
    compiler->temporaries.top += (sx_register)count * SX_REGISTER;
    if (compiler->frame_size < compiler->temporaries.top)
        compiler->frame_size = compiler->temporaries.top;
    return first;
}

static void keep(sx_compiler *compiler, sx_register at, bool is_shared)
{
    sx_live *live = sx_new(compiler->vm, sizeof *live);
    const sx_live *next = compiler->temporaries.live;
    *live = (sx_live){at, next ? next->count + 1 : 1, is_shared, next};
    compiler->temporaries.live = live;
}

void sx_keep(sx_compiler *compiler, sx_register at)
{
    if (at != SX_DISCARD)
        keep(compiler, at, false);
}

void sx_keep_shared(sx_compiler *compiler, sx_register at)
{
    keep(compiler, at, true);
}

static void add_guard(sx_compiler *compiler, sx_guard guard)
{
    sx_speculation *speculation = &compiler->speculation;
    guard.at = sx_label_new(compiler);
    sx_label_place(compiler, guard.at);
    speculation->guards =
        sx_grow(&compiler->vm->heap, speculation->guards, speculation->guard_count, sizeof guard);
    speculation->guards[speculation->guard_count++] = guard;
}

void sx_guard_instruction(sx_compiler *compiler, sx_opcode replacement)
{
    add_guard(compiler, (sx_guard){.replacement = replacement});
}

void sx_guard_with(sx_compiler *compiler, sx_label detour)
{
    add_guard(compiler, (sx_guard){.replacement = SX_OP_DETOUR, .detour = detour});
}

sx_label sx_guard_detour(sx_compiler *compiler)
{
    sx_label detour = sx_label_new(compiler);
    sx_guard_with(compiler, detour);
    return detour;
}

sx_label sx_guard_end_of_turn(sx_compiler *compiler)
{
    sx_label detour = sx_label_new(compiler);
    add_guard(compiler, (sx_guard){.replacement = SX_OP_DETOUR, .detour = detour, .may_be_copied = true});
    return detour;
}

void sx_assume(sx_compiler *compiler, sx_assumption assumption)
{
    sx_speculation *speculation = &compiler->speculation;
    assumption.guard = speculation->guard_count - 1;
    speculation->assumptions = sx_grow(&compiler->vm->heap, speculation->assumptions,
                                       speculation->assumption_count, sizeof assumption);
    speculation->assumptions[speculation->assumption_count++] = assumption;
}

void sx_assume_facts(sx_compiler *compiler, unsigned facts)
{
    sx_assume(compiler, (sx_assumption){SX_ASSUME_FACTS, .facts = facts});
}

static int32_t index_of(const sx_compiler *compiler, sx_label label)
{
    int32_t place = compiler->labels[label - 1];
    return place >= 0 ? place : (int32_t)compiler->hot.count + ~place;
}

static int32_t distance_to(const sx_compiler *compiler, sx_label label, uint32_t from)
{
    return label ? (index_of(compiler, label) - (int32_t)from) * (int32_t)sizeof(sx_instruction) : 0;
}

static void *join(sx_compiler *compiler, void *hot, const void *cold, size_t item_size)
{
    if (compiler->cold.count == 0)
        return hot;
    char *all = sx_alloc_items(&compiler->vm->heap, compiler->hot.count + compiler->cold.count, item_size);
    memcpy(all, hot, compiler->hot.count * item_size);
    memcpy(all + compiler->hot.count * item_size, cold, compiler->cold.count * item_size);
    return all;
}

/* Whether it closes scopes by itself and never goes on to the next instruction, so that a copy does as well.
 */
static bool is_final(const sx_instruction *instruction)
{
    sx_opcode op = instruction->op;
    return op == SX_OP_RETURN || op == SX_OP_JUMP || op == SX_OP_LOOP || op == SX_OP_RANGE_NEXT ||
           op == SX_OP_EACH_NEXT;
}

static int32_t level_left_to(const sx_instruction *final)
{
    return final->op == SX_OP_RETURN                            ? 0
           : final->op == SX_OP_JUMP || final->op == SX_OP_LOOP ? final->b
                                                                : final->d;
}

/* Replaces each JUMP or LEAVE that only leads to such an instruction with a copy of it. */
static void thread_jumps(sx_compiler *compiler)
{
    sx_code *code = compiler->code;
    sx_heap *heap = &compiler->vm->heap;
    sx_guard **guards = sx_alloc_items(heap, code->instruction_count, sizeof(sx_guard *));
    for (uint32_t i = 0; i < code->speculation->guard_count; i++)
        guards[code->speculation->guards[i].at] = &code->speculation->guards[i];

    for (uint32_t i = code->cold_start; i-- > 0;) {
        sx_instruction *from = &code->instructions[i];
        if (from->op != SX_OP_JUMP && from->op != SX_OP_LEAVE)
            continue;
        int32_t distance = from->op == SX_OP_JUMP ? from->jump : (int32_t)sizeof *from;
        const sx_instruction *to = from + distance / (int32_t)sizeof *from;
        sx_guard *guard = guards[to - code->instructions];
        if (!is_final(to) || level_left_to(to) > from->b || (guard && (!guard->may_be_copied || guards[i])))
            continue;
        if (guard) {
            guard->copies = sx_grow(heap, guard->copies, guard->copy_count, sizeof(int32_t));
            guard->copies[guard->copy_count++] = (int32_t)i;
            guards[i] = guard;
        }
        *from = *to;
        from->jump += distance;
        from->fail += distance;
        code->sites[i] = *sx_site_of(code, to);
    }
}

void sx_assemble(sx_compiler *compiler)
{
    sx_code *code = compiler->code;
    code->instructions =
        join(compiler, compiler->hot.instructions, compiler->cold.instructions, sizeof(sx_instruction));
    code->sites = join(compiler, compiler->hot.sites, compiler->cold.sites, sizeof(sx_site));
    code->cold_start = compiler->hot.count;
    code->instruction_count = compiler->hot.count + compiler->cold.count;
    for (uint32_t i = 0; i < code->instruction_count; i++) {
        code->instructions[i].jump = distance_to(compiler, code->instructions[i].jump, i);
        code->instructions[i].fail = distance_to(compiler, code->instructions[i].fail, i);
    }

    sx_speculation *speculation = sx_new(compiler->vm, sizeof *speculation);
    *speculation = compiler->speculation;
    for (uint32_t i = 0; i < speculation->guard_count; i++) {
        sx_guard *guard = &speculation->guards[i];
        guard->at = index_of(compiler, guard->at);
        guard->detour = guard->detour ? index_of(compiler, guard->detour) : 0;
    }
    code->speculation = speculation;
    thread_jumps(compiler);
}
