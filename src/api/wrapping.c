/* Objects that hold the host's data. The collector only marks the dead ones, and the runtime finalizes them
 * itself, so no finalizer runs on a stranger's thread. */
#include "api/host.h"

#include <gc.h>

/* What an object and its clones share. */
typedef struct contents {
    const sx_host_type *type;
    void *data;
} contents;

typedef struct wrapper {
    sx_record record;
    const contents *contents;
} wrapper;

typedef struct sx_wrapping {
    contents copy;
    GC_hidden_pointer original; /* a weak reference, which the collector zeroes */
    struct sx_wrapping *next;
} sx_wrapping;

static const sx_record_type wrapper_type = {"HostData", sizeof(wrapper)};

/* ---- Finalizing ---- */

/* A finalizer may release references, and so come back here. */
static void finalize(sx_runtime *runtime, bool spares_living)
{
    sx_wrapping *rest = runtime->wrappings;
    sx_wrapping *living = NULL;
    runtime->wrappings = NULL;
    for (sx_wrapping *wrapping; (wrapping = rest);) {
        rest = wrapping->next;
        wrapping->next = NULL;
        if (spares_living && wrapping->original) {
            wrapping->next = living;
            living = wrapping;
        } else {
            wrapping->copy.type->finalize(runtime, wrapping->copy.data);
        }
    }
    runtime->wrappings = living;
}

void sx_finalize_dead(sx_runtime *runtime)
{
    if (!runtime->wrappings || runtime->swept_at == GC_get_gc_no())
        return;
    runtime->swept_at = GC_get_gc_no();
    finalize(runtime, true);
}

void sx_finalize_all(sx_runtime *runtime)
{
    finalize(runtime, false);
}

/* ---- Wrapping ---- */

static sx_value wrap(sx_runtime *runtime, sx_errand *errand)
{
    sx_vm *vm = runtime->vm;
    contents *shared = sx_alloc_bytes(&vm->heap, sizeof *shared);
    *shared = *(const contents *)errand->input;
    if (!shared->data)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The host cannot wrap NULL");
    wrapper *made = sx_record_new(vm, &wrapper_type, sx_object_of(vm, errand->operands[0]->value));
    made->contents = shared;
    if (!shared->type->finalize)
        return sx_value_of(&made->record.object);

    /* The data is adopted last, when nothing more can fail. */
    sx_wrapping *wrapping = sx_new(vm, sizeof *wrapping);
    *wrapping = (sx_wrapping){*shared, GC_HIDE_POINTER(shared), runtime->wrappings};
    if (GC_general_register_disappearing_link((void **)&wrapping->original, shared) == GC_NO_MEMORY)
        sx_heap_exhausted(&vm->heap);
    errand->result = sx_ref_new(runtime, runtime->level, sx_value_of(&made->record.object));
    runtime->wrappings = wrapping;
    return SX_NO_VALUE;
}

sx_ref *sx_wrap(sx_runtime *runtime, const sx_ref *prototype, const sx_host_type *type, void *data)
{
    return sx_serve_for_ref(runtime, &(sx_errand){wrap, 1, {prototype}, .input = &(contents){type, data}});
}

static sx_value unwrap(sx_runtime *runtime, sx_errand *errand)
{
    const sx_host_type *type = errand->input;
    sx_value value = errand->operands[0]->value;
    const wrapper *found = sx_as_record(value, &wrapper_type);
    if (!found || found->contents->type != type)
        return sx_throw(runtime->vm, SX_PROTO_TYPE_ERROR, "Expected the host's %s, not %s%s", type->name,
                        found ? "its " : "", found ? found->contents->type->name : sx_describe_kind(value));
    errand->output = found->contents->data;
    return SX_NO_VALUE;
}

void *sx_unwrap(sx_runtime *runtime, const sx_ref *value, const sx_host_type *type)
{
    sx_errand errand = {unwrap, 1, {value}, .input = type};
    sx_serve(runtime, &errand);
    return errand.output;
}
