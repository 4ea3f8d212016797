/* The one traversal that the methods of Collection share.
 *
 * A walk asks an iterator `end?`, `element` and `next`, and hands each element to an action. It works the
 * library's own iterators directly, for as long as nobody could tell. Like the iterator, a walk is an object:
 * a continuation that re-enters one finds it where it has got to. */
#ifndef SX_BUILTIN_WALK_H
#define SX_BUILTIN_WALK_H

#include "builtin/iterator.h"

typedef struct sx_walk sx_walk;

typedef struct sx_action {
    /* Is given each element. It, or a step after it, ends in sx_walk_on() or sx_walk_judge(). */
    sx_next *each;
    /* Hears the outcome of a test. Returns whether to go on. */
    bool (*judge)(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true);
    /* Is given the walk's `result` at the end. If NULL, that is the method's result. */
    sx_next *finish;
} sx_action;

struct sx_walk {
    const sx_action *action;
    sx_value operand; /* most often the procedure to call */
    sx_value result;
    sx_value iterator; /* unbound where a collection's own `visit` supplies the elements */
    size_t turns;
};

/* Each starts a walk as the rest of a primitive, whose `args` it takes over. */

/* Over the elements that the receiver's `visit` gives. */
sx_value sx_walk_visit(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk);

/* Over those that its `iterator` gives. */
sx_value sx_walk_iterate(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk);

/* Over the rest of `walk.iterator`, from its current element or from the one after. */
sx_value sx_walk_from(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk);
sx_value sx_walk_after(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk);

/* ---- For actions ---- */

SX_INLINE sx_walk *sx_walk_of(const sx_value *args)
{
    return args[0].as.pointer;
}

SX_INLINE sx_value sx_walk_element(const sx_value *args)
{
    return args[1];
}

/* Goes on to the following element; sx_walk_store() first puts `value` in the place of this one. */
sx_value sx_walk_on(sx_vm *vm, sx_value self, sx_value *args, sx_value value);
sx_value sx_walk_store(sx_vm *vm, sx_value self, sx_value *args, sx_value value);

/* Tells the action's `judge` whether `answer` is true. */
sx_value sx_walk_judge(sx_vm *vm, sx_value self, sx_value *args, sx_value answer);

/* The `each` that calls the operand on the element, and has the answer judged. */
sx_value sx_walk_test(sx_vm *vm, sx_value self, sx_value *args, sx_value element);

#endif
