/* The forms that are left by a jump: `callCC`, `cond` and `case`, and the `return`, `last`, `next`, `when`
 * and `else` that leave. No continuation is made for them unless their scope is observed. */
#include "compile/forms.h"
#include "compile/layout.h"
#include "compile/literal.h"
#include "compile/pattern.h"
#include "object/facts.h"

/* Opens a block that can be left for `block->exit`. `placement.mark` has been reserved. */
static void enter_exitable(sx_compiler *compiler, sx_open_block *block, sx_placement placement,
                           sx_instruction entry)
{
    block->exit = sx_label_new(compiler);
    placement.landing = compiler->cold.count;
    entry.jump = sx_compile_landing(compiler, block->result, block->exit);
    sx_emit(compiler, entry);
    sx_keep(compiler, entry.a);
    sx_enter_block(compiler, block, placement);
}

static void finish_exitable(sx_compiler *compiler, const sx_open_block *block)
{
    sx_exit_block(compiler);
    sx_emit_leave(compiler);
    sx_label_place(compiler, block->exit);
}

static bool starts_escapable(sx_compiler *compiler, sx_code *code)
{
    sx_nodes statements = code->block->statements;
    if (statements.count < 2 || sx_declaration_of(compiler->vm, statements.items[0]) != SX_DECLARES_RETURN)
        return false;
    sx_symbol *escapable = sx_intern_text(compiler->vm, sx_bare_step(statements.items[0])->name);
    if (!sx_means_original(compiler, escapable, 0))
        return false;
    sx_assume_original(compiler, escapable, 0);
    return true;
}

size_t sx_form_call_cc(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_block *body = sx_block_sent(&chain->steps[0], "callCC");
    sx_label detour =
        sx_may_have_role(compiler, body, SX_ROLE_ESCAPE) ? sx_guard_form(compiler, chain, 0) : 0;
    if (!detour)
        return 0;
    sx_code *code = sx_code_of(compiler, body, SX_ROLE_ESCAPE);
    bool is_escapable = starts_escapable(compiler, code);
    sx_register mark = sx_reserve(compiler, 3);
    sx_placement placement = {
        .code = code, .argument_count = 1, .self = mark + SX_REGISTER, .mark = is_escapable ? mark : 0};

    /* Each puts the Cont in `self` and `$1`; MARK only promises it. */
    sx_open_block block = {.result = sx_result_at(chain, 1)};
    enter_exitable(compiler, &block, placement,
                   is_escapable ? (sx_instruction){SX_OP_MARK, true, .a = mark}
                                : (sx_instruction){SX_OP_CAPTURE, .a = placement.self});
    if (is_escapable) {
        sx_keep(compiler, placement.self);
        block.defined = 1;
    }
    sx_compile_body(compiler, is_escapable, sx_into(block.result));
    finish_exitable(compiler, &block);
    return sx_end_form(compiler, chain, detour, 0, 1);
}

/* Guards that the chain's first name is one that an inlined block provides, and returns that block. */
static const sx_open_block *guard_provided(sx_compiler *compiler, const sx_chain *chain, unsigned facts,
                                           sx_label *detour)
{
    sx_place place = sx_resolve(compiler, sx_intern_text(compiler->vm, chain->steps[0].name), 0);
    if (place.whereabouts != SX_IN_REGISTER || !place.block->placement->mark ||
        place.block->winds != compiler->winds)
        return NULL;
    uint32_t provided = place.holder->role == SX_ROLE_ESCAPE ? 1 : sx_given_variables(place.holder);
    if ((uint32_t)place.index >= provided)
        return NULL;
    *detour = sx_guard_detour(compiler);
    sx_assume_place(compiler, &place);
    sx_assume_facts(compiler, facts);
    return place.block;
}

/* Leaves the blocks inside `outermost`, and that one too unless the target is its next turn. */
static void emit_exit(sx_compiler *compiler, const sx_open_block *outermost, sx_label target)
{
    unsigned flags = 0;
    for (const sx_open_block *block = compiler->block; block != outermost->outer; block = block->outer)
        flags |= block->placement->code->layout.flags;
    if (flags & SX_LAYOUT_HAS_DYNAMICS)
        sx_emit(compiler, (sx_instruction){.op = SX_OP_FORGET_DYNAMICS});
    sx_emit(compiler,
            (sx_instruction){SX_OP_JUMP, .b = outermost->placement->level - (target == outermost->exit),
                             .jump = target});
}

/* `return` sends `call` to its Cont, which the value may have redefined. */
static void compile_exit_value(sx_compiler *compiler, const sx_chain *chain, const sx_open_block *block,
                               sx_label done)
{
    sx_register value = block->result == SX_DISCARD ? sx_reserve(compiler, 1) : block->result;
    sx_compile_expression(compiler, sx_argument(&chain->steps[0], 0), sx_into(value));
    if (block->placement->code->role != SX_ROLE_ESCAPE)
        return;
    sx_label redefined = sx_guard_detour(compiler);
    sx_assume_facts(compiler, SX_FACT_METHODS);
    sx_begin_cold(compiler, redefined);
    sx_compile_rest(compiler, chain, 0, 1, (sx_late_send){.argument = value});
    sx_end_cold(compiler, done);
}

size_t sx_form_exit(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_step *step = &chain->steps[0];
    bool is_next = sx_is_named(step, "next");
    sx_label detour = 0;
    const sx_open_block *block = step->arguments.count <= (is_next ? 0U : 1U)
                                     ? guard_provided(compiler, chain, SX_FACT_METHODS, &detour)
                                     : NULL;
    if (!block)
        return 0;
    sx_label done = sx_label_new(compiler);
    if (step->arguments.count > 0)
        compile_exit_value(compiler, chain, block, done);
    else if (!is_next && block->result != SX_DISCARD)
        sx_compile_take(compiler, 0, block->result);
    emit_exit(compiler, block, is_next ? block->next_turn : block->exit);
    sx_label_place(compiler, done);
    return sx_end_form(compiler, chain, detour, 0, 1);
}

/* Evaluates the subject of a `case`. A method has to be called, which is left to the general way. */
static void compile_subject(sx_compiler *compiler, const sx_chain *chain, sx_register subject, sx_label done)
{
    sx_label odd = sx_label_new(compiler);
    sx_compile_expression(compiler, sx_argument(&chain->steps[0], 0), sx_into(subject));
    sx_emit(compiler, (sx_instruction){SX_OP_LOCAL, SX_READ_FAILS, .a = subject, .b = subject, .fail = odd});
    sx_begin_cold(compiler, odd);
    sx_method *callee = sx_library_method(compiler, NULL, &chain->steps[0]);
    sx_compile_rest(compiler, chain, 0, 2, (sx_late_send){callee, .argument = subject});
    sx_end_cold(compiler, done);
}

size_t sx_form_clauses(sx_compiler *compiler, const sx_chain *chain)
{
    bool is_case = sx_is_send(&chain->steps[0], "case", 1) && chain->count > 1;
    const sx_block *body =
        is_case ? sx_block_sent(&chain->steps[1], "do") : sx_block_sent(&chain->steps[0], "cond");
    sx_role role = is_case ? SX_ROLE_CASE : SX_ROLE_COND;
    sx_label detour =
        sx_may_have_role(compiler, body, role) ? sx_guard_form(compiler, chain, SX_FACT_CONDITIONAL) : 0;
    if (!detour)
        return 0;
    sx_code *code = sx_code_of(compiler, body, role);
    sx_register mark = sx_reserve(compiler, 2);
    sx_label done = sx_label_new(compiler);
    if (is_case)
        compile_subject(compiler, chain, mark + SX_REGISTER, done);

    sx_open_block block = {.result = sx_result_at(chain, 1 + is_case)};
    compiler->position = chain->steps[is_case].position;
    enter_exitable(compiler, &block,
                   (sx_placement){.code = code, .self_source = SX_SELF_CONDITIONAL, .mark = mark},
                   (sx_instruction){SX_OP_MARK, .a = mark});
    if (is_case)
        sx_keep(compiler, mark + SX_REGISTER);
    block.defined = sx_given_variables(code);
    sx_compile_body(compiler, 0, sx_into(SX_DISCARD));
    sx_emit_object(compiler, block.result, sx_nil(compiler->vm));
    finish_exitable(compiler, &block);
    sx_label_place(compiler, done);
    return sx_end_form(compiler, chain, detour, 0, 1 + is_case);
}

/* The instruction that jumps unless a pattern matches. One that is not built in must be in `evaluated`. */
static sx_instruction match_for(sx_compiler *compiler, const sx_node *pattern, sx_register evaluated,
                                sx_register subject)
{
    enum { UNEQUAL = SX_ORDER_EQUALITY | (SX_ORDER_ANY & ~SX_ORDER_EQUAL) };
    if (pattern && pattern->kind == SX_NODE_SYMBOL && sx_is_constant(compiler, pattern))
        return (sx_instruction){SX_OP_IF_SYMBOL, false, .b = subject,
                                .k.name = sx_intern_text(compiler->vm, pattern->as.text)};
    if (pattern && pattern->kind == SX_NODE_INTEGER && sx_is_constant(compiler, pattern))
        return (sx_instruction){SX_OP_IF_COMPARE_INT, UNEQUAL, .b = subject,
                                .k.integer = pattern->as.integer};
    return (sx_instruction){SX_OP_IF_COMPARE, UNEQUAL, .b = evaluated, .d = subject,
                            .k.name = SX_NAME(compiler->vm, matches)};
}

/* Goes to `unmatched` unless `pattern =~ subject`. */
static void compile_match(sx_compiler *compiler, const sx_chain *chain, sx_register subject,
                          sx_label unmatched)
{
    sx_symbol *matches = SX_NAME(compiler->vm, matches);
    const sx_node *pattern = sx_argument(&chain->steps[0], 0);
    sx_destination test = {.at = chain->value, .target = unmatched, .odd = sx_label_new(compiler)};
    sx_label matched = sx_label_new(compiler);
    sx_instruction match = match_for(compiler, pattern, chain->value, subject);
    if (match.op == SX_OP_IF_COMPARE)
        sx_compile_expression(compiler, pattern, sx_into(chain->value));
    compiler->position = chain->steps[1].position;
    match.jump = unmatched;
    match.fail = sx_guard_detour(compiler);
    sx_assume_facts(compiler, SX_FACT_COMPARISON | SX_FACT_TRUTH);
    sx_emit(compiler, match);
    sx_label_place(compiler, matched);
    sx_compile_odd_test(compiler, &test);

    sx_begin_cold(compiler, match.fail);
    if (match.op != SX_OP_IF_COMPARE)
        sx_compile_literal(compiler, pattern, chain->value);
    sx_keep(compiler, chain->value);
    sx_emit_named(compiler, matches,
                  (sx_instruction){SX_OP_LOOKUP, SX_READ_HOLDS, .a = chain->window + SX_CALLEE,
                                   .b = chain->value, .c = chain->window,
                                   .k.send = sx_send_cache_new(compiler, matches)});
    sx_emit_move(compiler, sx_reserve(compiler, 1), subject);
    compiler->temporaries = chain->temporaries;
    sx_emit(compiler, (sx_instruction){SX_OP_CALL, .a = chain->value, .b = 1, .c = chain->window});
    sx_deliver(compiler, test);
    sx_end_cold(compiler, matched);
}

static const sx_placement on_conditional = {.self_source = SX_SELF_CONDITIONAL};

/* Goes to `unmatched` if the test of a `when` is falsy; or to `done` after the general way. */
static void compile_condition(sx_compiler *compiler, const sx_chain *chain, sx_label unmatched, sx_label done)
{
    const sx_node *test = sx_argument(&chain->steps[0], 0);
    if (test->kind == SX_NODE_METHOD) {
        compiler->position = chain->steps[1].position;
        sx_branch_on_block(compiler, test->as.block, on_conditional, false, unmatched);
        return;
    }
    sx_destination branch = {
        .at = sx_reserve(compiler, 1), .target = unmatched, .odd = sx_label_new(compiler)};
    sx_compile_expression(compiler, test, branch);
    sx_begin_cold(compiler, branch.odd);
    sx_compile_rest(compiler, chain, 0, 2, (sx_late_send){.argument = branch.at});
    sx_end_cold(compiler, done);
    compiler->temporaries = chain->temporaries;
}

/* From `odd`, cold code sends `when` and `do` after all, with the test and the branch that are ready. */
static void compile_late_clause(sx_compiler *compiler, const sx_chain *chain, sx_label odd, sx_register test,
                                sx_register branch, sx_label done)
{
    sx_temporaries before = compiler->temporaries;
    /* A callee may overwrite all that is past its window, so this one lies above the branch. */
    sx_chain clause = *chain;
    clause.count = test ? 2 : 1;
    clause.result = sx_result_at(chain, clause.count);
    clause.window = sx_reserve(compiler, SX_ARGUMENTS / SX_REGISTER);
    clause.value = clause.window + SX_SELF;

    sx_begin_cold(compiler, odd);
    sx_keep(compiler, branch);
    if (test)
        sx_compile_rest(compiler, &clause, 0, 1, (sx_late_send){.argument = test});
    compiler->temporaries.live = chain->temporaries.live;
    sx_compile_rest(compiler, &clause, clause.count - 1, clause.count, (sx_late_send){.argument = branch});
    sx_end_cold(compiler, done);
    compiler->temporaries = before;
}

/* A branch that is neither a block nor a constant is evaluated whether or not the clause fires. */
static void compile_eager_clause(sx_compiler *compiler, const sx_chain *chain, const sx_open_block *body,
                                 sx_label unmatched, sx_label done)
{
    bool is_when = sx_is_named(&chain->steps[0], "when");
    sx_label odd = sx_label_new(compiler);
    sx_register test = sx_reserve(compiler, 2);
    sx_register branch = test + SX_REGISTER;
    if (is_when) {
        sx_compile_expression(compiler, sx_argument(&chain->steps[0], 0), sx_into(test));
        sx_keep(compiler, test);
    }
    sx_compile_expression(compiler, sx_argument(&chain->steps[is_when], 0), sx_into(branch));
    compiler->temporaries.live = chain->temporaries.live;
    sx_emit(compiler, (sx_instruction){SX_OP_LOCAL, SX_READ_FAILS, .a = branch, .b = branch, .fail = odd});
    if (is_when && body->placement->code->role == SX_ROLE_COND) {
        sx_deliver(compiler, (sx_destination){.at = test, .target = unmatched, .odd = odd});
    } else if (is_when) {
        sx_guard_with(compiler, odd);
        sx_assume_facts(compiler, SX_FACT_COMPARISON | SX_FACT_TRUTH);
        sx_instruction match = match_for(compiler, NULL, test, body->placement->mark + SX_REGISTER);
        match.jump = unmatched;
        match.fail = odd;
        sx_emit(compiler, match);
    }
    sx_emit_move(compiler, body->result, branch);
    compile_late_clause(compiler, chain, odd, is_when ? test : 0, branch, done);
}

static void compile_lazy_clause(sx_compiler *compiler, const sx_chain *chain, const sx_open_block *body,
                                sx_label unmatched, sx_label done)
{
    bool is_when = sx_is_named(&chain->steps[0], "when");
    if (is_when && body->placement->code->role == SX_ROLE_CASE)
        compile_match(compiler, chain, body->placement->mark + SX_REGISTER, unmatched);
    else if (is_when)
        compile_condition(compiler, chain, unmatched, done);
    compiler->position = chain->steps[is_when].position;
    sx_compile_branch(compiler, sx_argument(&chain->steps[is_when], 0), on_conditional, body->result);
}

size_t sx_form_clause(sx_compiler *compiler, const sx_chain *chain)
{
    bool is_when =
        sx_is_send(&chain->steps[0], "when", 1) && chain->count > 1 && sx_is_send(&chain->steps[1], "do", 1);
    if (!is_when && !sx_is_send(&chain->steps[0], "else", 1))
        return 0;
    bool is_lazy = sx_is_branch(compiler, sx_argument(&chain->steps[is_when], 0));
    if (!is_lazy && sx_block_sent(&chain->steps[0], "when"))
        return 0;
    sx_label detour = 0;
    const sx_open_block *body = guard_provided(compiler, chain, SX_FACT_CONDITIONAL, &detour);
    if (!body)
        return 0;

    sx_label unmatched = sx_label_new(compiler);
    sx_label done = sx_label_new(compiler);
    (is_lazy ? compile_lazy_clause : compile_eager_clause)(compiler, chain, body, unmatched, done);
    emit_exit(compiler, body, body->exit);
    sx_label_place(compiler, unmatched);
    if (sx_result_at(chain, 1 + is_when) != SX_DISCARD)
        sx_emit_object(compiler, sx_result_at(chain, 1 + is_when), sx_nil(compiler->vm));
    sx_label_place(compiler, done);
    return sx_end_form(compiler, chain, detour, 0, 1 + is_when);
}
