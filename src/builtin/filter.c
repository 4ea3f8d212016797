/* `filter` and FilterIterator. */
#include "builtin/builtin.h"
#include "builtin/walk.h"
#include "object/freeze.h"

const sx_record_type sx_filter_type = {"FilterIterator", sizeof(sx_filter)};

sx_value sx_filter_new(sx_vm *vm, sx_value source, sx_value test)
{
    sx_filter *filter = sx_record_new(vm, &sx_filter_type, SX_PROTO(vm, FILTER_ITERATOR));
    filter->source = source;
    filter->test = test;
    return sx_value_of(&filter->record.object);
}

static bool until_one_passes(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return !is_true;
}

static const sx_action seeking = {.each = sx_walk_test, .judge = until_one_passes};

static sx_value filter_over(sx_vm *vm, sx_value self, sx_value *args, sx_value source)
{
    sx_value filter = sx_filter_new(vm, source, args[0]);
    return sx_walk_from(vm, self, args,
                        (sx_walk){&seeking, .operand = args[0], .result = filter, .iterator = source});
}

static sx_value collection_filter(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_iterate(vm, self, args, self, filter_over);
}

/* The prototype has no record, and stands for a filter of the empty Iterator. */
static sx_value source_of(sx_vm *vm, sx_value self)
{
    const sx_filter *filter = sx_as_record(self, &sx_filter_type);
    return filter ? filter->source : SX_PROTO_VALUE(vm, ITERATOR);
}

static sx_value filter_is_at_end(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, source_of(vm, self), SX_NAME(vm, is_end), SX_NO_LIST, NULL, NULL);
}

static sx_value filter_element(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, source_of(vm, self), SX_NAME(vm, element), SX_NO_LIST, NULL, NULL);
}

static sx_value filter_set_element(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is_frozen(vm, self))
        return sx_throw_frozen(vm, self);
    return sx_send(vm, source_of(vm, self), SX_NAME(vm, set_element), 1, args, NULL);
}

static sx_value filter_next(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_filter *filter = sx_as_record(self, &sx_filter_type);
    if (!filter)
        return sx_nil(vm);
    if (filter->record.object.flags & SX_OBJECT_FROZEN)
        return sx_throw_frozen(vm, self);
    sx_walk walk = {&seeking, .operand = filter->test, .result = sx_nil(vm), .iterator = filter->source};
    return sx_walk_after(vm, self, args, walk);
}

static sx_value clone_with(sx_vm *vm, sx_value self, sx_value *args, sx_value source)
{
    sx_value copy = sx_clone(vm, self);
    ((sx_filter *)copy.as.pointer)->source = source;
    return copy;
}

static sx_value filter_clone(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_filter *filter = sx_as_record(self, &sx_filter_type);
    if (!filter)
        return sx_clone(vm, self);
    return sx_send(vm, filter->source, SX_NAME(vm, clone), SX_NO_LIST, NULL, clone_with);
}

static const sx_primitive collection_primitives[] = {
    {"filter", collection_filter, "held: held f",
     "A FilterIterator: a lazy view of the elements that pass `f`."},
};

static const sx_primitive filter_primitives[] = {
    {"end?", filter_is_at_end, "held:", "Whether no passing element is left."},
    {"element", filter_element, "held:", "The current element, held."},
    {"element=", filter_set_element, "!held: held value", "Replaces the current element in the source."},
    {"next", filter_next, "!held:", "Tests the following elements, and stops at the first that passes."},
    {"clone", filter_clone, "held:", "An iterator at the same place, which moves independently."},
};

void sx_install_filter(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, COLLECTION), collection_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, FILTER_ITERATOR), filter_primitives);
}
