#include "compile/layout.h"

#include "compile/pattern.h"

/* Any more are ordinary slots. The limit keeps the searches of a layout short. */
enum { MAX_VARIABLES = 200 };

static bool can_be_variable(const sx_vm *vm, const sx_symbol *name)
{
    return !name->argument && !(name->flags & SX_SYMBOL_BINDING) && name != SX_NAME(vm, parent);
}

static bool names_lexical_variable(sx_vm *vm, const sx_node *node)
{
    if (!sx_is_fixed_symbol(node))
        return false;
    const sx_symbol *name = sx_intern_text(vm, node->as.text);
    return can_be_variable(vm, name) && !(name->flags & SX_SYMBOL_DYNAMIC);
}

static bool lists_variables(sx_vm *vm, const sx_node *node)
{
    if (node->kind != SX_NODE_LIST)
        return false;
    for (size_t i = 0; i < node->as.items.count; i++)
        if (!names_lexical_variable(vm, node->as.items.items[i]))
            return false;
    return true;
}

sx_declaration sx_declaration_of(sx_vm *vm, const sx_node *statement)
{
    const sx_step *step = sx_bare_step(statement);
    if (!step || statement->as.chain.count > 1)
        return SX_DECLARES_NOTHING;
    if (sx_is_send(step, "takes", 1) || sx_is_send(step, "takes", 2) || sx_is_send(step, "receives", 1))
        return lists_variables(vm, sx_argument(step, 0)) ? SX_DECLARES_TAKES : SX_DECLARES_NOTHING;
    if (sx_is_send(step, "local", 1) || sx_is_send(step, "local=", 2))
        return names_lexical_variable(vm, sx_argument(step, 0)) ? SX_DECLARES_LOCAL : SX_DECLARES_NOTHING;
    if (sx_is_send(step, "localize", 0))
        return SX_DECLARES_THIS;
    return sx_is_send(step, "escapable", 0) ? SX_DECLARES_RETURN : SX_DECLARES_NOTHING;
}

static void append(sx_vm *vm, sx_layout *layout, sx_variable variable)
{
    layout->variables = sx_grow(&vm->heap, layout->variables, layout->count, sizeof variable);
    layout->variables[layout->count++] = variable;
}

static void declare(sx_vm *vm, sx_layout *layout, sx_symbol *name, sx_variable_kind kind)
{
    if (layout->count >= MAX_VARIABLES || !can_be_variable(vm, name) || sx_layout_find(layout, name) >= 0)
        return;
    append(vm, layout, (sx_variable){name, kind});
    if (name->flags & SX_SYMBOL_DYNAMIC && kind != SX_VARIABLE_PROVIDED) {
        layout->flags |= SX_LAYOUT_HAS_DYNAMICS;
        append(vm, layout, (sx_variable){0}); /* for BIND */
    }
}

/* In `a := b := 0`, the inner one is defined first. */
static void declare_assigned(sx_vm *vm, sx_layout *layout, const sx_node *statement)
{
    if (!sx_is_definition(statement))
        return;
    const sx_step *step = sx_bare_step(statement);
    const sx_node *value = sx_argument(step, 0);
    declare_assigned(vm, layout, value);
    declare(vm, layout, sx_intern_text(vm, step->name),
            value->kind == SX_NODE_METHOD ? SX_VARIABLE_METHOD : SX_VARIABLE_PLAIN);
}

static void declare_statement(sx_vm *vm, sx_layout *layout, const sx_node *statement)
{
    switch (sx_declaration_of(vm, statement)) {
    case SX_DECLARES_TAKES: {
        sx_nodes names = sx_argument(sx_bare_step(statement), 0)->as.items;
        for (size_t i = 0; i < names.count; i++)
            declare(vm, layout, sx_intern_text(vm, names.items[i]->as.text), SX_VARIABLE_PLAIN);
        break;
    }
    case SX_DECLARES_LOCAL: {
        sx_symbol *name = sx_intern_text(vm, sx_argument(sx_bare_step(statement), 0)->as.text);
        declare(vm, layout, sx_setter_name(vm, name), SX_VARIABLE_PROVIDED);
        declare(vm, layout, name, SX_VARIABLE_PLAIN);
        break;
    }
    case SX_DECLARES_THIS:
        declare(vm, layout, SX_NAME(vm, this_), SX_VARIABLE_PLAIN);
        break;
    case SX_DECLARES_RETURN:
        declare(vm, layout, SX_NAME(vm, return_), SX_VARIABLE_PROVIDED);
        break;
    default:
        declare_assigned(vm, layout, statement);
    }
}

bool sx_layout_is_complete(const sx_code *code)
{
    return code->layout.count < MAX_VARIABLES;
}

uint32_t sx_given_variables(const sx_code *code)
{
    if (code->role == SX_ROLE_LAYER)
        return 4;
    return code->role == SX_ROLE_COND || code->role == SX_ROLE_CASE ? 2 : 0;
}

void sx_lay_out(sx_vm *vm, sx_code *code)
{
    static const sx_name_id clauses[] = {SX_NAME_when, SX_NAME_else_};
    static const sx_name_id macros[] = {SX_NAME_next, SX_NAME_last, SX_NAME_dynamic_next,
                                        SX_NAME_dynamic_last};
    if (code->declared)
        return;
    const sx_name_id *given = code->role == SX_ROLE_LAYER ? macros : clauses;
    for (uint32_t i = 0; i < sx_given_variables(code); i++)
        declare(vm, &code->layout, vm->names[given[i]], SX_VARIABLE_PROVIDED);

    size_t count = code->block ? code->block->statements.count : 0;
    uint32_t *declared = sx_alloc_items(&vm->heap, count + 1, sizeof(uint32_t));
    for (size_t i = 0; i < count && !vm->is_plain && code->role != SX_ROLE_STATEMENT; i++) {
        declare_statement(vm, &code->layout, code->block->statements.items[i]);
        declared[i] = code->layout.count;
    }
    code->declared = declared;
}
