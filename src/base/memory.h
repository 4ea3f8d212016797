/* Collected memory. Only a pointer to the start of a block, or one on the C stack, keeps it alive. */
#ifndef SX_BASE_MEMORY_H
#define SX_BASE_MEMORY_H

#include "base/compiler.h"

#include <setjmp.h>
#include <stddef.h>

/* Define this as 1 for a build that collects and takes the census very often, to expose mistakes. */
#ifndef SX_COLLECTS_OFTEN
#define SX_COLLECTS_OFTEN 0
#endif

enum { SX_GRANULE = 16, SX_SMALL_BLOCK = 384, SX_RESERVES = 4 };

/* One runtime's allocator. It must itself lie in memory that the collector scans. */
typedef struct sx_heap {
    void *free_lists[SX_SMALL_BLOCK / SX_GRANULE + 1];
    /* Allocation never returns NULL: it jumps here, and the machine throws a MemoryError. So allocate
     * before you change a structure, and hold no lock or malloc memory across an allocation. */
    jmp_buf *exhausted;
    void *reserves[SX_RESERVES]; /* each such jump lets one go, so that handlers can run */
    unsigned reserve_count;
    size_t full_at;      /* how much the process had allocated when the heap was last full */
    unsigned vain_tries; /* how many collections in a row have hardly helped since then */
    size_t allowance;    /* for tests: the allocation that counts this down to 0 fails */
    bool is_widened;
} sx_heap;

/* Starts the collector. May be called any number of times, first on the main thread. */
void sx_memory_start(void);

/* Sets memory aside, if there is any to spare, for what follows the next failure. */
void sx_heap_take_reserve(sx_heap *heap);

/* Does a piece of work, and returns false if memory ran out in the middle of it. */
bool sx_heap_attempt(sx_heap *heap, void (*work)(void *context), void *context);

_Noreturn void sx_heap_exhausted(sx_heap *heap);
void *sx_alloc_slowly(sx_heap *heap, size_t size);

/* A zeroed block that may hold pointers. */
SX_INLINE void *sx_alloc(sx_heap *heap, size_t size)
{
    if (SX_LIKELY(size <= SX_SMALL_BLOCK)) {
        void **list = &heap->free_lists[(size + SX_GRANULE - 1) / SX_GRANULE];
        void **block = *list;
        if (SX_LIKELY(block)) {
            *list = *block;
            *block = NULL;
            return block;
        }
    }
    return sx_alloc_slowly(heap, size);
}

/* The same, or NULL, for a caller that can do without. */
void *sx_try_alloc(size_t size);

/* As sx_alloc() for `count` items, with the multiplication checked. */
void *sx_alloc_items(sx_heap *heap, size_t count, size_t item_size);

/* An uninitialised block that the collector does not scan. */
void *sx_alloc_bytes(sx_heap *heap, size_t size);

/* A copy of `length` bytes with a NUL after them. */
char *sx_copy_text(sx_heap *heap, const char *text, size_t length);

/* Returns `items`, or a larger copy, with room for one more after the first `count`. The vector must have
 * been grown only by this function, from NULL: its capacity is implied by its count. */
void *sx_grow(sx_heap *heap, void *items, size_t count, size_t item_size);

#endif
