#include "object/freeze.h"

#include "object/container.h"
#include "object/error.h"
#include "object/shadow.h"
#include "object/slots.h"

/* A walk over what freezing reaches. Whatever is frozen already holds only frozen containers. */
typedef struct freezer {
    sx_array *pending; /* objects whose parts have yet to be reached */
    sx_table copies;
    bool makes_copies;
} freezer;

bool sx_is_frozen(sx_vm *vm, sx_value value)
{
    return value.tag & SX_BORN_FROZEN || sx_view_of(vm, value)->flags & SX_OBJECT_FROZEN;
}

/* Returns what is to stand in the place of `part`. */
static sx_value reach(sx_vm *vm, freezer *walk, sx_value part)
{
    if (!sx_is_container(part) || sx_is_frozen(vm, part))
        return part;
    if (walk->makes_copies) {
        sx_object *known = sx_table_get(&walk->copies, sx_address_of(part));
        if (known)
            return sx_value_of(known);
        sx_value copy = sx_dup(vm, part);
        sx_table_put(&vm->heap, &walk->copies, sx_address_of(part), copy.as.object);
        part = copy;
    }
    sx_array_push(vm, walk->pending, part);
    sx_freeze_slots(vm, part.as.object);
    return part;
}

static void reach_slots(sx_vm *vm, freezer *walk, sx_object *object)
{
    sx_keys keys = sx_own_keys(vm, object);
    for (size_t i = 0; i < keys.count; i++) {
        if (keys.names[i] == SX_NAME(vm, parent))
            continue;
        sx_value part = sx_get_own(vm, object, keys.names[i]);
        sx_value frozen = reach(vm, walk, part);
        if (!sx_identical(frozen, part))
            sx_define(vm, object, keys.names[i], frozen);
    }
}

static void reach_parts(sx_vm *vm, freezer *walk, sx_value whole)
{
    sx_value *element;
    for (size_t position = 0; (element = sx_container_next(whole, &position));)
        *element = reach(vm, walk, *element);
    reach_slots(vm, walk, sx_object_of(vm, whole));
}

static sx_value freeze_from(sx_vm *vm, sx_value root, bool makes_copies)
{
    if (sx_is_frozen(vm, root))
        return root;
    freezer walk = {.pending = sx_array_new(vm, 1), .makes_copies = makes_copies};
    if (sx_is_container(root)) {
        root = reach(vm, &walk, root);
    } else {
        root = makes_copies ? sx_dup(vm, root) : root;
        sx_array_push(vm, walk.pending, root);
        sx_freeze_slots(vm, sx_object_of(vm, root));
    }
    while (walk.pending->count > 0)
        reach_parts(vm, &walk, sx_array_pop(walk.pending));
    return root;
}

sx_value sx_freeze(sx_vm *vm, sx_value value)
{
    return freeze_from(vm, value, false);
}

sx_value sx_frozen_copy(sx_vm *vm, sx_value value)
{
    if (!sx_is_immediate(value) || sx_is_frozen(vm, value) || !sx_is_stand_in(vm, sx_view_of(vm, value)))
        return freeze_from(vm, value, true);
    sx_value copy = sx_fresh(vm, value);
    copy.tag |= SX_BORN_FROZEN;
    return copy;
}

sx_value sx_throw_frozen(sx_vm *vm, sx_value collection)
{
    return sx_throw(vm, SX_PROTO_READ_ONLY_ERROR, "Cannot change %s that is frozen",
                    sx_describe_kind(collection));
}
