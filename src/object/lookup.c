#include "object/lookup.h"

#include "object/scope.h"
#include "object/search.h"
#include "object/shadow.h"
#include "object/shape.h"

/* More scopes than this in a row may be a cycle, which only the full search detects. */
enum { MAX_QUICK_SCOPES = 64 };

void sx_forget_name(sx_vm *vm, sx_symbol *name)
{
    name->version++;
    if (name->flags & SX_SYMBOL_DYNAMIC)
        vm->dynamic_epoch++;
}

void sx_forget_lookups(sx_vm *vm)
{
    while (vm->cached_names) {
        sx_symbol *name = vm->cached_names;
        vm->cached_names = name->next_cached;
        name->next_cached = NULL;
        name->flags &= ~(unsigned)SX_SYMBOL_CACHED;
        name->version++;
    }
    vm->dynamic_epoch++;
    vm->memo_epoch++;
}

typedef struct watched_slot {
    bool is_certain; /* false if the search met a scope, whose variables change unannounced */
    sx_object *holder;
    size_t index;
} watched_slot;

/* Searches from `object`, and gives `flags` to each object on the way. */
static watched_slot watch(sx_vm *vm, sx_object *object, sx_symbol *name, unsigned flags)
{
    if (!(name->flags & SX_SYMBOL_CACHED)) {
        name->flags |= SX_SYMBOL_CACHED;
        name->next_cached = vm->cached_names;
        vm->cached_names = name;
    }
    const sx_object *marker = NULL;
    for (size_t steps = 1; object != marker; steps++, object = object->parent) {
        if (sx_is_scope(object) || name == SX_NAME(vm, parent))
            return (watched_slot){.is_certain = false};
        object->flags |= flags;
        int64_t index = sx_shape_find(object->shape, name);
        if (index >= 0)
            return (watched_slot){true, object, (size_t)index};
        if ((steps & (steps - 1)) == 0 || object->parent == object)
            marker = object;
    }
    return (watched_slot){.is_certain = true};
}

static sx_value *cell_of(watched_slot slot)
{
    return slot.holder ? &slot.holder->slots[slot.index] : NULL;
}

sx_value *sx_watch_cell(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    return cell_of(watch(vm, object, name, SX_OBJECT_WATCHED));
}

/* What the parent is known to inherit need not be sought again, or a chain of clones would be quadratic. */
static const sx_lookup_entry *known_inheritance(const sx_vm *vm, sx_object *parent, const sx_symbol *name)
{
    const sx_lookup_entry *known = sx_lookup_entry_for(vm, parent, name);
    if (!sx_lookup_entry_serves(known, parent, name) || known->index >= 0)
        return NULL;
    parent->flags |= SX_OBJECT_WATCHED;
    return known;
}

const sx_lookup_entry *sx_locate(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    sx_lookup_entry *entry = sx_lookup_entry_for(vm, object, name);
    if (sx_lookup_entry_serves(entry, object, name))
        return entry;
    if (sx_is_scope(object) || (sx_is_stand_in(vm, object) && !sx_stand_ins_serve(vm, name)))
        return NULL;

    int64_t index = sx_shape_find(object->shape, name);
    watched_slot inherited = {.is_certain = true};
    const sx_lookup_entry *known = index < 0 ? known_inheritance(vm, object->parent, name) : NULL;
    if (index < 0 && !known)
        inherited = watch(vm, object->parent, name, SX_OBJECT_WATCHED);
    if (!inherited.is_certain)
        return NULL;
    sx_value *cell = known ? known->cell : cell_of(inherited);
    *entry = (sx_lookup_entry){object->shape, object->parent, name, name->version, cell, index};
    return entry;
}

sx_value sx_lookup_from(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    for (int i = 0; object->kind == SX_SCOPE && i < MAX_QUICK_SCOPES; i++, object = object->parent) {
        sx_value value = sx_get_own(vm, object, name);
        if (sx_is_bound(value))
            return value;
    }
    const sx_lookup_entry *entry = sx_locate(vm, object, name);
    if (entry) {
        const sx_value *cell = entry->index >= 0 ? &object->slots[entry->index] : entry->cell;
        if (!cell)
            return SX_NO_VALUE;
        if (!sx_is(*cell, SX_LAZY))
            return *cell;
    }
    sx_object *holder = sx_origin(vm, object, name);
    return holder ? sx_get_own(vm, holder, name) : SX_NO_VALUE;
}

sx_value sx_lookup_slowly(sx_vm *vm, sx_value receiver, sx_symbol *name)
{
    return sx_lookup_from(vm, sx_start_of(vm, receiver, name), name);
}

sx_value sx_rely_on(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    name->flags |= SX_SYMBOL_RELIED_ON;
    if (sx_is_stand_in(vm, object) && !sx_stand_ins_serve(vm, name))
        return SX_NO_VALUE;
    watched_slot slot = watch(vm, object, name, SX_OBJECT_WATCHED | SX_OBJECT_RELIED_ON);
    if (!slot.holder)
        return SX_NO_VALUE;
    if (!(slot.holder->shape->keys[slot.index].flags & SX_KEY_GUARDED)) {
        sx_shape_flag(vm, slot.holder, slot.index, SX_KEY_GUARDED);
        sx_forget_name(vm, name);
    }
    return *cell_of(slot);
}
