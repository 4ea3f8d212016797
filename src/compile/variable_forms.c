/* The forms that edit a scope: `takes`, `local`, `localize`, setters, and `parent x := ...`. */
#include "compile/forms.h"
#include "compile/layout.h"
#include "compile/pattern.h"
#include "object/lookup.h"

void sx_compile_take(sx_compiler *compiler, size_t index, sx_register to)
{
    sx_place place = sx_resolve(compiler, sx_argument_name(compiler->vm, index), 0);
    sx_instruction take = {SX_OP_TAKE_BY_NAME, .a = to, .k.integer = (int64_t)index};
    if (place.whereabouts == SX_IN_REGISTER) {
        sx_guard_instruction(compiler, SX_OP_TAKE_BY_NAME);
        sx_assume_place(compiler, &place);
        take.op = SX_OP_TAKE;
        take.b = place.at;
    }
    sx_emit(compiler, take);
}

void sx_abandon_variables(sx_compiler *compiler, uint32_t end)
{
    const sx_layout *layout = &compiler->block->placement->code->layout;
    sx_emit(compiler, (sx_instruction){SX_OP_REALIZE, .a = SX_DISCARD});
    for (uint32_t i = compiler->block->defined; i < end; i++)
        if (layout->variables[i].kind == SX_VARIABLE_PROVIDED)
            sx_emit_named(compiler, layout->variables[i].name,
                          (sx_instruction){SX_OP_ABANDON, .a = SX_DISCARD});
}

/* Whether the chain is a whole statement of a block that the layout has taken for this declaration. */
static bool is_declaration(sx_compiler *compiler, const sx_chain *chain, sx_declaration declaration)
{
    const sx_code *code = compiler->block->placement->code;
    return chain->statement && code->role != SX_ROLE_STATEMENT && !sx_is_bound(code->unit->literal_hook) &&
           sx_declaration_of(compiler->vm, chain->statement) == declaration && sx_layout_is_complete(code);
}

/* The general way runs with the variables as undefined as they were, in a real scope. */
static size_t end_declaration(sx_compiler *compiler, const sx_chain *chain, sx_label detour,
                              uint32_t defined_before)
{
    uint32_t defined = compiler->block->defined;
    compiler->block->defined = defined_before;
    sx_begin_cold(compiler, detour);
    sx_abandon_variables(compiler, defined);
    sx_end_cold(compiler, 0);
    sx_end_form(compiler, chain, sx_label_new(compiler), 0, 1);
    compiler->block->defined = defined;
    return 1;
}

static sx_place own_variable(sx_compiler *compiler, const sx_node *symbol)
{
    return sx_resolve_own(compiler, sx_intern_text(compiler->vm, symbol->as.text), 0);
}

static void assume_unedited(sx_compiler *compiler, sx_symbol *name)
{
    const sx_code *code = compiler->block->placement->code;
    sx_assume(compiler, (sx_assumption){SX_ASSUME_PATH, .name = name, .from = code, .holder = code});
}

static bool are_plain_variables(sx_compiler *compiler, sx_nodes names)
{
    const sx_layout *layout = &compiler->block->placement->code->layout;
    for (size_t i = 0; i < names.count; i++) {
        int index = sx_layout_find(layout, sx_intern_text(compiler->vm, names.items[i]->as.text));
        if (layout->variables[index].kind == SX_VARIABLE_PROVIDED)
            return false;
    }
    return names.count > 0;
}

size_t sx_form_takes(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_step *step = &chain->steps[0];
    bool hides = sx_is_named(step, "receives");
    if (!is_declaration(compiler, chain, SX_DECLARES_TAKES) || step->arguments.count > 1 ||
        chain->result != SX_DISCARD || (hides && compiler->block->outer))
        return 0;
    sx_nodes names = sx_argument(step, 0)->as.items;
    sx_label detour = are_plain_variables(compiler, names) ? sx_guard_form(compiler, chain, 0) : 0;
    if (!detour)
        return 0;
    for (size_t i = 0; i < names.count; i++)
        assume_unedited(compiler, sx_intern_text(compiler->vm, names.items[i]->as.text));

    uint32_t defined = compiler->block->defined;
    for (size_t i = 0; i < names.count; i++) {
        sx_place place = own_variable(compiler, names.items[i]);
        sx_compile_take(compiler, i, place.at);
        sx_note_defined(compiler, &place);
    }
    if (hides)
        sx_emit(compiler, (sx_instruction){.op = SX_OP_HIDE_ARGUMENTS});
    return end_declaration(compiler, chain, detour, defined);
}

/* Guards what follows the value of a `local`, which may have frozen the scope or taken the setter's name. */
static void guard_after_value(sx_compiler *compiler, const sx_chain *chain, sx_symbol *setter,
                              sx_register value, sx_label done)
{
    sx_label edited = sx_guard_detour(compiler);
    assume_unedited(compiler, setter);
    sx_begin_cold(compiler, edited);
    sx_abandon_variables(compiler, compiler->block->defined + 1);
    sx_compile_rest(compiler, chain, 0, 1,
                    (sx_late_send){sx_library_method(compiler, NULL, chain->steps), value, 1});
    sx_end_cold(compiler, done);
}

size_t sx_form_local(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_step *step = &chain->steps[0];
    if (!is_declaration(compiler, chain, SX_DECLARES_LOCAL))
        return 0;
    sx_open_block *block = compiler->block;
    const sx_layout *layout = &block->placement->code->layout;
    sx_symbol *name = sx_intern_text(compiler->vm, sx_argument(step, 0)->as.text);
    sx_symbol *setter = sx_setter_name(compiler->vm, name);
    uint32_t defined = block->defined;
    bool is_new = sx_layout_find(layout, setter) == (int)defined &&
                  are_plain_variables(compiler, (sx_nodes){step->arguments.items, 1});
    sx_label detour = is_new ? sx_guard_form(compiler, chain, 0) : 0;
    if (!detour)
        return 0;
    assume_unedited(compiler, setter);

    sx_register value = sx_reserve(compiler, 1);
    sx_label done = sx_label_new(compiler);
    if (step->arguments.count > 1) {
        sx_compile_expression(compiler, sx_argument(step, 1), sx_into(value));
        guard_after_value(compiler, chain, setter, value, done);
    } else {
        sx_emit_object(compiler, value, sx_nil(compiler->vm));
    }
    compiler->position = step->position;
    sx_emit_named(compiler, setter,
                  (sx_instruction){SX_OP_SETTER,
                                   .a = block->placement->variables + (sx_register)defined * SX_REGISTER,
                                   .k.name = name});
    block->defined++;
    sx_place place = own_variable(compiler, sx_argument(step, 0));
    sx_compile_store(compiler, &place, value);
    sx_note_defined(compiler, &place);
    sx_emit_move(compiler, chain->result, value);
    sx_label_place(compiler, done);
    return end_declaration(compiler, chain, detour, defined);
}

size_t sx_form_localize(sx_compiler *compiler, const sx_chain *chain)
{
    sx_label detour =
        is_declaration(compiler, chain, SX_DECLARES_THIS) ? sx_guard_form(compiler, chain, 0) : 0;
    if (!detour)
        return 0;
    sx_place place = sx_resolve_own(compiler, SX_NAME(compiler->vm, this_), 0);
    uint32_t defined = compiler->block->defined;
    assume_unedited(compiler, place.name);
    sx_compile_read(compiler, SX_NAME(compiler->vm, self), SX_READ_HOLDS, place.at, chain->window);
    sx_note_defined(compiler, &place);
    sx_emit_move(compiler, chain->result, place.at);
    return end_declaration(compiler, chain, detour, defined);
}

/* The scope is chosen before the value is evaluated, so the guard here is about the way there. The store has
 * one of its own for the variable. */
size_t sx_form_parent_store(sx_compiler *compiler, const sx_chain *chain)
{
    size_t climb = 0;
    while (climb < chain->count && sx_is_send(&chain->steps[climb], "parent", 0))
        climb++;
    if (climb == 0 || climb == chain->count || chain->steps[climb].kind != SX_STEP_DEFINE)
        return 0;
    const sx_step *step = &chain->steps[climb];
    sx_place place = sx_resolve_own(compiler, sx_intern_text(compiler->vm, step->name), (uint32_t)climb);
    if (place.whereabouts == SX_BY_NAME)
        return 0;
    sx_label detour = sx_guard_detour(compiler);
    sx_assume_place(compiler, &place);
    compiler->position = step->position;
    sx_compile_assignment(compiler, &place, sx_argument(step, 0), false, sx_result_at(chain, climb + 1));
    return sx_end_form(compiler, chain, detour, 0, climb + 1);
}

/* The variable that a setter found from the root writes; its whereabouts are SX_BY_NAME if it is no setter.
 */
static sx_place guard_root_setter(sx_compiler *compiler, const sx_place *setter, sx_label *detour)
{
    sx_value method = sx_lookup_from(compiler->vm, setter->object, setter->name);
    const sx_setter *data = sx_is(method, SX_METHOD) && method.as.method->code->role == SX_ROLE_SETTER
                                ? method.as.method->data
                                : NULL;
    if (!data || !sx_is_object(data->target) || !sx_is_bound(method.as.method->closure))
        return (sx_place){0};
    *detour = sx_guard_detour(compiler);
    sx_assume(compiler, (sx_assumption){SX_ASSUME_METHOD, .name = setter->name, .object = setter->object,
                                        .method = method.as.method});
    sx_assume(compiler, (sx_assumption){SX_ASSUME_ORIGINAL, .name = SX_NAME(compiler->vm, set_slot),
                                        .object = data->target.as.object});
    return (sx_place){.whereabouts = SX_IN_OBJECT, .name = data->name, .object = data->target.as.object};
}

/* The same for one that `local` has declared in an enclosing block. */
static sx_place guard_local_setter(sx_compiler *compiler, const sx_place *setter, sx_label *detour)
{
    sx_symbol *set_slot = SX_NAME(compiler->vm, set_slot);
    if (setter->index < 0 || !setter->is_defined ||
        setter->holder->layout.variables[setter->index].kind != SX_VARIABLE_PROVIDED ||
        !sx_means_original(compiler, set_slot, setter->distance))
        return (sx_place){0};
    sx_place place =
        sx_resolve_own(compiler, sx_intern_bytes(compiler->vm, setter->name->text, setter->name->length - 1),
                       setter->distance);
    if (place.whereabouts == SX_BY_NAME || !place.is_defined)
        return (sx_place){0};
    *detour = sx_guard_detour(compiler);
    sx_assume_original(compiler, set_slot, setter->distance);
    return place;
}

size_t sx_form_setter(sx_compiler *compiler, const sx_chain *chain)
{
    const sx_step *step = &chain->steps[0];
    if (step->arguments.count != 1)
        return 0;
    sx_place setter = sx_resolve(compiler, sx_intern_text(compiler->vm, step->name), 0);
    sx_label detour = 0;
    sx_place place = setter.whereabouts == SX_IN_OBJECT ? guard_root_setter(compiler, &setter, &detour)
                                                        : guard_local_setter(compiler, &setter, &detour);
    if (!detour)
        return 0;
    sx_assume_place(compiler, &setter);
    place.is_for_setter = true;
    sx_compile_assignment(compiler, &place, sx_argument(step, 0), false, sx_result_at(chain, 1));
    return sx_end_form(compiler, chain, detour, 0, 1);
}
