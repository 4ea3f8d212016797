#include "object/census.h"

#include "base/reach.h"
#include "object/lookup.h"

#include <gc.h>
#include <string.h>

/* A census waits for new entries of this size, and for the process to allocate in proportion to what the
 * last one read, so that its cost is a fixed share of the collector's. */
enum {
    LEAST_DEBT = SX_COLLECTS_OFTEN ? 1 << 12 : 1 << 20,
    PERCENT_OF_READ = SX_COLLECTS_OFTEN ? 5 : 200,
};

void sx_census_charge(sx_vm *vm, size_t bytes)
{
    vm->census.debt += bytes;
    if (vm->census.debt >= LEAST_DEBT &&
        GC_get_total_bytes() - vm->census.allocated >= vm->census.bytes_read * PERCENT_OF_READ / 100)
        sx_request(vm, SX_REQUEST_CENSUS);
}

static void begin(void *context, sx_reach *reach)
{
    const sx_vm *vm = context;
    sx_reach_ignore(reach, vm->symbols.entries);
    sx_reach_ignore(reach, vm->shadows.entries);
    sx_reach_ignore(reach, vm->speculating);
    sx_reach_add(reach, vm);
    for (size_t i = 0; i < vm->symbols.capacity; i++)
        if (vm->symbols.entries[i] && vm->symbols.entries[i]->original)
            sx_reach_add(reach, vm->symbols.entries[i]);
}

static const void *shadow_of(void *context, uint64_t tag)
{
    const sx_vm *vm = context;
    return sx_table_get(&vm->shadows, tag);
}

static void drop_unreached(void *context, const sx_reach *reach)
{
    sx_vm *vm = context;
    sx_symbols_keep(vm, reach);

    for (size_t i = 0; i < vm->shadows.capacity; i++) {
        sx_table_entry *entry = &vm->shadows.entries[i];
        if (entry->value && !sx_reach_includes(reach, entry->value))
            entry->value = NULL;
    }

    size_t count = vm->speculating_count;
    vm->speculating_count = 0;
    for (size_t i = 0; i < count; i++) {
        sx_code *code = vm->speculating[i];
        vm->speculating[i] = NULL;
        if (sx_reach_includes(reach, code))
            vm->speculating[vm->speculating_count++] = code;
    }
}

static void compact_shadows(sx_vm *vm)
{
    sx_table kept = {0};
    for (size_t i = 0; i < vm->shadows.capacity; i++)
        if (vm->shadows.entries[i].value)
            sx_table_put(&vm->heap, &kept, vm->shadows.entries[i].key, vm->shadows.entries[i].value);
    sx_table_replace(&vm->shadows, kept);
}

void sx_census_take(sx_vm *vm)
{
    sx_forget_lookups(vm);
    memset(vm->lookup_cache, 0, SX_LOOKUP_CACHE_SIZE * sizeof *vm->lookup_cache);
    size_t bytes_read = sx_reach_survey(&(sx_reach_client){vm, begin, shadow_of, drop_unreached});
    vm->census = (sx_census){.bytes_read = bytes_read, .allocated = GC_get_total_bytes()};
    compact_shadows(vm);
}
