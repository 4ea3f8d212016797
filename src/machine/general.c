#include "machine/general.h"

#include "compile/literal.h"
#include "machine/activation.h"
#include "machine/provided.h"
#include "object/array.h"
#include "object/dict.h"
#include "object/freeze.h"
#include "object/shape.h"

static sx_value *operand(const sx_vm *vm, sx_register at)
{
    return sx_register_of(vm->registers.frame, at);
}

static sx_symbol *name_at_site(const sx_vm *vm)
{
    return sx_site_at(sx_here(vm))->name;
}

static sx_value side_of(sx_vm *vm, sx_scope *scope, const sx_symbol *name)
{
    return sx_value_of(name->flags & SX_SYMBOL_DYNAMIC ? sx_scope_dynamic(vm, scope)
                                                       : sx_scope_lexical(scope));
}

static sx_value read_slot(sx_vm *vm, sx_value receiver, sx_symbol *name)
{
    if (vm->registers.pc->mode == SX_READ_HOLDS)
        return sx_retrieve(vm, receiver, name, NULL);
    return sx_send(vm, receiver, name, SX_NO_LIST, NULL, NULL);
}

sx_value sx_general_read(sx_vm *vm)
{
    sx_symbol *name = name_at_site(vm);
    sx_value value = name->flags & SX_SYMBOL_DYNAMIC ? sx_dynamic_value(vm, name) : SX_NO_VALUE;
    if (!sx_is_bound(value))
        return read_slot(vm, side_of(vm, sx_scope_at(vm, sx_here(vm)), name), name);
    sx_value dynamic_scope = {.as.integer = 1, .tag = SX_LAZY};
    return vm->registers.pc->mode == SX_READ_HOLDS ? value : sx_run_on(vm, value, dynamic_scope, NULL);
}

sx_value sx_general_slot(sx_vm *vm)
{
    const sx_instruction *pc = vm->registers.pc;
    return read_slot(vm, *operand(vm, pc->b), pc->k.send->name);
}

sx_value *sx_refill_send(sx_vm *vm, sx_send_cache *cache, sx_object *object)
{
    const sx_lookup_entry *entry = vm->is_plain ? NULL : sx_locate(vm, object, cache->name);
    if (!entry)
        return NULL;
    cache->refills++;
    if (entry->index >= 0) {
        cache->own_shape = object->shape;
        cache->own_index = (size_t)entry->index;
        return &object->slots[entry->index];
    }
    if (entry->cell) {
        cache->shape = object->shape;
        cache->parent = object->parent;
        cache->version = entry->version;
        cache->cell = entry->cell;
    }
    return entry->cell;
}

sx_value *sx_refill_cell(sx_vm *vm, sx_cell_cache *cache)
{
    cache->cell = sx_watch_cell(vm, cache->object, cache->name);
    cache->version = cache->cell ? cache->name->version : UINT64_MAX;
    return cache->cell;
}

static sx_value scope_stored_to(sx_vm *vm, int64_t distance, const sx_symbol *name)
{
    sx_scope *scope = sx_scope_at(vm, sx_here(vm));
    for (int64_t i = 0; i < distance; i++)
        scope = scope->outer;
    return side_of(vm, scope, name);
}

sx_value sx_general_store(sx_vm *vm)
{
    const sx_instruction *pc = vm->registers.pc;
    sx_symbol *name = name_at_site(vm);
    sx_value target = pc->mode ? sx_value_of(pc->k.cell->object) : scope_stored_to(vm, pc->k.integer, name);
    if (pc->op == SX_OP_SET_IN_SCOPE)
        return sx_set(vm, target, name, *operand(vm, pc->d));
    sx_value args[] = {sx_symbol_value(vm, name), *operand(vm, pc->d)};
    return sx_send(vm, target, SX_NAME(vm, set_slot), SX_COUNT(args), args, NULL);
}

/* The index of an own slot that a store need only write; else -1. */
static int64_t freely_writable(const sx_vm *vm, const sx_object *object, const sx_symbol *name)
{
    if (vm->is_plain || sx_is_scope(object) || name == SX_NAME(vm, closure))
        return -1;
    int64_t index = sx_shape_find(object->shape, name);
    return index >= 0 && object->shape->keys[index].flags == 0 ? index : -1;
}

sx_value sx_general_store_cell(sx_vm *vm)
{
    const sx_instruction *pc = vm->registers.pc;
    sx_cell_cache *cache = pc->k.cell;
    sx_value stored = sx_set(vm, sx_value_of(cache->object), cache->name, *operand(vm, pc->d));
    if (!sx_is_thrown(stored) && freely_writable(vm, cache->object, cache->name) >= 0)
        sx_refill_cell(vm, cache);
    return stored;
}

sx_value sx_general_set_slot(sx_vm *vm)
{
    const sx_instruction *pc = vm->registers.pc;
    sx_send_cache *cache = pc->k.send;
    sx_value target = *operand(vm, pc->b);
    const sx_shape *before = sx_is_object(target) ? target.as.object->shape : NULL;
    sx_value stored = sx_set(vm, target, cache->name, *operand(vm, pc->d));
    int64_t index = before && !sx_is_thrown(stored) ? freely_writable(vm, target.as.object, cache->name) : -1;
    if (index < 0)
        return stored;

    sx_shape *after = target.as.object->shape;
    if (after == before) {
        cache->own_shape = after;
        cache->own_index = (size_t)index;
    } else if (after->id != 0) {
        cache->shape = before;
        cache->next_shape = after;
    }
    return stored;
}

sx_value sx_general_take(sx_vm *vm)
{
    sx_value argument = sx_argument_at(vm, sx_here(vm), (size_t)vm->registers.pc->k.integer);
    return sx_is_bound(argument) ? argument : sx_nil(vm);
}

static sx_value make_dict(sx_vm *vm, const sx_value *items, int64_t count)
{
    sx_dict *dict = sx_dict_new(vm);
    for (int64_t i = 0; i < count; i += 2)
        if (sx_is_thrown(sx_dict_put(vm, dict, items[i], items[i + 1])))
            return SX_THROWN;
    return sx_dict_value(dict);
}

static sx_value make_range(sx_vm *vm, const sx_value *bounds, int64_t step)
{
    sx_object *range = sx_object_new(vm, SX_PROTO(vm, RANGE));
    sx_define(vm, range, SX_NAME(vm, start), bounds[0]);
    sx_define(vm, range, SX_NAME(vm, finish), bounds[1]);
    sx_define(vm, range, SX_NAME(vm, step), sx_int(vm, step));
    return sx_value_of(range);
}

static sx_value take_over(sx_vm *vm, sx_value *state, int64_t step)
{
    sx_loop_position *position = sx_share_position(vm, &state[step ? 2 : 1]);
    if (!sx_is_bound(position->iterator))
        position->iterator = step ? vm->upcalls.range_iterator(vm, position->count, state[1], step)
                                  : vm->upcalls.array_iterator(vm, state[0].as.array, position->count);
    return position->iterator;
}

static sx_value resume_conditional(sx_vm *vm, const sx_instruction *pc)
{
    bool exists = pc->b && sx_is_bound(*operand(vm, pc->b));
    sx_value conditional =
        exists ? *operand(vm, pc->b) : sx_conditional_new(vm, SX_PROTO(vm, CONDITIONAL), false);
    sx_as_conditional(conditional)->truth = pc->mode;
    return conditional;
}

/* A continuation has come back into a `map` that had ended. */
static sx_value refuse_store(sx_vm *vm, sx_value array)
{
    if (sx_is_frozen(vm, array))
        return sx_throw_frozen(vm, array);
    return sx_throw(vm, SX_PROTO_BOUNDS_ERROR, "The iterator is at its end");
}

static sx_value realize(sx_vm *vm, sx_symbol *abandoned)
{
    sx_scope *scope = sx_scope_at(vm, sx_here(vm));

    if (abandoned)
        sx_layout_note_name(vm, scope->layout, abandoned);
    return sx_nil(vm);
}

sx_value sx_general_instruction(sx_vm *vm)
{
    const sx_instruction *pc = vm->registers.pc;
    switch (pc->op) {
    case SX_OP_RARE_LITERAL:
        return sx_rare_literal(vm, pc->k.node);
    case SX_OP_ARRAY:
        return sx_array_value(sx_array_of(vm, operand(vm, pc->b), (size_t)pc->k.integer));
    case SX_OP_DICT:
        return make_dict(vm, operand(vm, pc->b), pc->k.integer);
    case SX_OP_RANGE:
        return make_range(vm, operand(vm, pc->b), pc->k.integer);
    case SX_OP_EACH_STORE:
        return refuse_store(vm, *operand(vm, pc->b));
    case SX_OP_ITERATOR:
        return take_over(vm, operand(vm, pc->b), pc->k.integer);
    case SX_OP_AGAIN:
        return sx_value_of(&sx_inlined_method(vm, pc->k.code, sx_scope_at(vm, sx_here(vm)))->object);
    case SX_OP_CONDITIONAL:
        return resume_conditional(vm, pc);
    default:
        return realize(vm, name_at_site(vm));
    }
}
