/* The entries lie in the order of insertion, and the buckets are an index into them with linear probing. A
 * deleted entry stays where it is, and keeps its bucket from ending a probe, until the next rebuild. */
#include "object/dict.h"

#include "object/freeze.h"
#include "object/key.h"

enum { LEAST_CAPACITY = 4, MOST_CAPACITY = 1 << 30, LEAST_TO_SHRINK = 32 };

sx_dict *sx_dict_new(sx_vm *vm)
{
    return sx_object_alloc(vm, SX_DICT, SX_PROTO(vm, DICT), sizeof(sx_dict));
}

SX_INLINE size_t bucket_at(const sx_dict *dict, uint64_t probe)
{
    return probe & (2 * (size_t)dict->capacity - 1);
}

SX_INLINE sx_dict_entry *next_with_hash(const sx_dict *dict, uint64_t hash, size_t *probes)
{
    if (dict->count == 0)
        return NULL;
    for (uint32_t link; (link = dict->buckets[bucket_at(dict, hash + (*probes)++)]) != 0;) {
        sx_dict_entry *entry = &dict->entries[link - 1];
        if (entry->hash == hash && sx_is_bound(entry->key))
            return entry;
    }
    return NULL;
}

const sx_dict_entry *sx_dict_candidate(const sx_dict *dict, uint64_t hash, size_t *probes)
{
    return next_with_hash(dict, hash, probes);
}

SX_INLINE sx_dict_entry *find(sx_vm *vm, const sx_dict *dict, sx_value key, uint64_t hash)
{
    sx_dict_entry *entry;
    for (size_t probes = 0; (entry = next_with_hash(dict, hash, &probes));)
        if (sx_same_key(vm, entry->key, key))
            break;
    return entry;
}

/* Takes over the bucket of a deleted entry, so that a key that comes and goes builds no long probe. */
static void append(sx_dict *dict, const sx_dict_entry *entry)
{
    size_t bucket = bucket_at(dict, entry->hash);
    while (dict->buckets[bucket] != 0 && sx_is_bound(dict->entries[dict->buckets[bucket] - 1].key))
        bucket = bucket_at(dict, bucket + 1);
    dict->entries[dict->used++] = *entry;
    dict->buckets[bucket] = dict->used;
    dict->count++;
}

/* Gives `dict` a new table of the live entries of `source`, with room for half as many again. */
static void rebuild(sx_vm *vm, sx_dict *dict, sx_dict source)
{
    size_t capacity = LEAST_CAPACITY;
    while (capacity < source.count + (size_t)source.count / 2)
        capacity *= 2;
    if (capacity > MOST_CAPACITY)
        sx_heap_exhausted(&vm->heap);

    dict->entries = sx_alloc_items(&vm->heap, capacity, sizeof(sx_dict_entry) + 2 * sizeof(uint32_t));
    dict->buckets = (uint32_t *)(dict->entries + capacity);
    dict->capacity = (uint32_t)capacity;
    dict->count = dict->used = dict->first = 0;
    dict->next_order = source.next_order;
    const sx_dict_entry *entry;
    for (size_t position = 0; (entry = sx_dict_next(&source, &position));)
        append(dict, entry);
}

sx_dict *sx_dict_copy(sx_vm *vm, const sx_dict *dict, sx_object *parent)
{
    sx_dict *copy = sx_object_alloc(vm, SX_DICT, parent, sizeof *copy);
    if (dict->count > 0)
        rebuild(vm, copy, *dict);
    return copy;
}

sx_value sx_dict_get(sx_vm *vm, const sx_dict *dict, sx_value key)
{
    const sx_dict_entry *entry = find(vm, dict, key, sx_key_hash(vm, key));
    return entry ? entry->value : SX_NO_VALUE;
}

static void add(sx_vm *vm, sx_dict *dict, sx_value key, sx_value value, uint64_t hash)
{
    if (sx_is_container(key))
        key = sx_frozen_copy(vm, key);
    if (dict->used == dict->capacity)
        rebuild(vm, dict, *dict);
    append(dict, &(sx_dict_entry){key, value, hash, dict->next_order++});
}

sx_value sx_dict_put(sx_vm *vm, sx_dict *dict, sx_value key, sx_value value)
{
    if (dict->object.flags & SX_OBJECT_FROZEN)
        return sx_throw_frozen(vm, sx_dict_value(dict));
    uint64_t hash = sx_key_hash(vm, key);
    sx_dict_entry *entry = find(vm, dict, key, hash);
    if (entry)
        entry->value = value;
    else
        add(vm, dict, key, value, hash);
    return value;
}

static void erase(sx_vm *vm, sx_dict *dict, sx_dict_entry *entry)
{
    entry->key = entry->value = SX_NO_VALUE;
    dict->count--;
    while (dict->first < dict->used && !sx_is_bound(dict->entries[dict->first].key))
        dict->first++;
    if (dict->used >= LEAST_TO_SHRINK && dict->count < dict->used / 4)
        rebuild(vm, dict, *dict);
}

sx_value sx_dict_delete(sx_vm *vm, sx_dict *dict, sx_value key)
{
    if (dict->object.flags & SX_OBJECT_FROZEN)
        return sx_throw_frozen(vm, sx_dict_value(dict));
    sx_dict_entry *entry = find(vm, dict, key, sx_key_hash(vm, key));
    if (entry)
        erase(vm, dict, entry);
    return sx_nil(vm);
}

/* The position of the first entry, perhaps deleted, whose `order` is at least this. The Dict is not empty. */
static size_t position_of(const sx_dict *dict, uint64_t order)
{
    size_t low = dict->first;
    size_t high = dict->used;
    if (order <= dict->entries[low].order)
        return low;
    /* Orders are consecutive unless a rebuild has dropped some. */
    uint64_t guess = low + (order - dict->entries[low].order);
    if (guess < high && dict->entries[guess].order == order)
        return guess;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (dict->entries[middle].order < order)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

sx_dict_entry *sx_dict_seek(const sx_dict *dict, uint64_t order)
{
    if (dict->count == 0)
        return NULL;
    size_t position = position_of(dict, order);
    return sx_dict_next(dict, &position);
}
