#include "compile/code.h"

#include "object/lookup.h"

static sx_code *code_new(sx_vm *vm, sx_unit *unit, const sx_block *block, sx_role role)
{
    sx_code *code = sx_new(vm, sizeof *code);
    code->frame_size = SX_NOT_COMPILED;
    code->role = role;
    code->block = block;
    code->unit = unit;
    return code;
}

static sx_value hook_of(sx_vm *vm, sx_value meta, sx_symbol *name)
{
    sx_value hook = sx_is_bound(meta) ? sx_lookup(vm, meta, name) : SX_NO_VALUE;
    return sx_is(hook, SX_NIL) ? SX_NO_VALUE : hook;
}

sx_code *sx_code_for_statement(sx_vm *vm, const sx_block *program, size_t index, sx_scope *root)
{
    sx_unit *unit = sx_new(vm, sizeof *unit);
    unit->root = root;
    unit->source = program->source;
    unit->meta = sx_lookup_from(vm, sx_scope_lexical(root), SX_NAME(vm, meta));
    unit->literal_hook = hook_of(vm, unit->meta, SX_NAME(vm, literal));
    unit->discard_hook = hook_of(vm, unit->meta, SX_NAME(vm, discarded));

    sx_block *block = sx_new(vm, sizeof *block);
    block->source = program->source;
    block->statements = (sx_nodes){sx_new(vm, sizeof(sx_node *)), 1};
    block->statements.items[0] = program->statements.items[index];
    block->position = block->statements.items[0]->position;
    unit->is_last = index + 1 == program->statements.count;
    return code_new(vm, unit, block, SX_ROLE_STATEMENT);
}

sx_code *sx_code_inside(sx_vm *vm, sx_code *outer, const void *key, sx_role role, uint32_t outer_defined)
{
    sx_code *code = sx_table_get(&outer->unit->codes, (uintptr_t)key);
    if (code)
        return code;
    code = code_new(vm, outer->unit, role == SX_ROLE_LAYER ? NULL : key, role);
    code->outer = outer;
    code->outer_defined = outer_defined;
    sx_table_put(&vm->heap, &outer->unit->codes, (uintptr_t)key, code);
    code->next_inner = outer->first_inner;
    outer->first_inner = code;
    return code;
}
