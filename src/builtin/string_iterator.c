/* StringIterator, whose index is an offset in bytes. */
#include "builtin/builtin.h"
#include "builtin/iterator.h"
#include "builtin/string.h"

static sx_value peek(sx_vm *vm, sx_iterator *iterator)
{
    size_t offset = iterator->index;
    if (offset >= iterator->string->length)
        return SX_NO_VALUE;
    return sx_slice_value(vm, iterator->string, offset, sx_string_step(vm, iterator->string, offset));
}

static bool advance(sx_vm *vm, sx_iterator *iterator)
{
    if (iterator->index < iterator->string->length)
        iterator->index = sx_string_step(vm, iterator->string, iterator->index);
    return true;
}

static const sx_iterator_kind string_kind = {SX_PROTO_STRING_ITERATOR, peek, advance, NULL};

static sx_value iterator_is_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_iterator *iterator = sx_as_record(self, &sx_iterator_type);
    return sx_bool(vm, iterator && iterator->kind == &string_kind && iterator->string->is_bytes);
}

static sx_value string_make_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_expect_characters(vm, self.as.string))
        return SX_THROWN;
    sx_iterator *iterator = sx_iterator_new(vm, &string_kind);
    iterator->string = self.as.string;
    return sx_value_of(&iterator->record.object);
}

static const sx_primitive iterator_primitives[] = {
    {"bytes?", iterator_is_bytes, "any:", "Whether its string is a byte string."},
};

static const sx_primitive string_primitives[] = {
    {"iterator", string_make_iterator, "string:", "A StringIterator at the first character."},
};

void sx_install_string_iterator(sx_vm *vm)
{
    sx_define_iterator(vm, &string_kind);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING_ITERATOR), iterator_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
