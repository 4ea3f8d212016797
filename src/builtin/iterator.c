#include "builtin/iterator.h"

#include "builtin/builtin.h"
#include "builtin/relay.h"
#include "object/freeze.h"

const sx_record_type sx_iterator_type = {"iterator", sizeof(sx_iterator)};

sx_iterator *sx_iterator_new(sx_vm *vm, const sx_iterator_kind *kind)
{
    sx_iterator *iterator = sx_record_new(vm, &sx_iterator_type, vm->prototypes[kind->prototype]);
    iterator->kind = kind;
    return iterator;
}

/* A prototype has no record, and is at its end. */
static sx_value peek(sx_vm *vm, sx_value self)
{
    sx_iterator *iterator = sx_as_record(self, &sx_iterator_type);
    return iterator ? iterator->kind->peek(vm, iterator) : SX_NO_VALUE;
}

static sx_value iterator_is_at_end(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, !sx_is_bound(peek(vm, self)));
}

static sx_value iterator_element(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value element = peek(vm, self);
    if (!sx_is_bound(element))
        return sx_throw(vm, SX_PROTO_BOUNDS_ERROR, "An iterator at its end has no element");
    return element;
}

static sx_value iterator_next(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is_frozen(vm, self))
        return sx_throw_frozen(vm, self);
    sx_iterator *iterator = sx_as_record(self, &sx_iterator_type);
    return !iterator || iterator->kind->advance(vm, iterator) ? sx_nil(vm) : SX_THROWN;
}

static sx_value iterator_refuse(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_throw(vm, SX_PROTO_READ_ONLY_ERROR, "The elements of this collection cannot be replaced");
}

static sx_value iterator_set_element(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is_frozen(vm, self))
        return sx_throw_frozen(vm, self);
    if (sx_is_thrown(iterator_element(vm, self, args)))
        return SX_THROWN;
    sx_iterator *iterator = self.as.pointer;
    return iterator->kind->store ? iterator->kind->store(vm, iterator, args[0])
                                 : iterator_refuse(vm, self, args);
}

static sx_value iterator_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, SX_NAME(vm, clone), SX_NO_LIST, NULL, sx_pass_on);
}

static sx_value copy_of(sx_vm *vm, const sx_iterator *iterator)
{
    sx_iterator *copy = sx_new(vm, sizeof *copy);
    *copy = *iterator;
    copy->record.object.flags = 0;
    return sx_value_of(&copy->record.object);
}

/* Nobody else sees the result, so it need not be a child of the iterator that it copies. */
static sx_value plain_iterator_of(sx_vm *vm, sx_value collection)
{
    if (sx_is(collection, SX_ARRAY) && sx_is_bare(vm, collection.as.object, SX_PROTO_ARRAY))
        return sx_facts_hold(vm, SX_FACT_ARRAY_ITERATION) ? sx_array_iterator(vm, collection.as.array)
                                                          : SX_NO_VALUE;
    const sx_filter *filter = sx_plain_filter(vm, collection);
    const sx_iterator *iterator = sx_plain_iterator(vm, filter ? filter->source : collection);
    if (!iterator)
        return SX_NO_VALUE;
    return filter ? sx_filter_new(vm, copy_of(vm, iterator), filter->test) : copy_of(vm, iterator);
}

sx_value sx_iterate(sx_vm *vm, sx_value self, sx_value *args, sx_value collection, sx_next *next)
{
    sx_value iterator = plain_iterator_of(vm, collection);
    if (sx_is_bound(iterator))
        return next(vm, self, args, iterator);
    return sx_send(vm, collection, SX_NAME(vm, iterator), SX_NO_LIST, NULL, next);
}

static const sx_primitive reading_primitives[] = {
    {"end?", iterator_is_at_end, "held:", "Whether there is no current element."},
    {"element", iterator_element, "held:", "The current element, held. At the end, a BoundsError."},
    {"next", iterator_next, "!held:", "Moves on to the following element."},
};

static const sx_primitive writing_primitives[] = {
    {"element=", iterator_set_element, "!held: held value", "Replaces the current element in the source."},
};

void sx_define_iterator(sx_vm *vm, const sx_iterator_kind *kind)
{
    SX_DEFINE_PRIMITIVES(vm, vm->prototypes[kind->prototype], reading_primitives);
    if (kind->store)
        SX_DEFINE_PRIMITIVES(vm, vm->prototypes[kind->prototype], writing_primitives);
}

static const sx_primitive iterator_primitives[] = {
    {"element=", iterator_refuse, "!held:", "Throws a ReadOnlyError. A writable iterator overrides it."},
    {"iterator", iterator_iterator, "held:", "A clone, so that traversing an iterator does not consume it."},
};

void sx_install_iterator(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, ITERATOR), iterator_primitives);
}
