#include "cli/heap_limit.h"

#include <gc.h>

/* The heap belongs to the process, and the collector's hook takes no context. */
static size_t limit;

/* The collector moves nothing, so a heap that has once been full may be nearly empty and still have no gap
 * for a large block. Then it may outgrow the limit by half. The allocator asks again after this. */
static void *make_gap(size_t size)
{
    size_t mapped = GC_get_heap_size();
    size_t in_use = mapped - GC_get_free_bytes();
    size_t reserved = mapped + GC_get_unmapped_bytes();
    if (size < limit / 2 && in_use + size < limit / 4 * 3 && reserved + size < limit + limit / 2) {
        GC_set_max_heap_size(0);
        GC_expand_hp(size);
        GC_set_max_heap_size(limit);
    }
    return NULL;
}

void sx_limit_heap(size_t bytes)
{
    limit = bytes;
    GC_set_max_heap_size(limit);
    GC_set_oom_fn(make_gap);
}
