/* Arrays: vectors that grow at both ends. Nothing here asks whether one is frozen. */
#ifndef SX_OBJECT_ARRAY_H
#define SX_OBJECT_ARRAY_H

#include "object/object.h"

/* A zeroed one is empty. Spare room is kept zeroed, since the collector scans it. */
struct sx_array {
    sx_object object;
    sx_value *items; /* element 0, somewhere in `storage` */
    size_t count;
    size_t capacity;   /* counted from `items` */
    sx_value *storage; /* the start of the block, or the end of this structure if it is small */
};

/* An empty Array with room for `capacity` elements. */
sx_array *sx_array_new(sx_vm *vm, size_t capacity);

/* An Array of `count` values. */
sx_array *sx_array_of(sx_vm *vm, const sx_value *items, size_t count);

/* The same elements, with no slots, under `parent`. */
sx_array *sx_array_copy(sx_vm *vm, const sx_array *array, sx_object *parent);

/* Makes room for at least one more element at the back. */
void sx_array_grow(sx_vm *vm, sx_array *array);

/* `index` may be the count. Moves whichever side is shorter, as does removing. */
void sx_array_insert(sx_vm *vm, sx_array *array, size_t index, sx_value value);
sx_value sx_array_remove(sx_array *array, size_t index);

/* Replaces the elements of `array` with those of another. */
void sx_array_assign(sx_vm *vm, sx_array *array, const sx_array *source);

SX_INLINE void sx_array_push(sx_vm *vm, sx_array *array, sx_value value)
{
    if (SX_UNLIKELY(array->count == array->capacity))
        sx_array_grow(vm, array);
    array->items[array->count++] = value;
}

/* The array must not be empty. */
SX_INLINE sx_value sx_array_pop(sx_array *array)
{
    sx_value last = array->items[--array->count];
    array->items[array->count] = SX_NO_VALUE;
    return last;
}

SX_INLINE sx_value sx_array_value(sx_array *array)
{
    return (sx_value){.as.array = array, .tag = SX_ARRAY};
}

#endif
