#include "object/symbol.h"

#include "base/buffer.h"
#include "object/census.h"

#include <string.h>

enum { FIRST_CAPACITY = 4096, MAX_ARGUMENT_DIGITS = 9 };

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
    sx_census_charge(vm, sizeof *symbol + length);
    symbol->length = length;
    symbol->hash = hash;
    symbol->order = ++vm->symbols_made;
    if (symbol->text[0] == '$') {
        symbol->flags = SX_SYMBOL_DYNAMIC;
        symbol->argument = argument_number(bytes + 1, length - 1);
    }
    return symbol;
}

static bool is_named(const sx_symbol *symbol, const char *bytes, size_t length, uint64_t hash)
{
    return symbol->hash == hash && symbol->length == length &&
           (length == 0 || memcmp(symbol->text, bytes, length) == 0);
}

static sx_symbol **place_of(const sx_symbol_table *table, const char *bytes, size_t length, uint64_t hash)
{
    size_t mask = table->capacity - 1;
    size_t index = hash & mask;
    while (table->entries[index] && !is_named(table->entries[index], bytes, length, hash))
        index = (index + 1) & mask;
    return &table->entries[index];
}

static void enter(sx_symbol_table *table, sx_symbol *symbol)
{
    *place_of(table, symbol->text, symbol->length, symbol->hash) = symbol;
    table->count++;
}

static void enlarge(sx_vm *vm)
{
    sx_symbol_table larger = {.capacity = vm->symbols.capacity ? vm->symbols.capacity * 2 : FIRST_CAPACITY};
    larger.entries = sx_alloc_items(&vm->heap, larger.capacity, sizeof(sx_symbol *));
    for (size_t i = 0; i < vm->symbols.capacity; i++)
        if (vm->symbols.entries[i])
            enter(&larger, vm->symbols.entries[i]);
    /* One stale pointer to the old table would keep every symbol in it. */
    if (vm->symbols.entries)
        memset(vm->symbols.entries, 0, vm->symbols.capacity * sizeof(sx_symbol *));
    vm->symbols = larger;
}

void sx_symbols_keep(sx_vm *vm, const sx_reach *reach)
{
    sx_symbol_table *table = &vm->symbols;
    size_t start = 0;
    while (table->entries[start])
        start++;
    /* No search passes an empty entry, so from there on each symbol can move only to where this has been. */
    for (size_t i = 0; i < table->capacity; i++) {
        sx_symbol **entry = &table->entries[(start + i) & (table->capacity - 1)];
        sx_symbol *symbol = *entry;
        if (!symbol)
            continue;
        *entry = NULL;
        table->count--;
        if (sx_reach_includes(reach, symbol))
            enter(table, symbol);
    }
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

    uint64_t hash = sx_hash_bytes(vm->hash_seed, bytes, length);
    sx_symbol *symbol = vm->symbols.entries ? *place_of(&vm->symbols, bytes, length, hash) : NULL;
    if (symbol)
        return symbol;
    if (vm->symbols.count * 2 >= vm->symbols.capacity)
        enlarge(vm);
    symbol = make_symbol(vm, bytes, length, hash);
    enter(&vm->symbols, symbol);
    return symbol;
}

sx_symbol *sx_intern(sx_vm *vm, const char *text)
{
    return sx_intern_bytes(vm, text, strlen(text));
}

sx_symbol *sx_argument_name(sx_vm *vm, size_t index)
{
    if (index < SX_COMMON_ARGUMENTS && vm->argument_names[index])
        return vm->argument_names[index];
    sx_buffer text = {.heap = &vm->heap};
    sx_buffer_format(&text, "$%zu", index + 1);
    sx_symbol *name = sx_intern_bytes(vm, text.bytes, text.length);
    if (index < SX_COMMON_ARGUMENTS)
        vm->argument_names[index] = name;
    return name;
}

sx_symbol *sx_setter_name(sx_vm *vm, const sx_symbol *name)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_buffer_add(&text, name->text, name->length);
    sx_buffer_add_byte(&text, '=');
    return sx_intern_bytes(vm, text.bytes, text.length);
}
