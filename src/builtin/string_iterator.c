/* StringIterator, and the `visit` of a String. */
#include "builtin/builtin.h"
#include "builtin/string.h"

typedef struct string_iterator {
    sx_record record;
    sx_string *string;
    size_t offset;
} string_iterator;

static const sx_record_type iterator_type = {"StringIterator", sizeof(string_iterator)};

/* NULL at the end. The prototype, which has no string, is always there. */
static string_iterator *unfinished(sx_value value)
{
    string_iterator *iterator = sx_as_record(value, &iterator_type);
    return iterator && iterator->offset < iterator->string->length ? iterator : NULL;
}

static sx_value iterator_is_at_end(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, !unfinished(self));
}

static sx_value iterator_element(sx_vm *vm, sx_value self, sx_value *args)
{
    const string_iterator *iterator = unfinished(self);
    if (!iterator)
        return sx_nil(vm);
    size_t end = sx_string_step(vm, iterator->string, iterator->offset);
    return sx_slice_value(vm, iterator->string, iterator->offset, end);
}

static sx_value iterator_next(sx_vm *vm, sx_value self, sx_value *args)
{
    string_iterator *iterator = unfinished(self);
    if (iterator)
        iterator->offset = sx_string_step(vm, iterator->string, iterator->offset);
    return sx_nil(vm);
}

static sx_value iterator_is_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    const string_iterator *iterator = sx_as_record(self, &iterator_type);
    return sx_bool(vm, iterator && iterator->string->is_bytes);
}

static sx_value string_make_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_expect_characters(vm, self.as.string))
        return SX_THROWN;
    string_iterator *iterator = sx_record_new(vm, &iterator_type, SX_PROTO(vm, STRING_ITERATOR));
    iterator->string = self.as.string;
    return sx_value_of(&iterator->record.object);
}

static const sx_primitive iterator_primitives[] = {
    {"end?", iterator_is_at_end, "any:", "Whether every character has been passed."},
    {"element", iterator_element, "any:", "The current character."},
    {"next", iterator_next, "any:", "Moves to the next character."},
    {"bytes?", iterator_is_bytes, "any:", "Whether its string is a byte string."},
};

static const sx_primitive string_primitives[] = {
    {"iterator", string_make_iterator, "string:", "A StringIterator at the first character."},
};

void sx_install_string_iterator(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING_ITERATOR), iterator_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
