/* ArgIterator: the `$1`, `$2`... of the holder of an ArgList, up to the first gap. */
#include "builtin/builtin.h"
#include "builtin/iterator.h"
#include "object/freeze.h"

static sx_value peek(sx_vm *vm, sx_iterator *iterator)
{
    return sx_lookup_from(vm, iterator->arguments.holder, sx_argument_name(vm, iterator->index));
}

static bool advance(sx_vm *vm, sx_iterator *iterator)
{
    iterator->index++;
    return true;
}

static sx_value store(sx_vm *vm, sx_iterator *iterator, sx_value value)
{
    sx_value list = sx_value_of(iterator->arguments.list);
    if (sx_is_frozen(vm, list))
        return sx_throw_frozen(vm, list);
    sx_symbol *name = sx_argument_name(vm, iterator->index);
    return sx_set(vm, sx_value_of(iterator->arguments.holder), name, value);
}

static const sx_iterator_kind argument_kind = {SX_PROTO_ARG_ITERATOR, peek, advance, store};

static sx_value sys_arg_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_iterator *iterator = sx_iterator_new(vm, &argument_kind);
    iterator->arguments.list = sx_object_of(vm, args[0]);
    iterator->arguments.holder = sx_object_of(vm, args[1]);
    return sx_value_of(&iterator->record.object);
}

static sx_value sys_put_arguments(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_array *values = args[1].as.array;
    for (size_t i = 0; i < values->count; i++)
        if (sx_is_thrown(sx_set(vm, args[0], sx_argument_name(vm, i), values->items[i])))
            return SX_THROWN;
    return sx_nil(vm);
}

static const sx_primitive sys_primitives[] = {
    {"argIterator", sys_arg_iterator, "ignored: held list, held holder",
     "An ArgIterator over the arguments of `holder`, which is writable until `list` is frozen."},
    {"putArguments", sys_put_arguments, "!ignored: held holder, array values",
     "Stores the values as `$1`, `$2`... of `holder`."},
};

void sx_install_arg_iterator(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
    sx_define_iterator(vm, &argument_kind);
}
