#include "compile/block.h"

#include "compile/forms.h"
#include "compile/layout.h"
#include "compile/literal.h"
#include "compile/pattern.h"

void sx_enter_block(sx_compiler *compiler, sx_open_block *block, sx_placement placement)
{
    sx_open_block *outer = compiler->block;
    sx_lay_out(compiler->vm, placement.code);
    if (placement.is_repeated)
        placement.code->layout.flags |= SX_LAYOUT_REPEATED;
    placement.outer = outer ? outer->placement : NULL;
    placement.outer_defined = outer ? outer->defined : 0;
    placement.level = outer ? outer->placement->level + 1 : 1;
    placement.variables = sx_reserve(compiler, placement.code->layout.count);
    placement.position = compiler->position;

    block->placement = sx_new(compiler->vm, sizeof placement);
    *block->placement = placement;
    block->outer = outer;
    block->winds = compiler->winds;
    compiler->block = block;
}

void sx_exit_block(sx_compiler *compiler)
{
    compiler->temporaries.top = compiler->block->placement->variables;
    compiler->position = compiler->block->placement->position;
    compiler->block = compiler->block->outer;
}

void sx_emit_leave(sx_compiler *compiler)
{
    sx_emit(compiler, (sx_instruction){SX_OP_LEAVE, .b = compiler->block->placement->level});
}

/* The last send of a statement whose dropped value `meta discarded` is to be given; else NULL. */
static const sx_step *reported_send(const sx_node *statement)
{
    if (statement->kind != SX_NODE_CHAIN)
        return NULL;
    const sx_step *last = &statement->as.chain.steps[statement->as.chain.count - 1];
    size_t count = last->arguments.count;
    bool ends_in_block = count > 0 && sx_argument(last, count - 1)->kind == SX_NODE_METHOD;
    return last->is_assignment || last->is_held || ends_in_block ? NULL : last;
}

static void compile_dropped(sx_compiler *compiler, const sx_node *statement)
{
    sx_value hook = compiler->code->unit->discard_hook;
    const sx_step *send = sx_is_bound(hook) ? reported_send(statement) : NULL;
    if (send) {
        sx_register value = sx_reserve(compiler, 1);
        sx_compile_statement(compiler, statement, sx_into(value));
        sx_compile_hook(compiler, hook, value, sx_intern_text(compiler->vm, send->name), SX_DISCARD);
        compiler->temporaries.top = value;
    } else if (!sx_is_constant(compiler, statement)) {
        sx_compile_statement(compiler, statement, sx_into(SX_DISCARD));
    }
}

/* A declaration that was not inlined has defined its variables by name, if at all. */
static void catch_up(sx_compiler *compiler, uint32_t declared)
{
    sx_open_block *block = compiler->block;
    if (block->defined < declared)
        sx_abandon_variables(compiler, declared);
    block->defined = declared;
}

static void unbind_dynamics(sx_compiler *compiler)
{
    const sx_placement *placement = compiler->block->placement;
    const sx_layout *layout = &placement->code->layout;
    for (uint32_t i = 1; i < layout->count; i++) {
        if (layout->variables[i].name)
            continue;
        sx_symbol *name = layout->variables[i - 1].name;
        sx_register variable = placement->variables + (sx_register)(i - 1) * SX_REGISTER;
        sx_emit_named(compiler, name, (sx_instruction){SX_OP_UNBIND, .b = variable, .k.name = name});
    }
}

void sx_compile_body(sx_compiler *compiler, size_t skipped, sx_destination destination)
{
    const sx_code *code = compiler->block->placement->code;
    sx_nodes statements = code->block->statements;
    if (statements.count == skipped) {
        sx_emit_object(compiler, destination.at, sx_nil(compiler->vm));
        sx_deliver(compiler, destination);
    }
    for (size_t i = skipped; i < statements.count; i++) {
        bool is_dropped = code->role == SX_ROLE_STATEMENT ? !code->unit->is_last : i + 1 < statements.count;
        if (is_dropped)
            compile_dropped(compiler, statements.items[i]);
        else
            sx_compile_statement(compiler, statements.items[i], destination);
        catch_up(compiler, code->declared[i]);
    }
    unbind_dynamics(compiler);
}

void sx_inline_block(sx_compiler *compiler, const sx_block *literal, sx_placement placement, sx_register to)
{
    sx_open_block block = {0};
    placement.code = sx_code_of(compiler, literal, SX_ROLE_BLOCK);
    sx_enter_block(compiler, &block, placement);
    sx_compile_body(compiler, 0, sx_into(to));
    sx_exit_block(compiler);
}

void sx_compile_odd_test(sx_compiler *compiler, const sx_destination *test)
{
    sx_label decided = sx_label_new(compiler);
    sx_label_place(compiler, decided);
    sx_symbol *to_bool = SX_NAME(compiler->vm, to_bool);
    sx_begin_cold(compiler, test->odd);
    sx_emit_named(compiler, to_bool,
                  (sx_instruction){SX_OP_SLOT, SX_READ_CALLS, .a = test->at, .b = test->at,
                                   .c = compiler->temporaries.top,
                                   .k.send = sx_send_cache_new(compiler, to_bool)});
    sx_emit(compiler, (sx_instruction){SX_OP_IF_TRUE, test->test & 1, .b = test->at, .jump = test->target});
    sx_end_cold(compiler, decided);
}

void sx_branch_on_block(sx_compiler *compiler, const sx_block *literal, sx_placement placement, bool truth,
                        sx_label target)
{
    sx_temporaries before = compiler->temporaries;
    sx_destination test = {.at = sx_reserve(compiler, 1),
                           .target = target,
                           .odd = sx_label_new(compiler),
                           .test = truth,
                           .leave = compiler->block->placement->level};
    sx_open_block block = {0};
    placement.code = sx_code_of(compiler, literal, SX_ROLE_BLOCK);
    sx_enter_block(compiler, &block, placement);
    bool is_simple = literal->statements.count == 1 && placement.code->layout.count == 0;
    sx_compile_body(compiler, 0, is_simple ? test : sx_into(test.at));
    sx_exit_block(compiler);
    if (!is_simple)
        sx_deliver(compiler, test);
    sx_compile_odd_test(compiler, &test);
    compiler->temporaries = before;
}

sx_label sx_compile_landing(sx_compiler *compiler, sx_register result, sx_label target)
{
    sx_label landing = sx_label_new(compiler);
    sx_begin_cold(compiler, landing);
    sx_emit(compiler, (sx_instruction){SX_OP_LANDING, .a = result});
    sx_end_cold(compiler, target);
    return landing;
}
