/* The references that the host holds. */
#include "api/host.h"

#include "object/array.h"

sx_level *sx_level_new(sx_runtime *runtime, sx_scope *origin)
{
    sx_level *level = sx_new(runtime->vm, sizeof *level);
    level->refs.previous = level->refs.next = &level->refs;
    level->failure = (sx_failure){SX_STATUS_OK, .message = "", .trace = ""};
    level->origin = origin;
    level->outer = runtime->level;
    return level;
}

sx_ref *sx_ref_new(sx_runtime *runtime, sx_level *level, sx_value value)
{
    sx_ref *ref = sx_new(runtime->vm, sizeof *ref);
    *ref = (sx_ref){value, runtime, .previous = &level->refs, .next = level->refs.next};
    ref->previous->next = ref->next->previous = ref;
    return ref;
}

bool sx_ref_check(sx_runtime *runtime, const sx_ref *ref)
{
    if (ref && ref->owner == runtime)
        return true;
    sx_throw(runtime->vm, SX_PROTO_ARG_ERROR, "The host gave %s",
             ref ? "a reference that is released or belongs to another runtime" : "NULL for a reference");
    return false;
}

sx_array *sx_errand_items(sx_runtime *runtime, const sx_errand *errand)
{
    sx_array *values = sx_array_new(runtime->vm, errand->item_count);
    for (size_t i = 0; i < errand->item_count; i++)
        sx_array_push(runtime->vm, values, errand->items[i]->value);
    return values;
}

static sx_value retain(sx_runtime *runtime, sx_errand *errand)
{
    errand->result = sx_ref_new(runtime, runtime->outermost, errand->operands[0]->value);
    return SX_NO_VALUE;
}

sx_ref *sx_retain(sx_runtime *runtime, const sx_ref *value)
{
    return sx_serve_for_ref(runtime, &(sx_errand){retain, 1, .operands = {value}});
}

static sx_value release(sx_runtime *runtime, sx_errand *errand)
{
    sx_ref *ref = errand->output;
    ref->previous->next = ref->next;
    ref->next->previous = ref->previous;
    *ref = (sx_ref){0};
    return SX_NO_VALUE;
}

void sx_release(sx_runtime *runtime, sx_ref *value)
{
    if (value && value->owner == runtime && value->next)
        sx_serve(runtime, &(sx_errand){release, .output = value});
}
