/* Objects: their layouts, and making and copying them. */
#ifndef SX_OBJECT_OBJECT_H
#define SX_OBJECT_OBJECT_H

#include "object/runtime.h"

enum {
    SX_OBJECT_WATCHED = 1 << 0,   /* a cached lookup has passed through it */
    SX_OBJECT_RELIED_ON = 1 << 1, /* a fact or a shortcut has */
    SX_OBJECT_FROZEN = 1 << 2,    /* set only by sx_freeze_slots() */
    SX_OBJECT_SHADOW = 1 << 3,
    SX_OBJECT_PARENT_PROTECTED = 1 << 4,
    SX_OBJECT_ERROR_VALUE = 1 << 5, /* flows through methods that need a number, string or symbol */
    SX_OBJECT_INLINED = 1 << 6, /* a Conditional or block that a form does without sending to; WATCHED too */
};

struct sx_object {
    sx_shape *shape;
    sx_object *parent; /* read it with sx_parent() */
    sx_value *slots;
    uint32_t capacity;
    uint16_t flags;
    uint8_t kind;
    uint8_t clone_room; /* how many slots its clones have come to need */
};

typedef struct sx_box {
    sx_object object;
    sx_value primitive;
} sx_box;

typedef struct sx_record_type {
    const char *name;
    size_t size; /* of the whole structure, which begins with an sx_record */
} sx_record_type;

/* Cloning copies the whole structure, so state that clones share goes behind a pointer. */
typedef struct sx_record {
    sx_object object;
    const sx_record_type *type;
} sx_record;

struct sx_method {
    sx_object object;
    sx_code *code;
    union {
        sx_scope *scope; /* where its literal was evaluated, whatever `closure` is set to later */
        void *data;      /* of a method written in C */
    };
    sx_value closure; /* mirrors its own `closure` slot, and is unbound if it has none */
};

SX_INLINE sx_value sx_value_of(sx_object *object)
{
    if (SX_UNLIKELY(object->flags & SX_OBJECT_SHADOW))
        return ((sx_box *)object)->primitive;
    return (sx_value){.as.object = object, .tag = object->kind};
}

#define SX_PROTO_VALUE(vm, id) sx_value_of(SX_PROTO(vm, id))

/* The number, string or symbol that is the primitive of `value`; otherwise `value`. */
SX_INLINE sx_value sx_unboxed(sx_value value)
{
    return sx_is(value, SX_BOX) ? ((sx_box *)value.as.object)->primitive : value;
}

/* A zeroed structure of `size` bytes that begins with an object of that kind, with no slots. */
SX_INLINE void *sx_object_alloc(sx_vm *vm, sx_kind kind, sx_object *parent, size_t size)
{
    sx_object *object = sx_new(vm, size);
    object->shape = vm->empty_shape;
    object->parent = parent;
    object->kind = (uint8_t)kind;
    return object;
}

/* An object with no primitive. */
SX_INLINE sx_object *sx_object_new(sx_vm *vm, sx_object *parent)
{
    size_t room = parent->clone_room;
    sx_object *object = sx_object_alloc(vm, SX_OBJECT, parent, sizeof(sx_object) + room * sizeof(sx_value));
    /* A pointer to the end would keep the next block of the heap alive. */
    object->slots = room > 0 ? (sx_value *)(object + 1) : NULL;
    object->capacity = (uint32_t)room;
    return object;
}

SX_INLINE void *sx_record_new(sx_vm *vm, const sx_record_type *type, sx_object *parent)
{
    sx_record *record = sx_object_alloc(vm, SX_RECORD, parent, type->size);
    record->type = type;
    return record;
}

/* The record, or NULL if `value` is not one of that type. */
SX_INLINE void *sx_as_record(sx_value value, const sx_record_type *type)
{
    return sx_is(value, SX_RECORD) && ((sx_record *)value.as.object)->type == type ? value.as.object : NULL;
}

/* The object that holds the slots of `value`. Gives an immediate a shadow, so use it only to write. */
sx_object *sx_object_of(sx_vm *vm, sx_value value);

/* The same for reading: an immediate with no shadow is represented by the stand-in of its kind. */
sx_object *sx_view_of(sx_vm *vm, sx_value value);

sx_object *sx_parent(sx_vm *vm, sx_object *object);

/* `Kernel cloneObject` and `Kernel dupObject`. Both copy the elements of an Array or a Dict. */
sx_value sx_clone(sx_vm *vm, sx_value original);
sx_value sx_dup(sx_vm *vm, sx_value original);

/* How many objects there are from `object` up its parents to the first repeat. */
size_t sx_hierarchy_size(sx_vm *vm, sx_object *object);

/* Whether `type` is `value` or one of its ancestors. */
bool sx_is_instance(sx_vm *vm, sx_value value, sx_value type);

#endif
