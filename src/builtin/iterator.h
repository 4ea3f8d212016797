/* Iterators whose state is kept in C. Cloning one copies its position. */
#ifndef SX_BUILTIN_ITERATOR_H
#define SX_BUILTIN_ITERATOR_H

#include "machine/primitive.h"
#include "object/array.h"
#include "object/facts.h"

/* The facts that cover every slot of the library's iterators, and testing what `end?` answers. */
enum { SX_ITERATOR_FACTS = SX_FACT_ARRAY_ITERATION | SX_FACT_RANGES | SX_FACT_COLLECTIONS | SX_FACT_TRUTH };

typedef struct sx_iterator sx_iterator;

/* How one kind of iterator works. None of these runs language code. */
typedef struct sx_iterator_kind {
    sx_proto_id prototype;
    /* The current element, or SX_NO_VALUE at the end. */
    sx_value (*peek)(sx_vm *vm, sx_iterator *iterator);
    /* False after a throw. */
    bool (*advance)(sx_vm *vm, sx_iterator *iterator);
    /* Replaces the element that there is. Returns `value` or SX_THROWN. NULL in a read-only kind. */
    sx_value (*store)(sx_vm *vm, sx_iterator *iterator, sx_value value);
} sx_iterator_kind;

struct sx_iterator {
    sx_record record;
    const sx_iterator_kind *kind;
    /* All that moving changes. A Range keeps its current number in `at`. */
    union {
        sx_value at;
        uint64_t index;
    };
    union {
        sx_array *array;
        sx_string *string;
        struct {
            sx_dict *source;
            uint64_t limit;
        } dict;
        struct {
            sx_value finish;
            sx_value step;
        } range;
        struct {
            sx_object *list;
            sx_object *holder;
        } arguments;
    };
};

/* A FilterIterator: `source` is kept at an element that passes `test`, or at its end. */
typedef struct sx_filter {
    sx_record record;
    sx_value source;
    sx_value test;
} sx_filter;

extern const sx_record_type sx_iterator_type;
extern const sx_record_type sx_filter_type;

sx_iterator *sx_iterator_new(sx_vm *vm, const sx_iterator_kind *kind);

/* Gives the kind's prototype `end?`, `element`, `next`, and `element=` if it is writable. */
void sx_define_iterator(sx_vm *vm, const sx_iterator_kind *kind);

/* An ArrayIterator at the start of `array`. */
sx_value sx_array_iterator(sx_vm *vm, sx_array *array);

sx_value sx_filter_new(sx_vm *vm, sx_value source, sx_value test);

/* Whether `object` has no slots, is not frozen, and is a child of `prototype`, and so answers as that does.
 */
SX_INLINE bool sx_is_bare(const sx_vm *vm, const sx_object *object, sx_proto_id prototype)
{
    return object->shape == vm->empty_shape && object->parent == vm->prototypes[prototype];
}

/* Each gives the record of `value` if its slots are known to be the library's; else NULL. */
SX_INLINE sx_iterator *sx_plain_iterator(const sx_vm *vm, sx_value value)
{
    sx_iterator *iterator = sx_as_record(value, &sx_iterator_type);
    bool is_bare = iterator && sx_is_bare(vm, value.as.object, iterator->kind->prototype);
    return is_bare && sx_facts_hold(vm, SX_ITERATOR_FACTS) ? iterator : NULL;
}

SX_INLINE sx_filter *sx_plain_filter(const sx_vm *vm, sx_value value)
{
    sx_filter *filter = sx_as_record(value, &sx_filter_type);
    bool is_bare = filter && sx_is_bare(vm, value.as.object, SX_PROTO_FILTER_ITERATOR);
    return is_bare && sx_facts_hold(vm, SX_ITERATOR_FACTS) ? filter : NULL;
}

/* Asks a collection for its `iterator`, for the library's own use. */
sx_value sx_iterate(sx_vm *vm, sx_value self, sx_value *args, sx_value collection, sx_next *next);

#endif
