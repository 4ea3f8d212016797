/* StringIterator, whose `index` is an offset in bytes. */
#include "builtin/builtin.h"
#include "builtin/iterator.h"
#include "builtin/string.h"

static sx_value peek_character(sx_vm *vm, sx_iterator *iterator)
{
    sx_string *string = iterator->string;
    if (iterator->index == string->length)
        return SX_NO_VALUE;
    return sx_slice_value(vm, string, iterator->index, sx_string_step(vm, string, iterator->index));
}

static bool pass_character(sx_vm *vm, sx_iterator *iterator)
{
    if (iterator->index < iterator->string->length)
        iterator->index = sx_string_step(vm, iterator->string, iterator->index);
    return true;
}

static const sx_iterator_kind characters = {SX_PROTO_STRING_ITERATOR, peek_character, pass_character, NULL};

static sx_value iterator_is_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_iterator *iterator = sx_as_record(self, &sx_iterator_type);
    return sx_bool(vm, iterator && iterator->kind == &characters && iterator->string->is_bytes);
}

static sx_value string_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_expect_characters(vm, self.as.string))
        return SX_THROWN;
    sx_iterator *iterator = sx_iterator_new(vm, &characters);
    iterator->string = self.as.string;
    return sx_value_of(&iterator->record.object);
}

static const sx_primitive iterator_primitives[] = {
    {"bytes?", iterator_is_bytes, "held:", "Whether its string is a byte string."},
};

static const sx_primitive string_primitives[] = {
    {"iterator", string_iterator, "string:", "A StringIterator at the first character."},
};

void sx_install_string_iterator(sx_vm *vm)
{
    sx_define_iterator(vm, &characters);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING_ITERATOR), iterator_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
