/* Shapes: which slots an object has, in what order, and how they are protected.
 *
 * Objects that gained the same names in the same order share a shape. One that is large, or has lost or
 * protected a slot, has a unique one. A cache may trust that, for as long as an object keeps its shape, a
 * slot keeps its index and its flags. Only a unique shape gains names in place. */
#ifndef SX_OBJECT_SHAPE_H
#define SX_OBJECT_SHAPE_H

#include "object/slots.h"

/* Beside SX_PROTECT_ASSIGN and SX_PROTECT_DELETE. */
enum {
    SX_KEY_GUARDED = 1 << 2,  /* something must hear of each store, so none is cached */
    SX_KEY_VARIABLE = 1 << 3, /* stands for a scope's variable, whose value is kept elsewhere */
};

typedef struct sx_key {
    sx_symbol *name; /* NULL once deleted */
    unsigned flags;
} sx_key;

struct sx_shape {
    sx_key *keys;
    uint32_t *positions; /* a hash table of indices plus one; NULL in a small shape */
    uint32_t count;      /* of keys, deleted ones included */
    uint32_t deleted;
    uint32_t capacity;
    uint32_t id; /* 0 in a unique shape */
};

/* A shared shape with no slots, from which no other shape's descendants can be reached. */
sx_shape *sx_shape_new_root(sx_vm *vm);

/* The shared shape that follows `shape` by one key, or NULL if there is to be none. */
sx_shape *sx_shape_successor(sx_vm *vm, const sx_shape *shape, sx_key key);

/* The index of `name`, or -1. */
int64_t sx_shape_find(const sx_shape *shape, const sx_symbol *name);

/* Each changes the shape of `object`, whose slots must have room for the result. */
void sx_shape_add(sx_vm *vm, sx_object *object, sx_key key);
void sx_shape_flag(sx_vm *vm, sx_object *object, size_t index, unsigned flags);

/* Returns true if the remaining slots moved to other indices. */
bool sx_shape_remove(sx_vm *vm, sx_object *object, size_t index);

/* Gives `object` an equal shape that no store has been cached for. */
void sx_shape_freeze(sx_vm *vm, sx_object *object);

#endif
