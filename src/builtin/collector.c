/* Kernel GC. The collector serves the whole process and counts bytes, so a number of objects here is that of
 * the plain objects that would fill as much memory. */
#include "builtin/builtin.h"

#include <gc.h>
#include <stdio.h>
#include <unistd.h>

static sx_value as_objects(sx_vm *vm, size_t bytes)
{
    return sx_int(vm, (int64_t)(bytes / sizeof(sx_object)));
}

static sx_value gc_run(sx_vm *vm, sx_value self, sx_value *args)
{
    size_t before = GC_get_memory_use();
    GC_gcollect();
    size_t after = GC_get_memory_use();
    return as_objects(vm, before > after ? before - after : 0);
}

static sx_value gc_total(sx_vm *vm, sx_value self, sx_value *args)
{
    return as_objects(vm, GC_get_memory_use());
}

/* The collector waits for its heap to fill, and until then for at least its minimum of new memory. */
static sx_value gc_limit(sx_vm *vm, sx_value self, sx_value *args)
{
    size_t heap = GC_get_heap_size();
    size_t minimum = GC_get_min_bytes_allocd();
    return as_objects(vm, heap > minimum ? heap : minimum);
}

/* Runs with the collector locked, so it must not allocate or ask anything that locks. */
static void report_collection(GC_EventType event)
{
    if (event == GC_EVENT_END)
        dprintf(STDERR_FILENO, "GC %lu: %zu KB in use\n", (unsigned long)GC_get_gc_no(),
                (GC_get_heap_size() - GC_get_free_bytes()) / 1024);
}

static sx_value gc_trace(sx_vm *vm, sx_value self, sx_value *args)
{
    GC_set_on_collection_event(report_collection);
    return sx_nil(vm);
}

static sx_value gc_untrace(sx_vm *vm, sx_value self, sx_value *args)
{
    GC_set_on_collection_event(NULL);
    return sx_nil(vm);
}

static const sx_primitive gc_primitives[] = {
    {"run", gc_run, "!ignored:", "Collects garbage, and returns about how many objects were freed."},
    {"total", gc_total, "ignored:", "Returns about how many objects are allocated."},
    {"limit", gc_limit, "ignored:", "Returns about how many objects start a collection."},
    {"trace", gc_trace, "!ignored:", "Starts reporting each collection on standard error."},
    {"untrace", gc_untrace, "!ignored:", "Stops reporting collections."},
};

void sx_install_collector(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GC), gc_primitives);
}
