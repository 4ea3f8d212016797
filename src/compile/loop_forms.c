/* The forms that repeat a block: `while`, `loop` and their starred twins. */
#include "compile/forms.h"
#include "compile/layout.h"
#include "compile/pattern.h"
#include "object/facts.h"

static const sx_placement on_conditional = {.is_repeated = true, .self_source = SX_SELF_CONDITIONAL};

static bool is_starred(const sx_step *step)
{
    return step->name.bytes[step->name.length - 1] == '*';
}

/* Opens the scopes that hold `next` and `last`. `next` gives the loop the result Nil, and goes to `top`. */
static void enter_layer(sx_compiler *compiler, const sx_chain *chain, sx_open_block *layer, sx_label top)
{
    sx_register mark = sx_reserve(compiler, 1);
    sx_emit(compiler, (sx_instruction){SX_OP_MARK, .a = mark});
    sx_code *code = sx_code_inside(compiler->vm, compiler->block->placement->code, chain->steps,
                                   SX_ROLE_LAYER, compiler->block->defined);
    uint32_t landing = compiler->cold.count;
    sx_compile_landing(compiler, layer->result, layer->exit);
    sx_keep(compiler, mark);

    sx_enter_block(compiler, layer, (sx_placement){.code = code, .mark = mark, .landing = landing});
    layer->defined = sx_given_variables(code);
    layer->next_turn = sx_label_new(compiler);
    sx_compile_landing(compiler, SX_DISCARD, layer->next_turn);
    sx_begin_cold(compiler, layer->next_turn);
    sx_emit_object(compiler, layer->result, sx_nil(compiler->vm));
    sx_emit(compiler, (sx_instruction){SX_OP_LOOP, .b = layer->placement->level, .jump = top});
    sx_end_cold(compiler, 0);
}

/* A loop that has started runs on whatever is redefined, so only its first instruction is guarded. */
static size_t compile_loop(sx_compiler *compiler, const sx_chain *chain, const sx_block *test,
                           const sx_block *body)
{
    size_t end = test ? 2 : 1;
    bool is_layered = is_starred(&chain->steps[0]);
    if (is_layered && !sx_may_have_role(compiler, body, SX_ROLE_LAYER))
        return 0;
    sx_label detour = sx_guard_form(compiler, chain, SX_FACT_CONDITIONAL);
    if (!detour)
        return 0;
    sx_open_block layer = {.exit = sx_label_new(compiler), .result = sx_result_at(chain, end)};
    sx_label top = sx_label_new(compiler);
    sx_label finished = sx_label_new(compiler);
    sx_emit_object(compiler, layer.result, sx_nil(compiler->vm));
    if (is_layered)
        enter_layer(compiler, chain, &layer, top);

    sx_label_place(compiler, top);
    compiler->position = chain->steps[end - 1].position;
    if (test) {
        sx_temporaries before = compiler->temporaries;
        sx_keep(compiler, layer.result);
        sx_branch_on_block(compiler, test, on_conditional, false, finished);
        compiler->temporaries = before;
    }
    sx_inline_block(compiler, body, on_conditional, test ? layer.result : SX_DISCARD);
    sx_emit(compiler, (sx_instruction){SX_OP_LOOP, .b = compiler->block->placement->level, .jump = top});
    sx_label_place(compiler, finished);
    if (layer.placement) {
        sx_exit_block(compiler);
        sx_emit_leave(compiler);
    }
    sx_label_place(compiler, layer.exit);
    return sx_end_form(compiler, chain, detour, 0, end);
}

/* The one argument of the step, if it is a method literal. */
static const sx_block *block_of(const sx_step *step)
{
    return sx_block_sent(step, step->name.bytes);
}

size_t sx_form_while(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_block *test = block_of(&chain->steps[0]);
    const sx_block *body = chain->count > 1 ? sx_block_sent(&chain->steps[1], "do") : NULL;
    return test && body ? compile_loop(compiler, chain, test, body) : 0;
}

size_t sx_form_loop(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_block *body = block_of(&chain->steps[0]);
    return body ? compile_loop(compiler, chain, NULL, body) : 0;
}
