#include "compile/forms.h"

#include "compile/literal.h"
#include "compile/pattern.h"

/* Deeper blocks become methods of their own, which bounds the compiler's recursion. */
enum { MAX_LEVEL = 24 };

static const struct {
    const char *name;
    sx_opening_form *compile;
} bare_forms[] = {
    {"if", sx_form_if},
    {"do", sx_form_do},
    {"while", sx_form_while},
    {"while*", sx_form_while},
    {"loop", sx_form_loop},
    {"loop*", sx_form_loop},
    {"callCC", sx_form_call_cc},
    {"return", sx_form_exit},
    {"last", sx_form_exit},
    {"next", sx_form_exit},
    {"cond", sx_form_clauses},
    {"case", sx_form_clauses},
    {"when", sx_form_clause},
    {"else", sx_form_clause},
    {"takes", sx_form_takes},
    {"receives", sx_form_takes},
    {"local", sx_form_local},
    {"local=", sx_form_local},
    {"localize", sx_form_localize},
    {"parent", sx_form_parent_store},
};

static sx_sent_form *const sent_forms[] = {sx_form_test, sx_form_tap, sx_form_count, sx_form_traversal};

static size_t compile_opening(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_step *first = &chain->steps[0];
    if (first->kind != SX_STEP_SEND || first->is_held)
        return 0;
    if (chain->head) {
        if (chain->head->kind != SX_NODE_METHOD)
            return 0;
        return sx_is_named(first, "protect") ? sx_form_protect(compiler, chain)
                                             : sx_form_catch(compiler, chain);
    }
    for (size_t i = 0; i < SX_COUNT(bare_forms); i++)
        if (first->name.bytes[0] == bare_forms[i].name[0] && sx_is_named(first, bare_forms[i].name))
            return bare_forms[i].compile(compiler, chain);
    return first->is_assignment ? sx_form_setter(compiler, chain) : 0;
}

size_t sx_compile_forms(sx_compiler *compiler, const sx_chain *chain)
{
    if (chain->count == 0 || compiler->block->placement->level >= MAX_LEVEL)
        return 0;
    sx_temporaries before = compiler->temporaries;
    compiler->position = chain->steps[0].position;
    size_t done = compile_opening(compiler, chain);
    for (size_t at = done > 0 || chain->head ? done : 1; at<chain->count; at = done> at ? done : at + 1) {
        for (size_t i = 0; i < SX_COUNT(sent_forms) && done <= at; i++) {
            compiler->temporaries = before;
            size_t end = sent_forms[i](compiler, chain, done, at);
            done = end > 0 ? end : done;
        }
    }
    compiler->temporaries = before;
    return done;
}

sx_label sx_guard_form(sx_compiler *compiler, const sx_chain *chain, unsigned facts)
{
    sx_symbol *name = sx_intern_text(compiler->vm, chain->steps[0].name);
    if (!sx_means_original(compiler, name, 0))
        return 0;
    sx_label detour = sx_guard_detour(compiler);
    sx_assume_original(compiler, name, 0);
    if (facts)
        sx_assume_facts(compiler, facts);
    return detour;
}

bool sx_may_have_role(const sx_compiler *compiler, const sx_block *literal, sx_role role)
{
    const sx_code *code = literal ? sx_table_get(&compiler->code->unit->codes, (uintptr_t)literal) : NULL;
    return code ? (role == SX_ROLE_LAYER ? code->outer : code)->role == role : literal != NULL;
}

size_t sx_end_form(sx_compiler *compiler, const sx_chain *chain, sx_label detour, size_t from, size_t to)
{
    sx_label done = sx_label_new(compiler);
    sx_label_place(compiler, done);
    compiler->temporaries = chain->temporaries;
    sx_begin_cold(compiler, detour);
    sx_compile_general(compiler, chain, from, to, sx_result_at(chain, to));
    sx_end_cold(compiler, done);
    return to;
}

bool sx_is_branch(const sx_compiler *compiler, const sx_node *node)
{
    return node->kind == SX_NODE_METHOD || sx_is_constant(compiler, node);
}

void sx_compile_branch(sx_compiler *compiler, const sx_node *node, sx_placement placement, sx_register to)
{
    if (node->kind == SX_NODE_METHOD)
        sx_inline_block(compiler, node->as.block, placement, to);
    else
        sx_compile_literal(compiler, node, to);
}
