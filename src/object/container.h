/* What Arrays and Dicts have in common, for code that goes down through both. */
#ifndef SX_OBJECT_CONTAINER_H
#define SX_OBJECT_CONTAINER_H

#include "object/array.h"
#include "object/dict.h"

SX_INLINE bool sx_is_container(sx_value value)
{
    return sx_is(value, SX_ARRAY) || sx_is(value, SX_DICT);
}

SX_INLINE size_t sx_container_size(sx_value container)
{
    return sx_is(container, SX_ARRAY) ? container.as.array->count : container.as.dict->count;
}

/* An object as the key of an sx_table, which then keeps it alive. */
SX_INLINE uint64_t sx_address_of(sx_value object)
{
    return (uintptr_t)object.as.object;
}

/* The next element of an Array or value of a Dict, as sx_dict_next() goes; NULL for anything else. */
SX_INLINE sx_value *sx_container_next(sx_value container, size_t *position)
{
    if (sx_is(container, SX_ARRAY))
        return *position < container.as.array->count ? &container.as.array->items[(*position)++] : NULL;
    sx_dict_entry *entry = sx_is(container, SX_DICT) ? sx_dict_next(container.as.dict, position) : NULL;
    return entry ? &entry->value : NULL;
}

/* The entry whose value sx_container_next() has just given. */
SX_INLINE const sx_dict_entry *sx_entry_before(sx_value dict, size_t position)
{
    return &dict.as.dict->entries[position - 1];
}

/* Which containers on the left of a comparison are taken to equal which on the right. With it, comparing
 * data that shares parts or contains itself ends, in nearly linear time. A zeroed one is empty. */
typedef struct sx_pairing {
    sx_table sides[2];
    size_t elements_met;
} sx_pairing;

/* Whether the two have yet to be compared. From now on they are taken to be equal. */
bool sx_pairing_add(sx_vm *vm, sx_pairing *pairing, sx_value left, sx_value right);

#endif
