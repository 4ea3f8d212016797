/* `==` of Arrays and Dicts, and `<` of Arrays.
 *
 * The first difference decides the whole, so inner containers that would run these same methods are entered
 * in one loop, with the way back on the heap. A pair that is met again counts as a tie. */
#include "builtin/builtin.h"
#include "builtin/relation.h"
#include "builtin/relay.h"
#include "builtin/state.h"
#include "object/container.h"

/* Never changed once it is another's `outer`, so that continuations may share it. */
typedef struct level {
    const struct level *outer;
    sx_value left;
    sx_value right;
    size_t position;
} level;

typedef struct comparison {
    level at;
    sx_pairing pairing;
    bool is_ordering;     /* `<` and not `==` */
    sx_value a, b;        /* the current elements */
    sx_relation question; /* what is being asked of them */
} comparison;

typedef enum { TIED, ANSWER_FALSE, ANSWER_TRUE, MUST_ASK } verdict;

static sx_value container_equal(sx_vm *vm, sx_value self, sx_value *args);
static sx_value array_less(sx_vm *vm, sx_value self, sx_value *args);

static bool may_be_equal(sx_value container, sx_value other)
{
    return sx_kind_of(container) == sx_kind_of(other) &&
           sx_container_size(container) == sx_container_size(other);
}

static bool is_ordered_here(sx_vm *vm, sx_value value)
{
    return sx_is(value, SX_ARRAY) && sx_is_primitive(sx_lookup(vm, value, SX_NAME(vm, less)), array_less);
}

static bool may_enter(sx_vm *vm, const comparison *state)
{
    if (!sx_is_container(state->a) || sx_kind_of(state->a) != sx_kind_of(state->b))
        return false;
    if (state->is_ordering)
        return is_ordered_here(vm, state->a) && is_ordered_here(vm, state->b) &&
               sx_has_default(vm, state->a, SX_NAME(vm, greater));
    return sx_is_primitive(sx_lookup(vm, state->a, SX_NAME(vm, equal)), container_equal);
}

static verdict enter(sx_vm *vm, comparison *state)
{
    if (!state->is_ordering && !may_be_equal(state->a, state->b))
        return ANSWER_FALSE;
    if (sx_pairing_add(vm, &state->pairing, state->a, state->b)) {
        level *outer = sx_new(vm, sizeof *outer);
        *outer = state->at;
        state->at = (level){outer, state->a, state->b, 0};
    }
    return TIED;
}

/* What follows from an answer to the question. MUST_ASK means that there is a new question. */
static verdict conclude(comparison *state, bool is_true)
{
    if (state->question == SX_IS_EQUAL)
        return is_true ? TIED : ANSWER_FALSE;
    if (state->question == SX_IS_GREATER)
        return is_true ? ANSWER_FALSE : TIED;
    state->question = SX_IS_GREATER;
    return is_true ? ANSWER_TRUE : MUST_ASK;
}

static verdict compare_elements(sx_vm *vm, comparison *state)
{
    if (may_enter(vm, state))
        return enter(vm, state);
    state->question = state->is_ordering ? SX_IS_LESS : SX_IS_EQUAL;
    verdict outcome = MUST_ASK;
    while (outcome == MUST_ASK) {
        sx_truth truth = sx_relate_plainly(vm, state->a, state->question, state->b);
        if (truth == SX_MUST_ASK)
            break;
        outcome = conclude(state, truth == SX_TRUTHY);
    }
    return outcome;
}

/* What the right container has in the place that the left one has just reached, or SX_NO_VALUE. */
static sx_value counterpart(sx_vm *vm, const level *at)
{
    if (sx_is(at->right, SX_DICT))
        return sx_dict_get(vm, at->right.as.dict, sx_entry_before(at->left, at->position)->key);
    const sx_array *right = at->right.as.array;
    return at->position <= right->count ? right->items[at->position - 1] : SX_NO_VALUE;
}

static verdict leave(comparison *state)
{
    if (sx_container_size(state->at.left) < sx_container_size(state->at.right))
        return state->is_ordering ? ANSWER_TRUE : ANSWER_FALSE;
    if (!state->at.outer)
        return state->is_ordering ? ANSWER_FALSE : ANSWER_TRUE;
    state->at = *state->at.outer;
    return TIED;
}

static verdict advance(sx_vm *vm, comparison *state)
{
    const sx_value *element = sx_container_next(state->at.left, &state->at.position);
    if (!element)
        return leave(state);
    state->a = *element;
    state->b = counterpart(vm, &state->at);
    return sx_is_bound(state->b) ? compare_elements(vm, state) : ANSWER_FALSE;
}

static sx_value answered(sx_vm *vm, sx_value self, sx_value *args, sx_value answer);

static sx_value compare(sx_vm *vm, sx_value *args, comparison *state, verdict outcome)
{
    while (outcome == TIED)
        outcome = advance(vm, state);
    if (outcome != MUST_ASK)
        return sx_bool(vm, outcome == ANSWER_TRUE);
    args[0] = sx_park(vm, state, sizeof *state);
    return sx_relate(vm, state->a, state->question, state->b, answered);
}

static sx_value tested(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    comparison state;
    if (sx_unpark(args[0], &state, sizeof state))
        state.pairing = (sx_pairing){0};
    return compare(vm, args, &state, conclude(&state, sx_is(truth, SX_TRUE)));
}

static sx_value answered(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return sx_test_then(vm, self, args, answer, tested);
}

static sx_value container_equal(sx_vm *vm, sx_value self, sx_value *args)
{
    comparison state = {.at = {.left = self, .right = args[0]}};
    return compare(vm, args, &state, may_be_equal(self, args[0]) ? TIED : ANSWER_FALSE);
}

static sx_value array_less(sx_vm *vm, sx_value self, sx_value *args)
{
    comparison state = {.at = {.left = self, .right = args[0]}, .is_ordering = true};
    return compare(vm, args, &state, TIED);
}

static const sx_primitive array_primitives[] = {
    {"==", container_equal, "array: any other",
     "Whether `other` is an Array of equal elements, in the same order."},
    {"<", array_less, "array: array other",
     "Compares the first elements that differ. A proper prefix is less."},
};

static const sx_primitive dict_primitives[] = {
    {"==", container_equal, "dict: any other",
     "Whether `other` is a Dict of the same keys and equal values."},
};

void sx_install_container_order(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, ARRAY), array_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, DICT), dict_primitives);
}
