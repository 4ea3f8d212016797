#include "base/memory.h"

#include <gc.h>
#include <pthread.h>
#include <string.h>

/* Collecting less often than this costs memory and gains no speed. */
enum { BYTES_BETWEEN_COLLECTIONS = 8 << 20, FIRST_CAPACITY = 4 };

static void start_collector(void)
{
    if (GC_is_init_called())
        return;
    GC_set_all_interior_pointers(0);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_INIT();
    GC_set_min_bytes_allocd(BYTES_BETWEEN_COLLECTIONS);
    GC_set_max_retries(1);
}

void sx_memory_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_collector);
}

_Noreturn void sx_heap_exhausted(sx_heap *heap)
{
    longjmp(*heap->exhausted, 1);
}

static void *checked(sx_heap *heap, void *block)
{
    if (!block)
        sx_heap_exhausted(heap);
    return block;
}

void *sx_alloc_slowly(sx_heap *heap, size_t size)
{
    /* A host that started the collector itself may have interior pointers on, which pads every block. */
    if (size == 0 || size > SX_SMALL_BLOCK || GC_get_all_interior_pointers())
        return checked(heap, GC_MALLOC(size));

    size_t granules = (size + SX_GRANULE - 1) / SX_GRANULE;
    void **block = checked(heap, GC_malloc_many(granules * SX_GRANULE));
    heap->free_lists[granules] = *block;
    *block = NULL;
    return block;
}

void *sx_alloc_items(sx_heap *heap, size_t count, size_t item_size)
{
    if (count > PTRDIFF_MAX / item_size)
        sx_heap_exhausted(heap);
    return sx_alloc(heap, count * item_size);
}

void *sx_alloc_bytes(sx_heap *heap, size_t size)
{
    return checked(heap, GC_MALLOC_ATOMIC(size));
}

char *sx_copy_text(sx_heap *heap, const char *text, size_t length)
{
    char *copy = sx_alloc_bytes(heap, length + 1);
    if (length > 0)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

void *sx_grow(sx_heap *heap, void *items, size_t count, size_t item_size)
{
    if (!items)
        return sx_alloc_items(heap, FIRST_CAPACITY, item_size);
    bool full = count >= FIRST_CAPACITY && (count & (count - 1)) == 0;
    if (!full)
        return items;
    return memcpy(sx_alloc_items(heap, count * 2, item_size), items, count * item_size);
}
