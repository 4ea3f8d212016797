#include "object/array.h"

#include <string.h>

/* Up to SMALL elements share the block of the Array itself. */
enum { SMALL = 8, LEAST_ROOM = 4 };

static void move_items(sx_value *to, const sx_value *from, size_t count)
{
    if (count > 0)
        memmove(to, from, count * sizeof *to);
}

static sx_array *allocate(sx_vm *vm, sx_object *parent, size_t capacity)
{
    size_t own_room = capacity <= SMALL ? capacity : 0;
    sx_array *array = sx_object_alloc(vm, SX_ARRAY, parent, sizeof *array + own_room * sizeof(sx_value));
    if (capacity > SMALL)
        array->storage = sx_alloc_items(&vm->heap, capacity, sizeof(sx_value));
    else if (capacity > 0)
        array->storage = (sx_value *)(array + 1);
    array->items = array->storage;
    array->capacity = capacity;
    return array;
}

static sx_array *filled(sx_array *array, const sx_value *items, size_t count)
{
    move_items(array->items, items, count);
    array->count = count;
    return array;
}

sx_array *sx_array_new(sx_vm *vm, size_t capacity)
{
    return allocate(vm, SX_PROTO(vm, ARRAY), capacity);
}

sx_array *sx_array_of(sx_vm *vm, const sx_value *items, size_t count)
{
    return filled(sx_array_new(vm, count), items, count);
}

sx_array *sx_array_copy(sx_vm *vm, const sx_array *array, sx_object *parent)
{
    return filled(allocate(vm, parent, array->count), array->items, array->count);
}

/* Gives `array` a new block that holds the elements of `source`, with this much room on either side. */
static void relocate(sx_vm *vm, sx_array *array, const sx_array *source, size_t before, size_t after)
{
    sx_value *storage = sx_alloc_items(&vm->heap, before + source->count + after, sizeof *storage);
    move_items(storage + before, source->items, source->count);
    if (array->storage == (sx_value *)(array + 1))
        memset(array->items, 0, array->count * sizeof *storage);
    array->storage = storage;
    array->items = storage + before;
    array->count = source->count;
    array->capacity = source->count + after;
}

static size_t room_in_front(const sx_array *array)
{
    return array->storage ? (size_t)(array->items - array->storage) : 0;
}

static size_t room_to_add(const sx_array *array)
{
    return array->count > LEAST_ROOM ? array->count : LEAST_ROOM;
}

/* The other end keeps its room, so that pushing at each in turn is cheap, but a queue's wake is dropped. */
static size_t room_to_keep(const sx_array *array, size_t room)
{
    return room < array->count ? room : array->count;
}

void sx_array_grow(sx_vm *vm, sx_array *array)
{
    relocate(vm, array, array, room_to_keep(array, room_in_front(array)), room_to_add(array));
}

void sx_array_assign(sx_vm *vm, sx_array *array, const sx_array *source)
{
    relocate(vm, array, source, 0, LEAST_ROOM);
}

static void extend_front(sx_vm *vm, sx_array *array)
{
    if (room_in_front(array) == 0)
        relocate(vm, array, array, room_to_add(array), room_to_keep(array, array->capacity - array->count));
    array->items--;
    array->capacity++;
    array->count++;
}

void sx_array_insert(sx_vm *vm, sx_array *array, size_t index, sx_value value)
{
    size_t after = array->count - index;
    if (index < after) {
        extend_front(vm, array);
        move_items(array->items, array->items + 1, index);
    } else {
        sx_array_push(vm, array, value);
        move_items(array->items + index + 1, array->items + index, after);
    }
    array->items[index] = value;
}

sx_value sx_array_remove(sx_array *array, size_t index)
{
    sx_value removed = array->items[index];
    size_t after = array->count - index - 1;
    if (index < after) {
        move_items(array->items + 1, array->items, index);
        *array->items++ = SX_NO_VALUE;
        array->capacity--;
        array->count--;
    } else {
        move_items(array->items + index, array->items + index + 1, after);
        sx_array_pop(array);
    }
    return removed;
}
