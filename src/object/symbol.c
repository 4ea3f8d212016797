#include "object/symbol.h"

#include "base/buffer.h"

#include <string.h>

enum { FIRST_BUCKETS = 2048, MAX_ARGUMENT_DIGITS = 9 };

static bool all_digits(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (bytes[i] < '0' || bytes[i] > '9')
            return false;
    return length > 0;
}

static uint32_t argument_number(const char *digits, size_t length)
{
    if (length > MAX_ARGUMENT_DIGITS || !all_digits(digits, length) || digits[0] == '0')
        return 0;
    uint32_t number = 0;
    for (size_t i = 0; i < length; i++)
        number = number * 10 + (uint32_t)(digits[i] - '0');
    return number;
}

static sx_symbol *make_symbol(sx_vm *vm, const char *bytes, size_t length, uint64_t hash)
{
    sx_symbol *symbol = sx_new(vm, sizeof *symbol + length + 1);
    if (length > 0)
        memcpy(symbol->text, bytes, length);
    symbol->length = length;
    symbol->hash = hash;
    symbol->order = ++vm->symbols_made;
    if (symbol->text[0] == '$') {
        symbol->flags = SX_SYMBOL_DYNAMIC;
        symbol->argument = argument_number(bytes + 1, length - 1);
    }
    return symbol;
}

static void link_symbol(sx_symbol_table *table, sx_symbol *symbol)
{
    sx_symbol **bucket = &table->buckets[symbol->hash & (table->capacity - 1)];
    symbol->next_in_bucket = *bucket;
    *bucket = symbol;
    table->count++;
}

static void enlarge(sx_vm *vm)
{
    sx_symbol_table larger = {.capacity = vm->symbols.capacity ? vm->symbols.capacity * 2 : FIRST_BUCKETS};
    larger.buckets = sx_alloc_items(&vm->heap, larger.capacity, sizeof(sx_symbol *));
    for (size_t i = 0; i < vm->symbols.capacity; i++) {
        sx_symbol *next = NULL;
        for (sx_symbol *symbol = vm->symbols.buckets[i]; symbol; symbol = next) {
            next = symbol->next_in_bucket;
            link_symbol(&larger, symbol);
        }
    }
    vm->symbols = larger;
}

sx_symbol *sx_intern_bytes(sx_vm *vm, const char *bytes, size_t length)
{
    if (length > 1 && bytes[0] == '~') {
        sx_symbol *generated = make_symbol(vm, bytes, length, sx_hash_word(vm->symbols_made));
        generated->flags = SX_SYMBOL_GENERATED;
        return generated;
    }
    if (all_digits(bytes, length))
        for (; length > 1 && bytes[0] == '0'; length--)
            bytes++;

    if (vm->symbols.count >= vm->symbols.capacity)
        enlarge(vm);
    uint64_t hash = sx_hash_bytes(vm->hash_seed, bytes, length);
    sx_symbol *symbol = vm->symbols.buckets[hash & (vm->symbols.capacity - 1)];
    for (; symbol; symbol = symbol->next_in_bucket)
        if (symbol->hash == hash && symbol->length == length &&
            (length == 0 || memcmp(symbol->text, bytes, length) == 0))
            return symbol;

    symbol = make_symbol(vm, bytes, length, hash);
    link_symbol(&vm->symbols, symbol);
    return symbol;
}

sx_symbol *sx_intern(sx_vm *vm, const char *text)
{
    return sx_intern_bytes(vm, text, strlen(text));
}

sx_symbol *sx_argument_name(sx_vm *vm, size_t index)
{
    while (vm->argument_name_count <= index) {
        size_t count = vm->argument_name_count;
        sx_buffer text = {.heap = &vm->heap};
        sx_buffer_format(&text, "$%zu", count + 1);
        vm->argument_names = sx_grow(&vm->heap, vm->argument_names, count, sizeof(sx_symbol *));
        vm->argument_names[count] = sx_intern_bytes(vm, text.bytes, text.length);
        vm->argument_name_count++;
    }
    return vm->argument_names[index];
}

sx_symbol *sx_setter_name(sx_vm *vm, const sx_symbol *name)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_buffer_add(&text, name->text, name->length);
    sx_buffer_add_byte(&text, '=');
    return sx_intern_bytes(vm, text.bytes, text.length);
}
