/* The forms that run a block at most once: `if`, `ifTrue`, `ifFalse`, `and`, `or`, `do` and `tap`. */
#include "compile/forms.h"
#include "compile/pattern.h"
#include "compile/region.h"
#include "object/facts.h"

/* `if (test) and {...} or {...} then ... else ...`. A *stage* is the moment between two of these steps. */
typedef struct conditional {
    sx_compiler *compiler;
    const sx_chain *chain;
    size_t then;        /* the index of that step */
    sx_register shared; /* keeps the Conditional that test blocks and branches share; else 0 */
    sx_label *stages; /* for each step, where to go with a false record, with a true one, and in cold code */
} conditional;

enum { GENERAL = 2, LABELS_PER_STAGE = 3 };

static sx_label stage_label(const conditional *form, size_t step, int which)
{
    return form->stages[step * LABELS_PER_STAGE + (size_t)which];
}

/* Any other expression is evaluated whether or not it is chosen, so it must be one that no one could notice.
 */
static bool is_arm(sx_compiler *compiler, const sx_step *step)
{
    return sx_is_branch(compiler, sx_argument(step, 0)) || sx_is_pure(compiler, sx_argument(step, 0));
}

static size_t find_then(sx_compiler *compiler, const sx_chain *chain)
{
    size_t at = 1;
    while (at < chain->count &&
           (sx_block_sent(&chain->steps[at], "and") || sx_block_sent(&chain->steps[at], "or")))
        at++;
    bool matches = sx_is_send(&chain->steps[0], "if", 1) && at + 1 < chain->count &&
                   sx_is_send(&chain->steps[at], "then", 1) && sx_is_send(&chain->steps[at + 1], "else", 1) &&
                   is_arm(compiler, &chain->steps[at]) && is_arm(compiler, &chain->steps[at + 1]);
    return matches ? at : 0;
}

/* The record on which the step before `step` jumps away: the one with which `step` has nothing to run. */
static bool skipping_record(const conditional *form, size_t step)
{
    return sx_is_named(&form->chain->steps[step], "or");
}

/* A test can redefine the stages still to come, so each has a guard, whose detour resumes the sends. */
static sx_label guard_stage(const conditional *form, size_t step, bool record)
{
    sx_label_place(form->compiler, stage_label(form, step, record));
    sx_label detour = sx_guard_detour(form->compiler);
    sx_assume_facts(form->compiler, SX_FACT_CONDITIONAL);
    return detour;
}

static void compile_resumption(const conditional *form, sx_label detour, size_t step, bool record)
{
    sx_begin_cold(form->compiler, detour);
    sx_emit(form->compiler,
            (sx_instruction){SX_OP_CONDITIONAL, record, .a = form->chain->value, .b = form->shared});
    sx_end_cold(form->compiler, stage_label(form, step, GENERAL));
}

static sx_placement placement_in(const conditional *form, sx_self_source source)
{
    return (sx_placement){.self_source = source, .self = form->shared};
}

static void compile_first_test(const conditional *form)
{
    sx_compiler *compiler = form->compiler;
    const sx_node *test = sx_argument(&form->chain->steps[0], 0);
    bool record = skipping_record(form, 1);
    if (test->kind == SX_NODE_METHOD) {
        sx_branch_on_block(compiler, test->as.block, placement_in(form, SX_SELF_FALSY), record,
                           stage_label(form, 1, record));
        return;
    }
    sx_temporaries before = compiler->temporaries;
    sx_destination branch = {.at = sx_reserve(compiler, 1),
                             .target = stage_label(form, 1, record),
                             .odd = sx_label_new(compiler),
                             .test = record};
    sx_compile_expression(compiler, test, branch);
    sx_begin_cold(compiler, branch.odd);
    sx_method *callee = sx_library_method(compiler, NULL, &form->chain->steps[0]);
    sx_compile_rest(compiler, form->chain, 0, 1, (sx_late_send){callee, .argument = branch.at});
    sx_end_cold(compiler, stage_label(form, 1, GENERAL));
    compiler->temporaries = before;
}

static void compile_link(const conditional *form, size_t step)
{
    sx_compiler *compiler = form->compiler;
    bool skips = skipping_record(form, step);
    sx_begin_cold(compiler, sx_label_new(compiler));
    sx_label detour = guard_stage(form, step, skips);
    sx_end_cold(compiler, stage_label(form, step + 1, skips));
    compile_resumption(form, detour, step, skips);

    compile_resumption(form, guard_stage(form, step, !skips), step, !skips);
    bool record = skipping_record(form, step + 1);
    compiler->position = form->chain->steps[step].position;
    sx_branch_on_block(compiler, sx_argument(&form->chain->steps[step], 0)->as.block,
                       placement_in(form, skips ? SX_SELF_FALSY : SX_SELF_TRUTHY), record,
                       stage_label(form, step + 1, record));
}

static void compile_arm(const conditional *form, bool record)
{
    sx_compiler *compiler = form->compiler;
    const sx_chain *chain = form->chain;
    sx_register result = sx_result_at(chain, form->then + 2);
    const sx_node *chosen = sx_argument(&chain->steps[form->then + !record], 0);
    const sx_node *other = sx_argument(&chain->steps[form->then + record], 0);
    sx_label detour = guard_stage(form, form->then, record);
    compile_resumption(form, detour, form->then, record);
    if (!sx_is_branch(compiler, other))
        sx_emit_pure(compiler, other, SX_DISCARD, detour);
    if (!sx_is_branch(compiler, chosen)) {
        sx_emit_pure(compiler, chosen, result, detour);
        return;
    }

    /* Nothing in the chain's window is needed now, and deep recursion is the better for a small frame. */
    sx_temporaries before = compiler->temporaries;
    if (!form->shared && result == chain->result)
        compiler->temporaries.top = chain->window;
    compiler->position = chain->steps[form->then + 1].position;
    sx_compile_branch(compiler, chosen, placement_in(form, record ? SX_SELF_THEN : SX_SELF_FALSY), result);
    compiler->temporaries = before;
}

static void compile_general_if(const conditional *form, sx_label detour, sx_label done)
{
    form->compiler->temporaries = form->chain->temporaries;
    sx_begin_cold(form->compiler, detour);
    for (size_t step = 0; step < form->then + 2; step++) {
        sx_label_place(form->compiler, stage_label(form, step, GENERAL));
        sx_compile_general(form->compiler, form->chain, step, step + 1, sx_result_at(form->chain, step + 1));
    }
    sx_end_cold(form->compiler, done);
}

size_t sx_form_if(sx_compiler *compiler, const sx_chain *chain)
{
    conditional form = {.compiler = compiler, .chain = chain, .then = find_then(compiler, chain)};
    sx_label detour = form.then ? sx_guard_form(compiler, chain, 0) : 0;
    if (!detour)
        return 0;
    size_t label_count = (form.then + 2) * LABELS_PER_STAGE;
    form.stages = sx_alloc_items(&compiler->vm->heap, label_count, sizeof(sx_label));
    for (size_t i = 0; i < label_count; i++)
        form.stages[i] = sx_label_new(compiler);
    if (form.then > 1 || sx_block_sent(&chain->steps[0], "if")) {
        form.shared = sx_reserve(compiler, 1);
        sx_emit_object(compiler, form.shared, SX_NO_VALUE);
        sx_keep(compiler, form.shared);
    }

    sx_label done = sx_label_new(compiler);
    compile_first_test(&form);
    for (size_t step = 1; step < form.then; step++)
        compile_link(&form, step);
    compile_arm(&form, true);
    sx_emit_jump(compiler, done);
    compile_arm(&form, false);
    sx_emit_leave(compiler);
    sx_label_place(compiler, done);
    compile_general_if(&form, detour, done);
    return form.then + 2;
}

size_t sx_form_do(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_block *body = sx_block_sent(&chain->steps[0], "do");
    sx_label detour = body ? sx_guard_form(compiler, chain, 0) : 0;
    if (!detour)
        return 0;
    sx_inline_block(compiler, body, (sx_placement){.self_source = SX_SELF_NIL}, sx_result_at(chain, 1));
    sx_emit_leave(compiler);
    return sx_end_form(compiler, chain, detour, 0, 1);
}

typedef struct test_form {
    const char *name;
    bool runs_if;        /* the truth of the receiver on which the block runs */
    bool gives_receiver; /* even then; and the block runs on the receiver */
} test_form;

static const test_form test_forms[] = {
    {"ifTrue", true, true}, {"ifFalse", false, true}, {"and", true, false}, {"or", false, false}};

static const test_form *test_form_of(const sx_step *step)
{
    for (size_t i = 0; i < SX_COUNT(test_forms); i++)
        if (sx_block_sent(step, test_forms[i].name))
            return &test_forms[i];
    return NULL;
}

/* The receiver of a test is in `value`, unless it was a comparison: the branch taken then tells what it was.
 */
static void emit_receiver(sx_compiler *compiler, const sx_chain *chain, bool is_known, bool truth,
                          sx_register to)
{
    if (!is_known)
        sx_emit_move(compiler, to, chain->value);
    else if (to != SX_DISCARD)
        sx_emit_object(compiler, to, sx_bool(compiler->vm, truth));
}

static sx_placement placement_for(const test_form *form, const sx_chain *chain, bool is_known)
{
    if (!form->gives_receiver)
        return (sx_placement){.self_source = form->runs_if ? SX_SELF_TRUTHY : SX_SELF_FALSY};
    if (is_known)
        return (sx_placement){.self_source = form->runs_if ? SX_SELF_TRUE : SX_SELF_FALSE};
    return (sx_placement){.self_source = SX_SELF_IN_REGISTER, .self = chain->value};
}

size_t sx_form_test(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at)
{
    const sx_step *step = &chain->steps[at];
    const test_form *form = test_form_of(step);
    if (!form)
        return 0;
    bool is_known = at > from && sx_is_comparison(&chain->steps[at - 1]);
    sx_register result = sx_result_at(chain, at + 1);
    sx_destination test = {.at = chain->value,
                           .target = sx_label_new(compiler),
                           .odd = sx_label_new(compiler),
                           .test =
                               (form->runs_if ? 0 : 1) | (is_known ? SX_TEST_ONLY_BOOLEANS : SX_TEST_EXPECTS),
                           .expected = sx_intern_text(compiler->vm, step->name)};
    sx_compile_steps(compiler, chain, from, at, test);

    if (form->gives_receiver && !is_known)
        sx_keep(compiler, chain->value);
    compiler->position = step->position;
    sx_inline_block(compiler, sx_argument(step, 0)->as.block, placement_for(form, chain, is_known),
                    form->gives_receiver ? SX_DISCARD : result);
    if (result == SX_DISCARD) {
        sx_emit_leave(compiler);
        sx_label_place(compiler, test.target);
        return sx_end_form(compiler, chain, test.odd, at, at + 1);
    }
    sx_label done = sx_label_new(compiler);
    if (form->gives_receiver)
        emit_receiver(compiler, chain, is_known, form->runs_if, result);
    sx_emit_jump(compiler, done);
    sx_label_place(compiler, test.target);
    emit_receiver(compiler, chain, is_known || sx_is_named(step, "and"), !form->runs_if, result);
    sx_label_place(compiler, done);
    return sx_end_form(compiler, chain, test.odd, at, at + 1);
}

size_t sx_form_tap(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at)
{
    const sx_block *body = sx_block_sent(&chain->steps[at], "tap");
    if (!body)
        return 0;
    sx_symbol *tap = sx_intern_text(compiler->vm, chain->steps[at].name);
    sx_label general = sx_label_new(compiler);
    sx_compile_steps(compiler, chain, from, at, sx_into(chain->value));
    compiler->position = chain->steps[at].position;
    sx_emit_named(compiler, tap,
                  (sx_instruction){SX_OP_EXPECT, .b = chain->value, .fail = general,
                                   .k.send = sx_send_cache_new(compiler, tap)});
    sx_keep(compiler, chain->value);
    sx_inline_block(compiler, body, (sx_placement){.self_source = SX_SELF_IN_REGISTER, .self = chain->value},
                    SX_DISCARD);
    sx_emit_move(compiler, sx_result_at(chain, at + 1), chain->value);
    sx_emit_leave(compiler);
    return sx_end_form(compiler, chain, general, at, at + 1);
}
