#include "object/scope.h"

#include "object/lookup.h"
#include "object/symbol.h"

/* A block whose scopes are given more names than this is treated as having no fixed layout at all. */
enum { MAX_EDITED_NAMES = 64 };

int sx_layout_find(const sx_layout *layout, const sx_symbol *name)
{
    for (uint32_t i = 0; i < layout->count; i++)
        if (layout->variables[i].name == name)
            return (int)i;
    return -1;
}

bool sx_layout_is_edited(const sx_layout *layout, const sx_symbol *name)
{
    for (size_t i = 0; i < layout->edited_count; i++)
        if (layout->edited[i] == name)
            return true;
    return layout->flags & SX_LAYOUT_ALL_EDITED;
}

void sx_layout_note(sx_vm *vm, sx_layout *layout, unsigned flags)
{
    if ((layout->flags & flags) == flags)
        return;
    layout->flags |= flags;
    vm->upcalls.review_code(vm, layout);
}

void sx_layout_note_name(sx_vm *vm, sx_layout *layout, sx_symbol *name)
{
    if (vm->is_plain || sx_layout_is_edited(layout, name))
        return;
    if (layout->edited_count == MAX_EDITED_NAMES) {
        sx_layout_note(vm, layout, SX_LAYOUT_ALL_EDITED);
        return;
    }
    layout->edited = sx_grow(&vm->heap, layout->edited, layout->edited_count, sizeof(sx_symbol *));
    layout->edited[layout->edited_count++] = name;
    vm->upcalls.review_code(vm, layout);
}

sx_scope *sx_scope_new_root(sx_vm *vm, sx_object *lexical, sx_object *dynamic)
{
    sx_scope *root = sx_new(vm, sizeof *root + 1); /* so that `variables` is not the next block */
    root->layout = sx_new(vm, sizeof(sx_layout));

    root->self.as.object = lexical;
    root->dynamic = dynamic;
    root->flags = SX_SCOPE_ROOT;
    return root;
}

sx_object *sx_scope_dynamic(sx_vm *vm, sx_scope *scope)
{
    if (!scope->dynamic) {
        /* sx_parent() fills in the parent, so that making one scope does not make all its callers'. */
        sx_dynamic_scope *dynamic = sx_object_alloc(vm, SX_DYNAMIC_SCOPE, NULL, sizeof *dynamic);
        dynamic->object.shape = vm->scope_shape;
        dynamic->scope = scope;
        scope->dynamic = &dynamic->object;
    }
    return scope->dynamic;
}

static sx_value *argument_cell(sx_scope *scope, uint32_t index)
{
    if (index < scope->parameter_count)
        return scope->variables - scope->parameter_count + index;
    return index < scope->argument_count ? &scope->storage[scope->layout->count + index] : NULL;
}

sx_value *sx_scope_cell(sx_scope *scope, const sx_symbol *name, bool is_dynamic)
{
    if (is_dynamic != (bool)(name->flags & SX_SYMBOL_DYNAMIC))
        return NULL;
    if (name->argument)
        return argument_cell(scope, name->argument - 1);
    int index = sx_layout_find(scope->layout, name);
    return index < 0 ? NULL : &scope->variables[index];
}

bool sx_scope_binds(const sx_vm *vm, const sx_scope *scope, const sx_symbol *name, bool is_dynamic)
{
    if (!(name->flags & SX_SYMBOL_BINDING) || scope->flags & SX_SCOPE_LAYER)
        return false;
    if (name == SX_NAME(vm, caller) && scope->flags & SX_SCOPE_LOST_CALLER)
        return false;
    return is_dynamic == (bool)(name->flags & SX_SYMBOL_DYNAMIC);
}

sx_value sx_scope_binding(sx_vm *vm, sx_scope *scope, const sx_symbol *name)
{
    if (name == SX_NAME(vm, lexical) || name == SX_NAME(vm, dynamic_lexical))
        return sx_value_of(&scope->object);
    if (name == SX_NAME(vm, dynamic) || name == SX_NAME(vm, dynamic_dynamic))
        return sx_value_of(sx_scope_dynamic(vm, scope));
    if (name == SX_NAME(vm, caller)) {
        sx_scope *caller = scope->caller;
        return sx_value_of(sx_scope_lexical(caller->flags & SX_SCOPE_LAYER ? caller->caller : caller));
    }
    if (!scope->again)
        vm->upcalls.complete_scope(vm, scope);
    return name == SX_NAME(vm, self) ? scope->self : sx_value_of(&scope->again->object);
}

/* Makes every cache of where the `$` name leads look again. */
static void rebind_dynamic(sx_vm *vm, sx_scope *scope, sx_symbol *name)
{
    if (scope->flags & SX_SCOPE_WALKED)
        sx_forget_name(vm, name);
    if (!name->argument) {
        scope->flags |= SX_SCOPE_DYNAMIC_EDITED;
        vm->dynamic_epoch++;
    }
}

bool sx_scope_is_out_of_turn(sx_object *object, const sx_symbol *name)
{
    sx_scope *scope = sx_scope_of(object);
    const sx_value *cell = sx_scope_cell(scope, name, object->kind == SX_DYNAMIC_SCOPE);
    if (!cell || sx_is_bound(*cell))
        return false;
    for (uint32_t i = 0; !name->argument && i < scope->layout->count; i++)
        if (scope->layout->variables[i].name &&
            sx_is_bound(scope->variables[i]) != (&scope->variables[i] < cell))
            return true;
    return name->argument;
}

bool sx_scope_store(sx_vm *vm, sx_object *object, sx_symbol *name, sx_value value)
{
    sx_scope *scope = sx_scope_of(object);
    bool is_dynamic = object->kind == SX_DYNAMIC_SCOPE;
    sx_value *cell = sx_scope_cell(scope, name, is_dynamic);
    if (!cell)
        return false;
    if (is_dynamic && sx_is_bound(*cell) != sx_is_bound(value))
        rebind_dynamic(vm, scope, name);
    if (!name->argument && scope->layout->variables[cell - scope->variables].kind == SX_VARIABLE_PROVIDED)
        sx_layout_note_name(vm, scope->layout, name);
    *cell = value;
    return true;
}

void sx_scope_hide_arguments(sx_vm *vm, sx_scope *scope)
{
    for (uint32_t i = 0; argument_cell(scope, i); i++) {
        *argument_cell(scope, i) = SX_NO_VALUE;
        rebind_dynamic(vm, scope, sx_argument_name(vm, i));
    }
    scope->counted_arguments = scope->caller ? scope->caller->counted_arguments : 0;
}

void sx_scope_each_variable(sx_vm *vm, sx_object *object, void (*visit)(sx_vm *, sx_object *, sx_symbol *))
{
    sx_scope *scope = sx_scope_of(object);
    bool is_dynamic = object->kind == SX_DYNAMIC_SCOPE;
    for (uint32_t i = 0; is_dynamic && argument_cell(scope, i); i++)
        if (sx_is_bound(*argument_cell(scope, i)))
            visit(vm, object, sx_argument_name(vm, i));
    for (uint32_t i = 0; i < scope->layout->count; i++) {
        sx_symbol *name = scope->layout->variables[i].name;
        if (name && is_dynamic == (bool)(name->flags & SX_SYMBOL_DYNAMIC) && sx_is_bound(scope->variables[i]))
            visit(vm, object, name);
    }
}

static void reparent_dynamic(sx_vm *vm, sx_scope *scope)
{
    scope->flags |= SX_SCOPE_DYNAMIC_REPARENTED | SX_SCOPE_DYNAMIC_EDITED;
    vm->dynamic_epoch++;
    if (scope->flags & SX_SCOPE_WALKED)
        vm->memo_epoch++;
    sx_layout_note(vm, scope->layout, SX_LAYOUT_DYNAMIC_REPARENTED);
}

void sx_scope_edited(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    sx_scope *scope = sx_scope_of(object);
    bool is_dynamic = object->kind == SX_DYNAMIC_SCOPE;
    if (!name) {
        sx_layout_note(vm, scope->layout, SX_LAYOUT_ALL_EDITED);
    } else if (name != SX_NAME(vm, parent)) {
        if (is_dynamic)
            rebind_dynamic(vm, scope, name);
        sx_layout_note_name(vm, scope->layout, name);
    } else if (is_dynamic) {
        reparent_dynamic(vm, scope);
    } else {
        sx_layout_note(vm, scope->layout, SX_LAYOUT_LEXICAL_REPARENTED);
    }
}
