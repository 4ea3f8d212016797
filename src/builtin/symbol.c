/* Symbol. Its printed forms are in text.c. */
#include "builtin/builtin.h"
#include "object/text.h"

#include <inttypes.h>

static sx_value symbol_equal(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value other = sx_unboxed(args[0]);
    return sx_bool(vm, sx_is(other, SX_SYMBOL) && self.as.symbol == other.as.symbol);
}

static bool comes_before(const sx_symbol *a, const sx_symbol *b)
{
    int order = memcmp(a->text, b->text, a->length < b->length ? a->length : b->length);
    if (order != 0)
        return order < 0;
    return a->length != b->length ? a->length < b->length : a->order < b->order;
}

static sx_value symbol_less(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value other = sx_unboxed(args[0]);
    if (sx_is_error_value(other))
        return other;
    return sx_bool(vm, sx_is(other, SX_SYMBOL) && comes_before(self.as.symbol, other.as.symbol));
}

static sx_value generate(sx_vm *vm, const char *prefix, size_t length)
{
    sx_buffer name = {.heap = &vm->heap};
    sx_buffer_add_byte(&name, '~');
    sx_buffer_add(&name, prefix, length);
    sx_buffer_format(&name, "%" PRIu64, vm->symbols_made);
    return sx_symbol_value(vm, sx_intern_bytes(vm, name.bytes, name.length));
}

static sx_value symbol_gensym(sx_vm *vm, sx_value self, sx_value *args)
{
    return generate(vm, "G", 1);
}

static sx_value symbol_gensym_of(sx_vm *vm, sx_value self, sx_value *args)
{
    return generate(vm, sx_string_bytes(vm, args[0].as.string), args[0].as.string->length);
}

static sx_value send_name(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, args[0], sx_primitive_data(vm), sx_argument_count(vm) - 1, args + 1, NULL);
}

static sx_value symbol_to_proc(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_primitive call = {"call", send_name, "ignored: any receiver, ...",
                                      "Sends the symbol's name to `receiver`, with the other arguments."};
    sx_object *procedure = sx_object_new(vm, SX_PROTO(vm, PROC));
    sx_define(vm, procedure, SX_NAME(vm, call), sx_primitive_new(vm, &call, self.as.symbol));
    return sx_value_of(procedure);
}

static const sx_primitive symbol_primitives[] = {
    {"==", symbol_equal, "symbol: any other", "Whether the argument is the same symbol."},
    {"<", symbol_less, "symbol: any other", "Whether the argument is a symbol that comes later, by name."},
    {"toProc", symbol_to_proc,
     "symbol:", "A Proc that sends this name to its first argument, with the others."},
    {"gensym", symbol_gensym, "ignored:", "A new symbol, equal only to itself."},
    {"gensymOf", symbol_gensym_of, "ignored: string prefix",
     "As `gensym`, with a name that starts with `prefix`."},
};

void sx_install_symbol(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYMBOL), symbol_primitives);
}
