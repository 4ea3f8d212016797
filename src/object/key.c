#include "object/key.h"

/* ---- Hashing ----
 *
 * A part from which a cycle can be reached has no finite content, and counts as a constant in what holds it.
 * Equal keys agree on which parts those are, however their cycles are laid out. */

typedef struct digest {
    struct digest *outer;
    sx_value container;
    size_t position;
    uint64_t hash;
    bool is_open;
    bool is_endless;
} digest;

static digest open_digest(const sx_vm *vm, sx_value container, digest *outer)
{
    uint64_t hash = sx_hash_word(vm->hash_seed + sx_kind_of(container));
    return (digest){.outer = outer, .container = container, .hash = hash, .is_open = true};
}

static uint64_t mix(const sx_vm *vm, uint64_t first, uint64_t second)
{
    return sx_hash_word(sx_hash_word(first + vm->hash_seed) ^ second);
}

/* Adds the hash of the latest element. A Dict's entries are summed, as their order does not count. */
static void absorb(const sx_vm *vm, digest *whole, uint64_t hash)
{
    if (sx_is(whole->container, SX_ARRAY))
        whole->hash = mix(vm, whole->hash, hash);
    else
        whole->hash += mix(vm, sx_entry_before(whole->container, whole->position)->hash, hash);
}

static void absorb_part(const sx_vm *vm, digest *whole, const digest *part)
{
    bool is_endless = part->is_open || part->is_endless;
    whole->is_endless |= is_endless;
    absorb(vm, whole, is_endless ? 0 : part->hash);
}

/* Absorbs a part that has been met before, or else opens it. Returns the digest to go on with. */
static digest *meet_part(sx_vm *vm, sx_table *met, digest *whole, sx_value container)
{
    digest *part = sx_table_get(met, sx_address_of(container));
    if (part) {
        absorb_part(vm, whole, part);
        return whole;
    }
    part = sx_new(vm, sizeof *part);
    *part = open_digest(vm, container, whole);
    sx_table_put(&vm->heap, met, sx_address_of(container), part);
    return part;
}

uint64_t sx_content_hash(sx_vm *vm, sx_value container)
{
    sx_table met = {0};
    digest root = open_digest(vm, container, NULL);
    for (digest *current = &root;;) {
        const sx_value *element = sx_container_next(current->container, &current->position);
        if (element && sx_is_container(*element)) {
            current = meet_part(vm, &met, current, *element);
        } else if (element) {
            absorb(vm, current, sx_key_hash(vm, *element));
        } else if (current->outer) {
            current->is_open = false;
            absorb_part(vm, current->outer, current);
            current = current->outer;
        } else {
            return current->hash;
        }
    }
}

/* ---- Comparing ---- */

/* Two containers whose contents must match, from `position` in the left one. */
typedef struct task {
    struct task *next;
    sx_value left;
    sx_value right;
    size_t position;
    size_t probes; /* how far the search for the key at `position` has gone in the right one */
} task;

/* A comparison. Where a Dict has several keys of one hash, each is tried in an inner comparison. */
typedef struct trial {
    struct trial *outer;
    const sx_dict_entry *candidate;
    task *tasks;
    sx_pairing pairing;
} trial;

/* False if the two are seen to differ at once. */
static bool require_same(sx_vm *vm, trial *current, sx_value left, sx_value right)
{
    if (!sx_is_container(left) || sx_kind_of(left) != sx_kind_of(right))
        return sx_same_key(vm, left, right);
    if (sx_container_size(left) != sx_container_size(right))
        return false;
    if (!sx_identical(left, right) && sx_pairing_add(vm, &current->pairing, left, right)) {
        task *added = sx_new(vm, sizeof *added);
        *added = (task){.next = current->tasks, .left = left, .right = right};
        current->tasks = added;
    }
    return true;
}

static bool match_arrays(sx_vm *vm, trial *current, const sx_array *left, const sx_array *right)
{
    for (size_t i = 0; i < left->count; i++)
        if (!require_same(vm, current, left->items[i], right->items[i]))
            return false;
    return true;
}

/* Takes `candidate` to have the key that the first task has reached, and moves that task on. */
static bool accept(sx_vm *vm, trial *current, const sx_dict_entry *candidate)
{
    task *first = current->tasks;
    first->probes = 0;
    return require_same(vm, current, *sx_container_next(first->left, &first->position), candidate->value);
}

static bool match_entry(sx_vm *vm, trial **current, const sx_dict_entry *entry)
{
    task *first = (*current)->tasks;
    const sx_dict_entry *candidate = sx_dict_candidate(first->right.as.dict, entry->hash, &first->probes);
    if (!candidate)
        return false;
    size_t further = first->probes;
    if (!sx_dict_candidate(first->right.as.dict, entry->hash, &further))
        return accept(vm, *current, candidate) && require_same(vm, *current, entry->key, candidate->key);

    trial *inner = sx_new(vm, sizeof *inner);
    *inner = (trial){.outer = *current, .candidate = candidate};
    *current = inner;
    return require_same(vm, inner, entry->key, candidate->key);
}

/* Does some of the first task. False if that shows a difference in the trial that is then current. */
static bool work(sx_vm *vm, trial **current)
{
    task *first = (*current)->tasks;
    if (sx_is(first->left, SX_ARRAY)) {
        (*current)->tasks = first->next;
        return match_arrays(vm, *current, first->left.as.array, first->right.as.array);
    }
    size_t position = first->position;
    const sx_dict_entry *entry = sx_dict_next(first->left.as.dict, &position);
    if (entry)
        return match_entry(vm, current, entry);
    (*current)->tasks = first->next;
    return true;
}

bool sx_same_content(sx_vm *vm, sx_value a, sx_value b)
{
    trial whole = {0};
    trial *current = &whole;
    bool is_same = require_same(vm, current, a, b);
    for (;;) {
        while (is_same && current->tasks)
            is_same = work(vm, &current);
        if (!current->outer)
            return is_same;
        /* After a wrong candidate, the outer task goes on to the next one. */
        const sx_dict_entry *candidate = current->candidate;
        current = current->outer;
        is_same = !is_same || accept(vm, current, candidate);
    }
}
