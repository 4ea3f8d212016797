/* The entries of a Dict, and DictIterator. */
#include "object/dict.h"

#include "builtin/builtin.h"
#include "builtin/cons.h"
#include "builtin/iterator.h"
#include "object/number.h"
#include "object/quote.h"

static const char *describe_key(sx_vm *vm, sx_value key)
{
    sx_buffer text = {.heap = &vm->heap};
    if (sx_is(key, SX_STRING))
        sx_string_quote(vm, &text, key.as.string);
    else if (sx_is(key, SX_SYMBOL))
        sx_symbol_quote(&text, key.as.symbol);
    else if (sx_is_number(key))
        sx_number_format(vm, &text, key);
    else
        sx_buffer_format(&text, "that matches the one given, which is %s", sx_describe_kind(key));
    return sx_buffer_text(&text);
}

static sx_value throw_absent(sx_vm *vm, sx_value self, sx_value key)
{
    sx_throw(vm, SX_PROTO_SLOT_ERROR, "The Dict has no key %s", describe_key(vm, sx_unboxed(key)));
    sx_object *error = vm->registers.value.as.object;
    sx_define(vm, error, SX_NAME(vm, slot_name), key);
    sx_define(vm, error, SX_NAME(vm, object_instance), self);
    return SX_THROWN;
}

static sx_value dict_get(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value value = sx_dict_get(vm, self.as.dict, args[0]);
    return sx_is_bound(value) ? value : throw_absent(vm, self, args[0]);
}

static sx_value dict_get_or(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value value = sx_dict_get(vm, self.as.dict, args[0]);
    if (sx_is_bound(value))
        return value;
    return sx_is(args[1], SX_METHOD) ? sx_run_on(vm, args[1], self, NULL) : args[1];
}

static sx_value dict_put(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_dict_put(vm, self.as.dict, args[0], args[1]);
}

static sx_value dict_has(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_bound(sx_dict_get(vm, self.as.dict, args[0])));
}

static sx_value dict_delete(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_dict_delete(vm, self.as.dict, args[0]);
}

static sx_value dict_size(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_int(vm, self.as.dict->count);
}

static sx_value dict_empty(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_dict_value(sx_dict_new(vm));
}

static sx_value snapshot(sx_vm *vm, const sx_dict *dict, bool wants_keys)
{
    sx_array *items = sx_array_new(vm, dict->count);
    const sx_dict_entry *entry;
    for (size_t position = 0; (entry = sx_dict_next(dict, &position));)
        sx_array_push(vm, items, wants_keys ? entry->key : entry->value);
    return sx_array_iterator(vm, items);
}

static sx_value dict_keys(sx_vm *vm, sx_value self, sx_value *args)
{
    return snapshot(vm, self.as.dict, true);
}

static sx_value dict_values(sx_vm *vm, sx_value self, sx_value *args)
{
    return snapshot(vm, self.as.dict, false);
}

/* ---- DictIterator: the `order` of its entry, and the one that the first newer key has or will have ---- */

/* Moves past any deleted entries, and returns the current one or NULL. */
static const sx_dict_entry *settle(sx_iterator *iterator)
{
    const sx_dict_entry *entry = sx_dict_seek(iterator->dict.source, iterator->index);
    if (!entry || entry->order >= iterator->dict.limit)
        return NULL;
    iterator->index = entry->order;
    return entry;
}

static sx_value peek(sx_vm *vm, sx_iterator *iterator)
{
    const sx_dict_entry *entry = settle(iterator);
    return entry ? sx_entry_cons(vm, iterator->dict.source, entry->key, entry->value) : SX_NO_VALUE;
}

static bool advance(sx_vm *vm, sx_iterator *iterator)
{
    iterator->index++;
    settle(iterator);
    return true;
}

static const sx_iterator_kind dict_kind = {SX_PROTO_DICT_ITERATOR, peek, advance, NULL};

static sx_value dict_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_iterator *iterator = sx_iterator_new(vm, &dict_kind);
    iterator->dict.source = self.as.dict;
    iterator->dict.limit = self.as.dict->next_order;
    settle(iterator);
    return sx_value_of(&iterator->record.object);
}

static const sx_primitive dict_primitives[] = {
    {"get", dict_get, "dict: any key", "The value under `key`, held. A SlotError if there is none."},
    {"getOr", dict_get_or, "dict: any key, held fallback",
     "The value under `key`, or else `fallback`, which is run only then if it is a method."},
    {"get=", dict_put, "!dict: any key, held value", "Stores `value` under `key`, and returns it."},
    {"has?", dict_has, "dict: any key", "Whether there is a value under `key`."},
    {"delete", dict_delete, "!dict: any key", "Removes `key`, if it is there. Returns Nil."},
    {"size", dict_size, "dict:", "How many keys there are."},
    {"empty", dict_empty, "ignored:", "A new empty Dict."},
    {"keys", dict_keys, "dict:", "An ArrayIterator over the keys as they are now."},
    {"values", dict_values, "dict:", "An ArrayIterator over the values as they are now."},
    {"iterator", dict_iterator, "dict:", "A DictIterator, whose elements are `cons (key, value)`."},
};

void sx_install_dict(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, DICT), dict_primitives);
    sx_define_iterator(vm, &dict_kind);
}
