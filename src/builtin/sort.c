/* A stable, bottom-up merge sort. It works on its own copy and only ever picks one of two rows, so whatever a
 * comparison does or answers, the result is a permutation and takes O(n log n) comparisons. */
#include "builtin/sort.h"

#include "builtin/relation.h"
#include "builtin/state.h"
#include "object/array.h"

/* Sizes and positions count values, not rows. A pass merges pairs of runs from `source` into `target`. */
typedef struct sorter {
    sx_value *source;
    sx_value *target;
    size_t size;
    size_t width;
    size_t run;
    size_t left, middle; /* what remains of the first run of the pair */
    size_t right, end;   /* and of the second */
    size_t merged;
    bool was_parked; /* in this pass, so that a continuation may need `source` again */
} sorter;

static size_t within(const sorter *sort, size_t position)
{
    return position < sort->size ? position : sort->size;
}

static sx_value *copy_start(sx_vm *vm, const sx_value *values, size_t count, size_t size)
{
    sx_value *copy = sx_alloc_items(&vm->heap, size + 1, sizeof *copy);
    return count > 0 ? memcpy(copy, values, count * sizeof *copy) : copy;
}

static void start_pair(sorter *sort)
{
    sort->left = sort->merged;
    sort->right = sort->middle = within(sort, sort->left + sort->run);
    sort->end = within(sort, sort->middle + sort->run);
}

static void start_pass(sx_vm *vm, sorter *sort)
{
    sx_value *spare = sort->was_parked ? copy_start(vm, NULL, 0, sort->size) : sort->source;
    /* A parked copy may also need the start of `target`, which the pass after this one would overwrite. */
    sort->source = sort->was_parked ? copy_start(vm, sort->target, sort->size, sort->size) : sort->target;
    sort->target = spare;
    sort->was_parked = false;
    sort->run *= 2;
    sort->merged = 0;
}

/* On a tie the left row goes first, which keeps the sort stable. */
SX_INLINE void take_row(sorter *sort, bool is_right_less)
{
    const sx_value *row = &sort->source[is_right_less ? sort->right : sort->left];
    sort->target[sort->merged] = row[0];
    sort->target[sort->merged + sort->width - 1] = row[sort->width - 1];
    sort->merged += sort->width;
    sort->right += is_right_less ? sort->width : 0;
    sort->left += is_right_less ? 0 : sort->width;
}

/* False if it has come to a comparison that takes a call. */
SX_INLINE bool merge_pair(sx_vm *vm, sorter *sort)
{
    while (sort->left < sort->middle && sort->right < sort->end) {
        sx_truth truth =
            sx_relate_plainly(vm, sort->source[sort->right], SX_IS_LESS, sort->source[sort->left]);
        if (truth == SX_MUST_ASK)
            return false;
        take_row(sort, truth == SX_TRUTHY);
    }
    while (sort->merged < sort->end)
        take_row(sort, sort->left == sort->middle);
    return true;
}

static sx_value sorted_elements(sx_vm *vm, const sorter *sort)
{
    sx_array *elements = sx_array_new(vm, sort->size / sort->width);
    for (size_t i = sort->width - 1; i < sort->size; i += sort->width)
        sx_array_push(vm, elements, sort->source[i]);
    return sx_array_value(elements);
}

static sx_value compared(sx_vm *vm, sx_value self, sx_value *args, sx_value answer);

static sx_value merge(sx_vm *vm, sx_value *args, sorter sort)
{
    while (sort.run < sort.size) {
        if (!merge_pair(vm, &sort)) {
            sort.was_parked = true;
            args[0] = sx_park(vm, &sort, sizeof sort);
            return sx_relate(vm, sort.source[sort.right], SX_IS_LESS, sort.source[sort.left], compared);
        }
        if (sort.merged == sort.size) {
            if (sx_is_interrupted(vm))
                return sx_throw_interrupt(vm);
            start_pass(vm, &sort);
        }
        start_pair(&sort);
    }
    return sorted_elements(vm, &sort);
}

static sx_value tested(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    sorter sort;
    if (sx_unpark(args[0], &sort, sizeof sort))
        sort.target = copy_start(vm, sort.target, sort.merged, sort.size);
    take_row(&sort, sx_is(truth, SX_TRUE));
    return merge(vm, args, sort);
}

static sx_value compared(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return sx_test_then(vm, self, args, answer, tested);
}

sx_value sx_sort(sx_vm *vm, sx_value *args, const sx_array *rows, size_t width)
{
    size_t size = rows->count;
    sorter sort = {.size = size, .width = width, .run = width};
    sort.source = copy_start(vm, rows->items, size, size);
    sort.target = copy_start(vm, NULL, 0, size);
    start_pair(&sort);
    return merge(vm, args, sort);
}
