/* Finding a slot along the parent chain, and keeping the caches of such searches true. */
#ifndef SX_OBJECT_LOOKUP_H
#define SX_OBJECT_LOOKUP_H

#include "object/object.h"
#include "object/symbol.h"

/* The value of the first slot `name` in the hierarchy, uncalled; or SX_NO_VALUE. Does not try `missing`. */
sx_value sx_lookup_slowly(sx_vm *vm, sx_value receiver, sx_symbol *name);
sx_value sx_lookup_from(sx_vm *vm, sx_object *object, sx_symbol *name);

/* The object that owns that slot, or NULL. */
sx_object *sx_origin(sx_vm *vm, sx_object *object, sx_symbol *name);

/* Where `name` is for `object`, true for its shape and parent until the name's version changes. NULL if
 * that cannot be promised, as when the search meets a scope. */
const sx_lookup_entry *sx_locate(sx_vm *vm, sx_object *object, sx_symbol *name);

/* The two halves of that, where the answer is already known. */
SX_INLINE sx_lookup_entry *sx_lookup_entry_for(const sx_vm *vm, const sx_object *object,
                                               const sx_symbol *name)
{
    size_t hash = ((uintptr_t)object->shape ^ (uintptr_t)object->parent) / SX_GRANULE ^ name->hash;
    return &vm->lookup_cache[hash % SX_LOOKUP_CACHE_SIZE];
}

SX_INLINE bool sx_lookup_entry_serves(const sx_lookup_entry *entry, const sx_object *object,
                                      const sx_symbol *name)
{
    return entry->shape == object->shape && entry->parent == object->parent && entry->name == name &&
           entry->version == name->version;
}

SX_INLINE sx_value sx_lookup(sx_vm *vm, sx_value receiver, sx_symbol *name)
{
    const sx_object *object =
        sx_is_immediate(receiver) ? vm->stand_ins[sx_kind_of(receiver)] : receiver.as.object;
    const sx_lookup_entry *entry = sx_lookup_entry_for(vm, object, name);
    if (SX_LIKELY(sx_lookup_entry_serves(entry, object, name))) {
        const sx_value *cell = entry->index >= 0 ? &object->slots[entry->index] : entry->cell;
        if (SX_LIKELY(!cell || !sx_is(*cell, SX_LAZY)))
            return cell ? *cell : SX_NO_VALUE;
    }
    return sx_lookup_slowly(vm, receiver, name);
}

/* The slot itself, which stays the answer for `object` until the name's version changes; or NULL. */
sx_value *sx_watch_cell(sx_vm *vm, sx_object *object, sx_symbol *name);

/* As sx_lookup_from(), and any later change to the answer calls sx_facts_review(). Gives SX_NO_VALUE where
 * that cannot be promised. */
sx_value sx_rely_on(sx_vm *vm, sx_object *object, sx_symbol *name);

/* Each drops cached lookups: of one name, or of all. */
void sx_forget_name(sx_vm *vm, sx_symbol *name);
void sx_forget_lookups(sx_vm *vm);

#endif
