/* The forms that repeat a block: `while`, `loop`, their starred twins, counting, and visiting an Array. */
#include "compile/forms.h"
#include "compile/layout.h"
#include "compile/pattern.h"
#include "object/facts.h"

static const sx_placement on_conditional = {.self_source = SX_SELF_CONDITIONAL};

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
    if (test) {
        sx_temporaries before = compiler->temporaries;
        sx_keep(compiler, layer.result);
        sx_branch_on_block(compiler, test, on_conditional, false, finished);
        compiler->temporaries = before;
    }
    compiler->position = chain->steps[end - 1].position;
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

/* Emits `start`, the block, and `next`. Their state is in the registers from `b`; then comes the argument. */
static void compile_turns(sx_compiler *compiler, const sx_step *step, sx_instruction start, sx_opcode next)
{
    sx_label top = sx_label_new(compiler);
    start.jump = sx_label_new(compiler);
    sx_keep_shared(compiler, sx_reserve(compiler, 1));
    sx_reserve(compiler, 1);
    compiler->position = step->position;
    sx_emit(compiler, start);

    sx_label_place(compiler, top);
    sx_inline_block(compiler, block_of(step),
                    (sx_placement){.self_source = SX_SELF_AGAIN, .argument_count = 1}, SX_DISCARD);
    sx_emit(compiler, (sx_instruction){(uint8_t)next, .a = SX_DISCARD, .b = start.b,
                                       .d = compiler->block->placement->level, .jump = top,
                                       .fail = start.jump, .k = start.k});
    sx_label_place(compiler, start.jump);
}

enum { COUNTING_FACTS = SX_FACT_RANGES | SX_FACT_ARITHMETIC | SX_FACT_COMPARISON | SX_FACT_METHODS };

/* Puts the start and the finish in the two registers from `range`. Returns the detour for before then. */
static sx_label compile_bounds(sx_compiler *compiler, const sx_chain *chain, const sx_step *step,
                               sx_register range)
{
    sx_label general = sx_guard_detour(compiler);
    sx_assume_facts(compiler, COUNTING_FACTS);
    sx_register receiver = step->has_list ? range : range + SX_REGISTER;
    sx_emit(compiler, (sx_instruction){SX_OP_EXPECT_INT, .a = receiver, .b = chain->value, .fail = general});
    sx_keep(compiler, receiver);
    if (step->has_list)
        sx_compile_expression(compiler, sx_argument(step, 0), sx_into(range + SX_REGISTER));
    else
        sx_emit(compiler, (sx_instruction){SX_OP_LITERAL, .a = range, .b = SX_INT});
    sx_keep(compiler, step->has_list ? range + SX_REGISTER : range);
    return general;
}

size_t sx_form_count(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at)
{
    const sx_step *step = &chain->steps[at];
    bool counts =
        sx_is_send(step, "times", 0) || sx_is_send(step, "upto", 1) || sx_is_send(step, "downto", 1);
    if (!counts || at + 1 == chain->count ||
        !(sx_block_sent(step + 1, "do") || sx_block_sent(step + 1, "visit")))
        return 0;
    sx_compile_steps(compiler, chain, from, at, sx_into(chain->value));
    sx_register range = sx_reserve(compiler, 2);
    sx_label general = compile_bounds(compiler, chain, step, range);

    sx_instruction start = {SX_OP_RANGE_START, .b = range, .fail = general,
                            .k.integer = sx_is_named(step, "downto") ? -1 : 1};
    if (step->has_list) {
        start.fail = sx_guard_detour(compiler);
        sx_assume_facts(compiler, COUNTING_FACTS);
    }
    compile_turns(compiler, step + 1, start, SX_OP_RANGE_NEXT);
    sx_register result = sx_result_at(chain, at + 2);
    if (result != SX_DISCARD)
        sx_emit(compiler, (sx_instruction){SX_OP_RANGE, .a = result, .b = range, .k = start.k});

    if (step->has_list) {
        sx_label done = sx_label_new(compiler);
        sx_label_place(compiler, done);
        compiler->temporaries.live = chain->temporaries.live;
        sx_begin_cold(compiler, start.fail);
        sx_emit_move(compiler, chain->value, range);
        sx_compile_rest(compiler, chain, at, at + 2, range + SX_REGISTER);
        sx_end_cold(compiler, done);
    }
    return sx_end_form(compiler, chain, general, at, at + 2);
}

size_t sx_form_visit(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at)
{
    if (!sx_block_sent(&chain->steps[at], "visit"))
        return 0;
    sx_compile_steps(compiler, chain, from, at, sx_into(chain->value));
    sx_label general = sx_guard_detour(compiler);
    sx_assume_facts(compiler, SX_FACT_ARRAY_ITERATION | SX_FACT_METHODS);
    /* The chain's value is the last register reserved, so the state follows it. */
    sx_keep(compiler, chain->value);
    compile_turns(compiler, &chain->steps[at],
                  (sx_instruction){SX_OP_EACH_START, .b = chain->value, .fail = general}, SX_OP_EACH_NEXT);
    sx_emit_move(compiler, sx_result_at(chain, at + 1), chain->value);
    return sx_end_form(compiler, chain, general, at, at + 1);
}
