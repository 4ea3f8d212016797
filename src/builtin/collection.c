/* The methods of Collection that map, fold and gather. The rest are in query.c and collection.lat. */
#include "builtin/builtin.h"
#include "builtin/relation.h"
#include "builtin/relay.h"
#include "builtin/sort.h"
#include "builtin/walk.h"
#include "object/freeze.h"

static sx_value new_array(sx_vm *vm)
{
    return sx_array_value(sx_array_new(vm, 0));
}

/* ---- Mapping ---- */

static sx_value replace_each(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return sx_callback(vm, sx_walk_of(args)->operand, 1, &element, sx_walk_store);
}

static sx_value collection_map_in_place(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action replacing = {.each = replace_each};
    return sx_walk_iterate(vm, self, args, (sx_walk){&replacing, .operand = args[0], .result = self});
}

static sx_value map_copy(sx_vm *vm, sx_value self, sx_value *args, sx_value copy)
{
    return sx_send(vm, copy, SX_NAME(vm, map_in_place), 1, args, sx_pass_on);
}

/* A bare Array has nothing to pass on, so its copy is not its child. Otherwise `a = a map (f)` in a loop
 * would keep every earlier `a` alive, and search through them all. */
static sx_value collection_map(sx_vm *vm, sx_value self, sx_value *args)
{
    bool is_bare_array = sx_is(self, SX_ARRAY) && sx_is_bare(vm, self.as.object, SX_PROTO_ARRAY);
    if (!is_bare_array || !sx_has_default(vm, self, SX_NAME(vm, clone)))
        return sx_send(vm, self, SX_NAME(vm, clone), SX_NO_LIST, NULL, map_copy);
    sx_value copy = sx_array_value(sx_array_copy(vm, self.as.array, SX_PROTO(vm, ARRAY)));
    return sx_facts_hold(vm, SX_FACT_COLLECTIONS) ? collection_map_in_place(vm, copy, args)
                                                  : map_copy(vm, self, args, copy);
}

static sx_value gather(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    sx_array *gathered = sx_walk_of(args)->result.as.array;
    /* A continuation may come back here after the program has been given the Array. */
    if (gathered->object.flags & SX_OBJECT_FROZEN)
        return sx_throw_frozen(vm, sx_array_value(gathered));
    sx_array_push(vm, gathered, value);
    return sx_walk_on(vm, self, args, value);
}

static sx_value gather_result(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return sx_callback(vm, sx_walk_of(args)->operand, 1, &element, gather);
}

static sx_value gather_with(sx_vm *vm, sx_value self, sx_value *args, const sx_action *action, sx_value f)
{
    return sx_walk_visit(vm, self, args, (sx_walk){action, .operand = f, .result = new_array(vm)});
}

static sx_value range_map(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action mapping = {.each = gather_result};
    return gather_with(vm, self, args, &mapping, args[0]);
}

static sx_value iterate_gathered(sx_vm *vm, sx_value self, sx_value *args, sx_value gathered)
{
    return sx_array_iterator(vm, gathered.as.array);
}

static sx_value iterator_map(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action mapping = {.each = gather_result, .finish = iterate_gathered};
    return gather_with(vm, self, args, &mapping, args[0]);
}

/* ---- Folding ---- */

static sx_value accumulate(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    sx_walk_of(args)->result = value;
    return sx_walk_on(vm, self, args, value);
}

static sx_value accumulate_evaluated(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    if (sx_is(value, SX_METHOD))
        return sx_run_on(vm, value, value, accumulate);
    return accumulate(vm, self, args, value);
}

static sx_value fold_each(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    const sx_walk *walk = sx_walk_of(args);
    return sx_callback(vm, walk->operand, 2, (sx_value[]){walk->result, element}, accumulate_evaluated);
}

static sx_value collection_foldl(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action folding = {.each = fold_each};
    return sx_walk_visit(vm, self, args, (sx_walk){&folding, .operand = args[1], .result = args[0]});
}

static sx_value add_each(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    sx_value total = sx_walk_of(args)->result;
    if (!sx_is_number(total) || !sx_is_number(element) || !sx_facts_hold(vm, SX_FACT_ARITHMETIC))
        return sx_send(vm, total, SX_NAME(vm, plus), 1, &element, accumulate_evaluated);
    total = sx_number_add(vm, total, element);
    return sx_is_thrown(total) ? total : accumulate(vm, self, args, total);
}

static sx_value collection_sum(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action adding = {.each = add_each};
    return sx_walk_visit(vm, self, args, (sx_walk){&adding, .result = sx_int(vm, 0)});
}

static sx_value count_each(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return accumulate(vm, self, args, sx_int(vm, sx_walk_of(args)->result.as.integer + 1));
}

static sx_value collection_size(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action counting = {.each = count_each};
    return sx_walk_visit(vm, self, args, (sx_walk){&counting, .result = sx_int(vm, 0)});
}

/* ---- Building another collection ---- */

static sx_value append_each(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return sx_send(vm, sx_walk_of(args)->result, SX_NAME(vm, append), 1, &element, sx_walk_on);
}

static sx_value finish_building(sx_vm *vm, sx_value self, sx_value *args, sx_value builder)
{
    return sx_send(vm, builder, SX_NAME(vm, finish), SX_NO_LIST, NULL, NULL);
}

static sx_value build_with(sx_vm *vm, sx_value self, sx_value *args, sx_value builder)
{
    static const sx_action building = {.each = append_each, .finish = finish_building};
    return sx_walk_visit(vm, self, args, (sx_walk){&building, .result = builder});
}

static sx_value collection_to(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action gathering = {.each = gather};
    bool is_array = sx_identical(args[0], SX_PROTO_VALUE(vm, ARRAY));
    if (is_array && sx_facts_hold(vm, SX_FACT_COLLECTIONS | SX_FACT_ARRAY_ACCESS))
        return gather_with(vm, self, args, &gathering, SX_NO_VALUE);
    return sx_send(vm, args[0], SX_NAME(vm, builder), SX_NO_LIST, NULL, build_with);
}

static sx_value reverse_gathered(sx_vm *vm, sx_value self, sx_value *args, sx_value gathered)
{
    const sx_array *forward = gathered.as.array;
    sx_array *reversed = sx_array_new(vm, forward->count);
    for (size_t i = forward->count; i > 0; i--)
        sx_array_push(vm, reversed, forward->items[i - 1]);
    return sx_array_value(reversed);
}

static sx_value collection_reverse(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action reversing = {.each = gather, .finish = reverse_gathered};
    return gather_with(vm, self, args, &reversing, SX_NO_VALUE);
}

static sx_value sort_gathered(sx_vm *vm, sx_value self, sx_value *args, sx_value gathered)
{
    return sx_sort(vm, args, gathered.as.array, 1);
}

static sx_value collection_sort(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action sorting = {.each = gather, .finish = sort_gathered};
    return gather_with(vm, self, args, &sorting, SX_NO_VALUE);
}

static sx_value gather_with_key(sx_vm *vm, sx_value self, sx_value *args, sx_value key)
{
    sx_array_push(vm, sx_walk_of(args)->result.as.array, key);
    return gather(vm, self, args, sx_walk_element(args));
}

static sx_value find_key(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return sx_callback(vm, sx_walk_of(args)->operand, 1, &element, gather_with_key);
}

static sx_value sort_keyed(sx_vm *vm, sx_value self, sx_value *args, sx_value gathered)
{
    return sx_sort(vm, args, gathered.as.array, 2);
}

static sx_value collection_sort_by(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_action sorting = {.each = find_key, .finish = sort_keyed};
    return gather_with(vm, self, args, &sorting, args[0]);
}

static const sx_primitive collection_primitives[] = {
    {"map!", collection_map_in_place, "!held: held f",
     "Replaces each element with the result of `f` on it. Returns the receiver."},
    {"map", collection_map, "held: held f", "A clone in which each element is the result of `f` on it."},
    {"foldl", collection_foldl, "held: any initial, held f",
     "Combines the elements from the left, by `f (accumulator, element)`."},
    {"sum", collection_sum, "held:", "The elements added together, starting from 0."},
    {"size", collection_size, "held:", "How many elements there are."},
    {"to", collection_to, "held: any type", "The elements in a new collection, made by `type builder`."},
    {"reverse", collection_reverse, "held:", "A new Array of the elements, last first."},
    {"sort", collection_sort,
     "held:", "A new Array of the elements, ordered by `<`. Equals keep their order."},
    {"sortBy", collection_sort_by, "held: held key",
     "As `sort`, but compares the results of `key`, which is called once on each element."},
};

static const sx_primitive range_primitives[] = {
    {"map", range_map, "held: held f", "An Array of the results of `f` on each number."},
};

static const sx_primitive iterator_primitives[] = {
    {"map", iterator_map, "held: held f",
     "An ArrayIterator over the results of `f` on the remaining elements."},
};

void sx_install_collection(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, COLLECTION), collection_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, RANGE), range_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, ITERATOR), iterator_primitives);
}
