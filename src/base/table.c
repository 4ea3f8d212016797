#include "base/table.h"

#include <string.h>

enum { FIRST_CAPACITY = 16 };

static sx_table_entry *place_of(const sx_table *table, uint64_t key)
{
    size_t mask = table->capacity - 1;
    size_t index = sx_hash_word(key) & mask;
    while (table->entries[index].key != key && table->entries[index].key != 0)
        index = (index + 1) & mask;
    return &table->entries[index];
}

void *sx_table_get(const sx_table *table, uint64_t key)
{
    return table->count > 0 ? place_of(table, key)->value : NULL;
}

void sx_table_replace(sx_table *table, sx_table other)
{
    if (table->entries)
        memset(table->entries, 0, table->capacity * sizeof(sx_table_entry));
    *table = other;
}

static void enlarge(sx_heap *heap, sx_table *table)
{
    sx_table larger = {.count = table->count};
    larger.capacity = table->capacity ? table->capacity * 2 : FIRST_CAPACITY;
    larger.entries = sx_alloc_items(heap, larger.capacity, sizeof(sx_table_entry));
    for (size_t i = 0; i < table->capacity; i++)
        if (table->entries[i].key != 0)
            *place_of(&larger, table->entries[i].key) = table->entries[i];
    sx_table_replace(table, larger);
}

void sx_table_put(sx_heap *heap, sx_table *table, uint64_t key, void *value)
{
    if (table->count * 2 >= table->capacity)
        enlarge(heap, table);
    sx_table_entry *entry = place_of(table, key);
    table->count += entry->key == 0;
    *entry = (sx_table_entry){key, value};
}

uint64_t sx_hash_bytes(uint64_t seed, const char *bytes, size_t length)
{
    uint64_t hash = seed ^ length;
    uint64_t word = 0;
    for (; length >= sizeof word; length -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = sx_hash_word(sx_hash_word(hash ^ word) + seed);
    }
    word = 0;
    for (size_t i = 0; i < length; i++)
        word = word << 8 | (unsigned char)bytes[i];
    return sx_hash_word(sx_hash_word(hash ^ word) + seed);
}
