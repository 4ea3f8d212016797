/* A hash table from non-zero words to pointers. A zeroed one is empty. */
#ifndef SX_BASE_TABLE_H
#define SX_BASE_TABLE_H

#include "base/memory.h"

typedef struct sx_table_entry {
    uint64_t key; /* 0 in an unused entry */
    void *value;
} sx_table_entry;

typedef struct sx_table {
    sx_table_entry *entries;
    size_t count;
    size_t capacity;
} sx_table;

/* The value under `key`, or NULL. */
void *sx_table_get(const sx_table *table, uint64_t key);
void sx_table_put(sx_heap *heap, sx_table *table, uint64_t key, void *value);

/* Wipes the old entries, so that a stale pointer to them keeps nothing alive. */
void sx_table_replace(sx_table *table, sx_table other);

static inline uint64_t sx_hash_word(uint64_t word)
{
    word = (word ^ (word >> 32)) * 0x9E3779B97F4A7C15U;
    return word ^ (word >> 29);
}

/* Inputs that collide under one seed do not collide under another. */
uint64_t sx_hash_bytes(uint64_t seed, const char *bytes, size_t length);

#endif
