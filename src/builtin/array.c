/* The elements of an Array, and ArrayIterator. */
#include "builtin/builtin.h"
#include "builtin/iterator.h"
#include "object/freeze.h"
#include "object/number.h"

static bool is_frozen(const sx_array *array)
{
    return array->object.flags & SX_OBJECT_FROZEN;
}

static sx_value throw_bad_index(sx_vm *vm, const sx_array *array, sx_value index)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_number_format(vm, &text, index);
    if (!sx_is_integer(index))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "An index must be an integer, not %.40s",
                        sx_buffer_text(&text));
    return sx_throw(vm, SX_PROTO_BOUNDS_ERROR, "Index %.40s is out of range for an Array of size %zu",
                    sx_buffer_text(&text), array->count);
}

/* The position that `index` means, or one far out of range. */
static size_t position_of(const sx_array *array, sx_value index)
{
    if (!sx_is(index, SX_INT))
        return SIZE_MAX;
    return (size_t)index.as.integer + (index.as.integer < 0 ? array->count : 0);
}

static sx_value array_nth(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_array *array = self.as.array;
    size_t position = position_of(array, args[0]);
    return position < array->count ? array->items[position] : throw_bad_index(vm, array, args[0]);
}

static sx_value array_set_nth(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_array *array = self.as.array;
    if (is_frozen(array))
        return sx_throw_frozen(vm, self);
    size_t position = position_of(array, args[0]);
    if (position >= array->count)
        return throw_bad_index(vm, array, args[0]);
    array->items[position] = args[1];
    return args[1];
}

static sx_value array_insert(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_array *array = self.as.array;
    if (is_frozen(array))
        return sx_throw_frozen(vm, self);
    size_t position = position_of(array, args[0]);
    if (position > array->count)
        return throw_bad_index(vm, array, args[0]);
    sx_array_insert(vm, array, position, args[1]);
    return self;
}

static sx_value array_push_back(sx_vm *vm, sx_value self, sx_value *args)
{
    if (is_frozen(self.as.array))
        return sx_throw_frozen(vm, self);
    sx_array_push(vm, self.as.array, args[0]);
    return args[0];
}

static sx_value array_push_front(sx_vm *vm, sx_value self, sx_value *args)
{
    if (is_frozen(self.as.array))
        return sx_throw_frozen(vm, self);
    sx_array_insert(vm, self.as.array, 0, args[0]);
    return args[0];
}

static sx_value throw_cannot_pop(sx_vm *vm, sx_value self)
{
    if (is_frozen(self.as.array))
        return sx_throw_frozen(vm, self);
    return sx_throw(vm, SX_PROTO_BOUNDS_ERROR, "Cannot pop from an empty Array");
}

static sx_value array_pop_back(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_array *array = self.as.array;
    return is_frozen(array) || array->count == 0 ? throw_cannot_pop(vm, self) : sx_array_pop(array);
}

static sx_value array_pop_front(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_array *array = self.as.array;
    return is_frozen(array) || array->count == 0 ? throw_cannot_pop(vm, self) : sx_array_remove(array, 0);
}

static sx_value array_size(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_int(vm, (int64_t)self.as.array->count);
}

static sx_value array_is_empty(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, self.as.array->count == 0);
}

static sx_value sys_assign_elements(sx_vm *vm, sx_value self, sx_value *args)
{
    if (is_frozen(args[0].as.array))
        return sx_throw_frozen(vm, args[0]);
    sx_array_assign(vm, args[0].as.array, args[1].as.array);
    return args[0];
}

/* ---- ArrayIterator ---- */

static sx_value peek(sx_vm *vm, sx_iterator *iterator)
{
    const sx_array *array = iterator->array;
    return iterator->index < array->count ? array->items[iterator->index] : SX_NO_VALUE;
}

static bool advance(sx_vm *vm, sx_iterator *iterator)
{
    iterator->index++;
    return true;
}

static sx_value store(sx_vm *vm, sx_iterator *iterator, sx_value value)
{
    sx_array *array = iterator->array;
    if (is_frozen(array))
        return sx_throw_frozen(vm, sx_array_value(array));
    array->items[iterator->index] = value;
    return value;
}

static const sx_iterator_kind array_kind = {SX_PROTO_ARRAY_ITERATOR, peek, advance, store};

sx_value sx_array_iterator(sx_vm *vm, sx_array *array)
{
    sx_iterator *iterator = sx_iterator_new(vm, &array_kind);
    iterator->array = array;
    return sx_value_of(&iterator->record.object);
}

static sx_value iterator_at(sx_vm *vm, sx_array *array, int64_t at)
{
    sx_value iterator = sx_array_iterator(vm, array);
    ((sx_iterator *)iterator.as.pointer)->index = (uint64_t)at;
    return iterator;
}

static sx_value array_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_array_iterator(vm, self.as.array);
}

static const sx_primitive array_primitives[] = {
    {"nth", array_nth, "array: number index",
     "The element at `index`, held. A negative one counts from the end."},
    {"nth=", array_set_nth, "!array: number index, held value", "Stores `value` at `index`, and returns it."},
    {"insert", array_insert, "!array: number index, held value",
     "Puts `value` before `index`, which may be the size. Returns the Array."},
    {"pushBack", array_push_back, "!array: held value", "Adds `value` at the end, and returns it."},
    {"pushFront", array_push_front, "!array: held value", "Adds `value` at the start, and returns it."},
    {"popBack", array_pop_back, "!array:", "Removes and returns the last element."},
    {"popFront", array_pop_front, "!array:", "Removes and returns the first element."},
    {"size", array_size, "array:", "How many elements there are."},
    {"empty?", array_is_empty, "array:", "Whether there are no elements."},
    {"iterator", array_iterator, "array:", "A writable ArrayIterator at the first element."},
};

static const sx_primitive sys_primitives[] = {
    {"assignElements", sys_assign_elements, "!ignored: array target, array source",
     "Gives `target` the elements of `source`, and returns it."},
};

void sx_install_array(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, ARRAY), array_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
    sx_define_iterator(vm, &array_kind);
    vm->upcalls.array_iterator = iterator_at;
}
