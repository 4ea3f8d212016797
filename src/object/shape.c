#include "object/shape.h"

#include "object/symbol.h"

#include <string.h>

enum {
    MAX_SHARED_KEYS = 32,
    MAX_SEARCHED_KEYS = 8,
    /* Shared shapes live for ever, so past this many every new one is unique. */
    MAX_SHARED_SHAPES = 1 << 14,
    ID_BITS = 16,
};

static uint32_t *position_of(const sx_shape *shape, const sx_symbol *name)
{
    size_t mask = (size_t)shape->capacity * 2 - 1;
    size_t at = name->hash & mask;
    while (shape->positions[at] != 0 && shape->keys[shape->positions[at] - 1].name != name)
        at = (at + 1) & mask;
    return &shape->positions[at];
}

int64_t sx_shape_find(const sx_shape *shape, const sx_symbol *name)
{
    if (shape->positions)
        return (int64_t)*position_of(shape, name) - 1;
    for (uint32_t i = 0; i < shape->count; i++)
        if (shape->keys[i].name == name)
            return i;
    return -1;
}

static void append(sx_shape *shape, sx_key key)
{
    shape->keys[shape->count++] = key;
    if (!key.name)
        shape->deleted++;
    else if (shape->positions)
        *position_of(shape, key.name) = shape->count;
}

/* A unique shape with no keys and room for more than `count`. */
static sx_shape *shape_new(sx_vm *vm, uint32_t count)
{
    if (count > UINT32_MAX / 4)
        sx_heap_exhausted(&vm->heap);
    sx_shape *shape = sx_new(vm, sizeof *shape);
    shape->capacity = 2;
    while (shape->capacity <= count)
        shape->capacity *= 2;
    shape->keys = sx_alloc_items(&vm->heap, shape->capacity, sizeof(sx_key));
    if (shape->capacity > MAX_SEARCHED_KEYS) {
        size_t size = (size_t)shape->capacity * 2 * sizeof(uint32_t);
        shape->positions = memset(sx_alloc_bytes(&vm->heap, size), 0, size);
    }
    return shape;
}

static sx_shape *unique_copy(sx_vm *vm, const sx_shape *shape)
{
    sx_shape *copy = shape_new(vm, shape->count);
    for (uint32_t i = 0; i < shape->count; i++)
        append(copy, shape->keys[i]);
    return copy;
}

/* Gives the object a unique shape that no cache has seen. */
static sx_shape *renew(sx_vm *vm, sx_object *object)
{
    if (object->shape->id != 0)
        object->shape = unique_copy(vm, object->shape);
    else
        object->shape = memcpy(sx_new(vm, sizeof(sx_shape)), object->shape, sizeof(sx_shape));
    return object->shape;
}

static sx_shape *share(sx_vm *vm, sx_shape *shape, uint64_t transition)
{
    sx_table_put(&vm->heap, &vm->transitions, transition, shape);
    shape->id = (uint32_t)vm->transitions.count;
    return shape;
}

sx_shape *sx_shape_new_root(sx_vm *vm)
{
    return share(vm, shape_new(vm, 0), ~(uint64_t)vm->transitions.count);
}

sx_shape *sx_shape_successor(sx_vm *vm, const sx_shape *shape, sx_key key)
{
    if (shape->id == 0 || shape->count >= MAX_SHARED_KEYS)
        return NULL;
    uint64_t edge = key.name ? key.name->order << 4 | key.flags : 0;
    uint64_t transition = edge << ID_BITS | shape->id;
    sx_shape *next = sx_table_get(&vm->transitions, transition);
    if (next)
        return next;
    if (vm->transitions.count >= MAX_SHARED_SHAPES || (key.name && key.name->flags & SX_SYMBOL_GENERATED))
        return NULL;

    next = unique_copy(vm, shape);
    if (key.name)
        append(next, key);
    return share(vm, next, transition);
}

void sx_shape_add(sx_vm *vm, sx_object *object, sx_key key)
{
    sx_shape *next = sx_shape_successor(vm, object->shape, key);
    if (next) {
        object->shape = next;
        return;
    }
    if (object->shape->id != 0 || object->shape->count == object->shape->capacity)
        object->shape = unique_copy(vm, object->shape);
    append(object->shape, key);
}

void sx_shape_flag(sx_vm *vm, sx_object *object, size_t index, unsigned flags)
{
    if ((object->shape->keys[index].flags & flags) != flags)
        renew(vm, object)->keys[index].flags |= flags;
}

static void compact(sx_vm *vm, sx_object *object)
{
    const sx_shape *old = object->shape;
    sx_shape *shape = shape_new(vm, old->count - old->deleted);
    for (uint32_t i = 0; i < old->count; i++) {
        if (!old->keys[i].name)
            continue;
        sx_value value = object->slots[i];
        object->slots[i] = SX_NO_VALUE;
        object->slots[shape->count] = value;
        append(shape, old->keys[i]);
    }
    object->shape = shape;
}

bool sx_shape_remove(sx_vm *vm, sx_object *object, size_t index)
{
    sx_shape *shape = renew(vm, object);
    shape->keys[index] = (sx_key){0};
    shape->deleted++;
    object->slots[index] = SX_NO_VALUE;
    if (shape->deleted < MAX_SEARCHED_KEYS || shape->deleted * 2 < shape->count)
        return false;
    compact(vm, object);
    return true;
}

void sx_shape_freeze(sx_vm *vm, sx_object *object)
{
    sx_shape *frozen = sx_shape_successor(vm, object->shape, (sx_key){0});
    if (frozen)
        object->shape = frozen;
    else
        renew(vm, object);
}
