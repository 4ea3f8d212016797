/* Compiling one method, or one top-level statement. */
#include "compile/block.h"
#include "compile/disassemble.h"
#include "compile/layout.h"
#include "compile/pattern.h"

/* Whether a loop is written in the node itself, outside any method literal. */
static bool mentions_loop(const sx_node *node)
{
    for (size_t i = 0; node->kind == SX_NODE_CHAIN && i < node->as.chain.count; i++) {
        const sx_step *step = &node->as.chain.steps[i];
        if (sx_block_sent(step, "do") || sx_block_sent(step, "visit") || sx_block_sent(step, "loop") ||
            sx_block_sent(step, "loop*"))
            return true;
        if (step->arguments.count == 1 && mentions_loop(sx_argument(step, 0)))
            return true;
    }
    return false;
}

/* A top-level statement runs once, so shortcuts pay only if it loops. */
static bool deserves_shortcuts(const sx_vm *vm, const sx_code *code)
{
    return !vm->is_plain &&
           (code->role != SX_ROLE_STATEMENT || mentions_loop(code->block->statements.items[0]));
}

static void emit_prologue(sx_compiler *compiler)
{
    const sx_code *code = compiler->code;
    sx_emit(compiler, (sx_instruction){SX_OP_LANDING, .a = SX_DISCARD});
    if (code->role == SX_ROLE_STATEMENT)
        sx_emit(compiler, (sx_instruction){.op = SX_OP_ENTER_ROOT});
    else if (code->role != SX_ROLE_SHIM && (compiler->vm->is_plain || sx_given_variables(code) > 0))
        sx_emit(compiler, (sx_instruction){SX_OP_REALIZE, .a = SX_DISCARD});
    compiler->block->defined = sx_given_variables(code);
}

static void emit_method(sx_compiler *compiler, uint32_t parameter_count)
{
    sx_code *code = compiler->code;
    sx_open_block block = {0};
    sx_reserve(compiler, SX_ARGUMENTS / SX_REGISTER + parameter_count);
    sx_enter_block(
        compiler, &block,
        (sx_placement){.code = code, .argument_count = (uint16_t)parameter_count, .self = SX_SELF});
    emit_prologue(compiler);

    /* A shim answers what its last hook does. */
    sx_register result = code->role == SX_ROLE_SHIM ? SX_DISCARD : sx_reserve(compiler, 1);
    if (code->role == SX_ROLE_STATEMENT && !code->unit->is_last)
        sx_emit_object(compiler, result, sx_nil(compiler->vm));
    if (code->role != SX_ROLE_SHIM)
        sx_compile_body(compiler, 0, sx_into(result));
    sx_emit(compiler, (sx_instruction){SX_OP_RETURN, .b = result});
    sx_compile_postponed(compiler);
}

void sx_compile(sx_vm *vm, sx_code *code)
{
    /* Run on its own, the block of a starred loop is not under the layer that its inlined form is. */
    if (code->outer && code->outer->role == SX_ROLE_LAYER)
        sx_layout_note(vm, &code->layout, SX_LAYOUT_LEXICAL_REPARENTED);

    /* The variables follow the parameters, whose number is known only after a first attempt. */
    sx_compiler compiler = {0};
    uint32_t parameter_count = 0;
    do {
        parameter_count = compiler.parameters_needed;
        compiler = (sx_compiler){.vm = vm,
                                 .code = code,
                                 .may_speculate = deserves_shortcuts(vm, code),
                                 .position = code->block->position};
        emit_method(&compiler, parameter_count);
    } while (compiler.parameters_needed > parameter_count);

    sx_assemble(&compiler);
    sx_speculation_begin(vm, code);
    code->start = code->instructions + 1;
    code->parameter_count = (int32_t)parameter_count;
    code->frame_size = (uint32_t)compiler.frame_size;
    if (vm->shows_code && !code->unit->source->is_library)
        sx_disassemble(code, stderr);
}
