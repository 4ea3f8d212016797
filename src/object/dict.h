/* Dicts: hash tables that keep their keys in the order of insertion. Nothing here runs language code. */
#ifndef SX_OBJECT_DICT_H
#define SX_OBJECT_DICT_H

#include "object/object.h"

typedef struct sx_dict_entry {
    sx_value key; /* unbound once deleted */
    sx_value value;
    uint64_t hash;
    uint64_t order; /* rises along the entries, and survives their moving */
} sx_dict_entry;

/* A zeroed one is empty. */
struct sx_dict {
    sx_object object;
    sx_dict_entry *entries;
    uint32_t *buckets; /* twice `capacity` of them: 0, or one more than the position of an entry */
    uint32_t count;    /* of keys */
    uint32_t used;     /* entries, deleted ones included */
    uint32_t capacity;
    uint32_t first; /* every entry before this one is deleted */
    uint64_t next_order;
};

sx_dict *sx_dict_new(sx_vm *vm);

/* The same entries, with no slots, under `parent`. */
sx_dict *sx_dict_copy(sx_vm *vm, const sx_dict *dict, sx_object *parent);

/* The value under `key`, or SX_NO_VALUE. */
sx_value sx_dict_get(sx_vm *vm, const sx_dict *dict, sx_value key);

/* Returns `value`, or SX_THROWN if the Dict is frozen. An Array or Dict key is stored as a frozen copy. */
sx_value sx_dict_put(sx_vm *vm, sx_dict *dict, sx_value key, sx_value value);

/* Returns Nil, also if there is no such key, or SX_THROWN if the Dict is frozen. */
sx_value sx_dict_delete(sx_vm *vm, sx_dict *dict, sx_value key);

/* The first entry at or after `*position`, which is moved past it; or NULL. While no key is added or deleted:
 *
 *     const sx_dict_entry *entry;
 *     for (size_t position = 0; (entry = sx_dict_next(dict, &position));)
 */
SX_INLINE sx_dict_entry *sx_dict_next(const sx_dict *dict, size_t *position)
{
    while (*position < dict->used) {
        sx_dict_entry *entry = &dict->entries[(*position)++];
        if (sx_is_bound(entry->key))
            return entry;
    }
    return NULL;
}

/* The first entry whose `order` is at least this, or NULL: for a walk during which the Dict may change. */
sx_dict_entry *sx_dict_seek(const sx_dict *dict, uint64_t order);

/* Each entry with this hash in turn, then NULL. `*probes` starts at 0. */
const sx_dict_entry *sx_dict_candidate(const sx_dict *dict, uint64_t hash, size_t *probes);

SX_INLINE sx_value sx_dict_value(sx_dict *dict)
{
    return (sx_value){.as.dict = dict, .tag = SX_DICT};
}

#endif
