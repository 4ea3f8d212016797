#include "object/container.h"

/* Most comparisons end before they have met this many elements, and so keep no record. */
enum { UNRECORDED_ELEMENTS = 1024 };

/* A node of a union-find forest. */
typedef struct member {
    struct member *leader; /* NULL at a root */
    size_t size;
} member;

static member *class_of(sx_vm *vm, sx_table *side, sx_value container)
{
    member *node = sx_table_get(side, sx_address_of(container));
    if (!node) {
        node = sx_new(vm, sizeof *node);
        node->size = 1;
        sx_table_put(&vm->heap, side, sx_address_of(container), node);
    }
    for (; node->leader; node = node->leader)
        if (node->leader->leader)
            node->leader = node->leader->leader;
    return node;
}

bool sx_pairing_add(sx_vm *vm, sx_pairing *pairing, sx_value left, sx_value right)
{
    if (pairing->elements_met < UNRECORDED_ELEMENTS) {
        pairing->elements_met += 1 + sx_container_size(left);
        return true;
    }
    /* The sides are kept apart, since a container that holds nan does not equal itself. */
    member *first = class_of(vm, &pairing->sides[0], left);
    member *second = class_of(vm, &pairing->sides[1], right);
    if (first == second)
        return false;
    member *larger = first->size >= second->size ? first : second;
    member *smaller = larger == first ? second : first;
    smaller->leader = larger;
    larger->size += smaller->size;
    return true;
}
