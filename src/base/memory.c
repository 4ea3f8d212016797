#include "base/memory.h"

#include <gc.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>

/* Collecting less often than this costs memory and gains no speed. */
enum { BYTES_BETWEEN_COLLECTIONS = 16 << 20, FIRST_CAPACITY = 4 };

enum { BUSY_HEAP = 3 << 20, HUGE_PAGE = 2 << 20 };

/* The last reserve is the first to go, and the largest. The others are for handlers that run out in turn. */
enum { SMALL_RESERVE = 128 << 10, LARGE_RESERVE = 512 << 10, ROOM_FOR_RESERVES = 2 << 20 };

/* A heap counts as full once so many collections in a row have each freed less than this share of it. */
enum { MAX_VAIN_TRIES = 3, WORTHWHILE_SHARE = 16 };

static void start_collector(void)
{
    if (GC_is_init_called())
        return;
    GC_set_all_interior_pointers(0);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_INIT();
    GC_set_min_bytes_allocd(BYTES_BETWEEN_COLLECTIONS);
}

void sx_memory_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_collector);
}

void sx_heap_take_reserve(sx_heap *heap)
{
    for (; heap->reserve_count < SX_RESERVES; heap->reserve_count++) {
        void *reserve =
            GC_MALLOC_ATOMIC(heap->reserve_count + 1 < SX_RESERVES ? SMALL_RESERVE : LARGE_RESERVE);
        if (!reserve)
            return;
        heap->reserves[heap->reserve_count] = reserve;
    }
}

bool sx_heap_attempt(sx_heap *heap, void (*work)(void *context), void *context)
{
    jmp_buf *outer = heap->exhausted;
    jmp_buf exhausted;
    if (setjmp(exhausted)) {
        heap->exhausted = outer;
        return false;
    }
    heap->exhausted = &exhausted;
    work(context);
    heap->exhausted = outer;
    return true;
}

_Noreturn void sx_heap_exhausted(sx_heap *heap)
{
    if (heap->reserve_count > 0) {
        GC_FREE(heap->reserves[--heap->reserve_count]);
        heap->reserves[heap->reserve_count] = NULL;
    }
    heap->full_at = heap->vain_tries = 0;
    longjmp(*heap->exhausted, 1);
}

/* Without this, a heap that fills slowly would be collected thousands of times for its last few bytes. */
static bool is_worth_collecting(sx_heap *heap)
{
    size_t allocated = GC_get_total_bytes();
    bool was_vain = heap->full_at && allocated - heap->full_at < GC_get_heap_size() / WORTHWHILE_SHARE;
    heap->full_at = allocated;
    heap->vain_tries = was_vain ? heap->vain_tries + 1 : 0;
    return heap->vain_tries < MAX_VAIN_TRIES;
}

/* Soon frees, and so overwrites, a block that is held only where the collector does not look. A large heap is
 * left in peace, so that tests with much data still end. */
static void provoke_collector(void)
{
    enum { SHARE_OF_HEAP = 32, LARGE_HEAP = 8 << 20 };
    size_t in_use = GC_get_heap_size() - GC_get_free_bytes();
    if (in_use < LARGE_HEAP && GC_get_bytes_since_gc() > in_use / SHARE_OF_HEAP)
        GC_gcollect();
}

/* A program that allocates freely cycles through the same megabytes, and misses the TLB on every page of
 * them. Taking them as one block, and freeing it at once, leaves the collector with a run of huge pages. */
static void widen_heap(sx_heap *heap)
{
    heap->is_widened = true;
#ifdef MADV_HUGEPAGE
    char *block =
        GC_get_heap_size() < BYTES_BETWEEN_COLLECTIONS ? GC_MALLOC_ATOMIC(BYTES_BETWEEN_COLLECTIONS) : NULL;
    if (block) {
        size_t skipped = -(uintptr_t)block % HUGE_PAGE;
        (void)madvise(block + skipped, (BYTES_BETWEEN_COLLECTIONS - skipped) / HUGE_PAGE * HUGE_PAGE,
                      MADV_HUGEPAGE);
        GC_FREE(block);
    }
#endif
}

static void *allocate(sx_heap *heap, void *(*allocator)(size_t), size_t size)
{
    if (heap->allowance > 0 && --heap->allowance == 0)
        sx_heap_exhausted(heap);
    if (SX_COLLECTS_OFTEN)
        provoke_collector();
    if (heap->reserve_count < SX_RESERVES &&
        GC_get_free_bytes() + GC_get_unmapped_bytes() > ROOM_FOR_RESERVES)
        sx_heap_take_reserve(heap);

    if (!heap->is_widened && GC_get_heap_size() > BUSY_HEAP)
        widen_heap(heap);

    void *block = allocator(size);
    if (!block && is_worth_collecting(heap)) {
        GC_gcollect();
        block = allocator(size);
    }
    /* The collector's owner may have answered that failure by making room. */
    if (!block && size > SX_SMALL_BLOCK)
        block = allocator(size);
    if (!block)
        sx_heap_exhausted(heap);
    return block;
}

void *sx_alloc_slowly(sx_heap *heap, size_t size)
{
    /* A host that started the collector itself may have interior pointers on, which pads every block. */
    if (size == 0 || size > SX_SMALL_BLOCK || GC_get_all_interior_pointers() || heap->allowance > 0)
        return allocate(heap, GC_malloc, size);

    size_t granules = (size + SX_GRANULE - 1) / SX_GRANULE;
    void **block = allocate(heap, GC_malloc_many, granules * SX_GRANULE);
    heap->free_lists[granules] = *block;
    *block = NULL;
    return block;
}

void *sx_try_alloc(size_t size)
{
    return GC_MALLOC(size);
}

void *sx_alloc_items(sx_heap *heap, size_t count, size_t item_size)
{
    if (count > PTRDIFF_MAX / item_size)
        sx_heap_exhausted(heap);
    return sx_alloc(heap, count * item_size);
}

void *sx_alloc_bytes(sx_heap *heap, size_t size)
{
    return allocate(heap, GC_malloc_atomic, size);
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
