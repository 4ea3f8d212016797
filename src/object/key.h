/* When two Dict keys are the same: numbers by exact value, strings and symbols by value, Arrays and Dicts by
 * content, and anything else by identity. */
#ifndef SX_OBJECT_KEY_H
#define SX_OBJECT_KEY_H

#include "object/container.h"
#include "object/number.h"
#include "object/text.h"

/* Both take heap and linear time, however the data nests, shares parts or contains itself. */
uint64_t sx_content_hash(sx_vm *vm, sx_value container);
bool sx_same_content(sx_vm *vm, sx_value a, sx_value b);

SX_INLINE uint64_t sx_key_hash(sx_vm *vm, sx_value key)
{
    key = sx_unboxed(key);
    if (sx_is(key, SX_STRING))
        return sx_string_hash(vm, key.as.string);
    if (sx_is_number(key))
        return sx_number_key_hash(vm, key);
    if (sx_is_container(key))
        return sx_content_hash(vm, key);
    return sx_hash_word((uintptr_t)key.as.pointer ^ vm->hash_seed);
}

SX_INLINE bool sx_same_key(sx_vm *vm, sx_value a, sx_value b)
{
    a = sx_unboxed(a);
    b = sx_unboxed(b);
    if (sx_kind_of(a) != sx_kind_of(b))
        return sx_is_number(a) && sx_is_number(b) && sx_number_same_key(vm, a, b);
    if (a.as.integer == b.as.integer)
        return true;
    if (sx_is(a, SX_STRING))
        return sx_string_equal(vm, a.as.string, b.as.string);
    if (sx_is_number(a))
        return sx_number_same_key(vm, a, b);
    return sx_is_container(a) && sx_same_content(vm, a, b);
}

#endif
