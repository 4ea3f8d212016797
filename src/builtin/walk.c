#include "builtin/walk.h"

#include "builtin/builtin.h"
#include "builtin/mixin.h"
#include "builtin/relay.h"
#include "builtin/state.h"

/* What a walk keeps in `args`. */
enum { WALK, ELEMENT, ANSWER, CELL_COUNT };

/* Turns that make no call follow one another on the C stack, so every so many go by way of the machine. */
enum { TURNS_AT_ONCE = 32 };

static sx_value ask(sx_vm *vm, const sx_value *args, sx_symbol *name, sx_next *next)
{
    return sx_send(vm, sx_walk_of(args)->iterator, name, SX_NO_LIST, NULL, next);
}

static sx_value finish(sx_vm *vm, sx_value self, sx_value *args, sx_value unused)
{
    const sx_walk *walk = sx_walk_of(args);
    return walk->action->finish ? walk->action->finish(vm, self, args, walk->result) : walk->result;
}

static sx_value act(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    args[ELEMENT] = element;
    return sx_walk_of(args)->action->each(vm, self, args, element);
}

/* ---- Reaching an element ---- */

static sx_value fetch_unless(sx_vm *vm, sx_value self, sx_value *args, sx_value is_at_end)
{
    if (sx_is(is_at_end, SX_TRUE))
        return finish(vm, self, args, is_at_end);
    return ask(vm, args, SX_NAME(vm, element), act);
}

static sx_value test_end(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return sx_test_then(vm, self, args, answer, fetch_unless);
}

SX_INLINE sx_value read_directly(sx_vm *vm, sx_value self, sx_value *args, sx_iterator *iterator)
{
    sx_value element = iterator->kind->peek(vm, iterator);
    return sx_is_bound(element) ? act(vm, self, args, element) : finish(vm, self, args, element);
}

static sx_value take_turn(sx_vm *vm, sx_value self, sx_value *args, sx_value unused)
{
    if (sx_is_interrupted(vm))
        return sx_throw_interrupt(vm);
    sx_value source = sx_walk_of(args)->iterator;
    const sx_filter *filter = sx_plain_filter(vm, source);
    sx_iterator *iterator = sx_plain_iterator(vm, filter ? filter->source : source);
    return iterator ? read_directly(vm, self, args, iterator) : ask(vm, args, SX_NAME(vm, is_end), test_end);
}

/* ---- Leaving it ---- */

static sx_value pass_filter(sx_vm *vm, sx_value self, sx_value *args, sx_value answer);

/* What `next` of the walk's FilterIterator does, without the cost of a walk of its own for each element. */
static sx_value advance_filter(sx_vm *vm, sx_value self, sx_value *args, const sx_filter *filter)
{
    sx_iterator *source = filter->source.as.pointer;
    if (!source->kind->advance(vm, source))
        return SX_THROWN;
    sx_value element = source->kind->peek(vm, source);
    if (!sx_is_bound(element))
        return finish(vm, self, args, element);
    return sx_callback(vm, filter->test, 1, &element, pass_filter);
}

static sx_value advance_other(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_filter *filter = sx_plain_filter(vm, sx_walk_of(args)->iterator);
    if (filter && sx_plain_iterator(vm, filter->source))
        return advance_filter(vm, self, args, filter);
    return ask(vm, args, SX_NAME(vm, next), take_turn);
}

static sx_value settle_filter(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE) ? take_turn(vm, self, args, truth) : advance_other(vm, self, args);
}

static sx_value pass_filter(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return sx_test_then(vm, self, args, answer, settle_filter);
}

/* A walk that `visit` supplies answers, for each element, whether it has seen enough. */
sx_value sx_walk_on(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    sx_walk *walk = sx_walk_of(args);
    sx_iterator *iterator = sx_plain_iterator(vm, walk->iterator);
    if (!iterator)
        return sx_is_bound(walk->iterator) ? advance_other(vm, self, args) : sx_bool(vm, false);
    if (!iterator->kind->advance(vm, iterator))
        return SX_THROWN;
    if (++walk->turns % TURNS_AT_ONCE == 0)
        return sx_continue(vm, value, take_turn);
    return read_directly(vm, self, args, iterator);
}

/* A continuation that re-enters the last test goes on as if that had decided nothing. */
static sx_value stop(sx_vm *vm, sx_value self, sx_value *args, sx_value undecided)
{
    sx_walk *walk = sx_walk_of(args);
    if (!sx_is_bound(walk->iterator))
        return sx_bool(vm, true);
    sx_value answer = finish(vm, self, args, SX_NO_VALUE);
    walk->result = undecided;
    return answer;
}

sx_value sx_walk_store(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    sx_value target = sx_walk_of(args)->iterator;
    sx_iterator *iterator = sx_plain_iterator(vm, target);
    if (!iterator || !iterator->kind->store || !sx_is_bound(iterator->kind->peek(vm, iterator)))
        return sx_send(vm, target, SX_NAME(vm, set_element), 1, &value, sx_walk_on);
    if (sx_is_thrown(iterator->kind->store(vm, iterator, value)))
        return SX_THROWN;
    return sx_walk_on(vm, self, args, value);
}

static sx_value judge(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    sx_walk *walk = sx_walk_of(args);
    sx_value undecided = walk->result;
    bool goes_on = walk->action->judge(vm, walk, args[ELEMENT], args[ANSWER], sx_is(truth, SX_TRUE));
    return goes_on ? sx_walk_on(vm, self, args, truth) : stop(vm, self, args, undecided);
}

sx_value sx_walk_judge(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    args[ANSWER] = answer;
    return sx_test_then(vm, self, args, answer, judge);
}

sx_value sx_walk_test(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return sx_callback(vm, sx_walk_of(args)->operand, 1, &element, sx_walk_judge);
}

/* ---- Starting ---- */

static sx_walk *begin(sx_vm *vm, sx_value *args, const sx_walk *model)
{
    sx_walk *walk = sx_new(vm, sizeof *walk);
    *walk = *model;
    sx_add_locals(vm, CELL_COUNT);
    args[WALK] = sx_opaque(walk);
    return walk;
}

sx_value sx_walk_from(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk)
{
    begin(vm, args, &walk);
    return take_turn(vm, self, args, self);
}

sx_value sx_walk_after(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk)
{
    begin(vm, args, &walk);
    return sx_walk_on(vm, self, args, self);
}

static sx_value start_with(sx_vm *vm, sx_value self, sx_value *args, sx_value iterator)
{
    sx_walk_of(args)->iterator = iterator;
    return take_turn(vm, self, args, iterator);
}

sx_value sx_walk_iterate(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk)
{
    begin(vm, args, &walk);
    return sx_iterate(vm, self, args, self, start_with);
}

static sx_value call_each(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return sx_callback(vm, sx_walk_of(args)->operand, 1, &element, sx_walk_on);
}

static sx_value collection_visit(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action visiting = {.each = call_each};
    return sx_walk_iterate(vm, self, args, (sx_walk){&visiting, .operand = args[0], .result = self});
}

static bool has_library_visit(sx_vm *vm, sx_value collection)
{
    if (sx_is(collection, SX_ARRAY) && sx_is_bare(vm, collection.as.object, SX_PROTO_ARRAY) &&
        sx_facts_hold(vm, SX_FACT_ARRAY_ITERATION))
        return true;
    sx_value visit = sx_mixin_resolve(vm, sx_lookup(vm, collection, SX_NAME(vm, visit)));
    return sx_is_primitive(visit, collection_visit);
}

static sx_value receive_element(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value element = args[0];
    sx_add_locals(vm, CELL_COUNT);
    args[WALK] = sx_opaque(sx_primitive_data(vm));
    return act(vm, self, args, element);
}

sx_value sx_walk_visit(sx_vm *vm, sx_value self, sx_value *args, sx_walk walk)
{
    static const sx_primitive receiver = {"visit", receive_element, "ignored: held element",
                                          "Takes one turn of a traversal, and answers whether that is over."};
    if (has_library_visit(vm, self))
        return sx_walk_iterate(vm, self, args, walk);
    sx_value arguments[] = {self, sx_primitive_new(vm, &receiver, begin(vm, args, &walk))};
    return sx_send(vm, SX_PROTO_VALUE(vm, SYS), SX_NAME(vm, visit_until), 2, arguments, finish);
}

static const sx_primitive walk_primitives[] = {
    {"visit", collection_visit, "held: held f", "Calls `f` on each element in order. Returns the receiver."},
};

void sx_install_walk(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, COLLECTION), walk_primitives);
}
