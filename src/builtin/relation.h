/* Asking `==`, `<` and `>` of elements. */
#ifndef SX_BUILTIN_RELATION_H
#define SX_BUILTIN_RELATION_H

#include "machine/primitive.h"
#include "object/facts.h"
#include "object/number.h"
#include "object/text.h"

typedef enum { SX_IS_LESS = SX_LESS, SX_IS_EQUAL = SX_EQUAL, SX_IS_GREATER = SX_GREATER } sx_relation;

SX_INLINE sx_truth sx_truth_from(bool truth)
{
    return truth ? SX_TRUTHY : SX_FALSY;
}

SX_INLINE sx_truth sx_relate_order(int order, sx_relation relation)
{
    return sx_truth_from((order > 0) - (order < 0) == (int)relation);
}

/* Whether `a` is so related to `b`, where that takes no call. */
SX_INLINE sx_truth sx_relate_plainly(sx_vm *vm, sx_value a, sx_relation relation, sx_value b)
{
    if (!sx_facts_hold(vm, SX_FACT_COMPARISON | SX_FACT_TRUTH))
        return SX_MUST_ASK;
    if (sx_is(a, SX_INT) && sx_is(b, SX_INT))
        return sx_relate_order((a.as.integer > b.as.integer) - (a.as.integer < b.as.integer), relation);
    if (sx_is(a, SX_STRING) && sx_is(b, SX_STRING))
        return sx_relate_order(sx_string_compare(vm, a.as.string, b.as.string), relation);
    if (relation != SX_IS_EQUAL && (sx_is(a, SX_COMPLEX) || sx_is(b, SX_COMPLEX)))
        return SX_MUST_ASK;
    if (sx_is_number(a) && sx_is_number(b))
        return sx_truth_from((int)sx_number_compare(vm, a, b) == (int)relation);
    if (relation != SX_IS_EQUAL || !sx_is_immediate(a) || !sx_is_immediate(b))
        return SX_MUST_ASK;
    return sx_truth_from(sx_is(a, SX_SYMBOL) && sx_is(b, SX_SYMBOL) && a.as.symbol == b.as.symbol);
}

/* Sends the operator. */
SX_INLINE sx_value sx_relate(sx_vm *vm, sx_value a, sx_relation relation, sx_value b, sx_next *next)
{
    static const sx_name_id operators[] = {SX_NAME_less, SX_NAME_equal, SX_NAME_greater};
    return sx_send(vm, a, vm->names[operators[relation - SX_IS_LESS]], 1, &b, next);
}

/* Whether `name` leads from `value` to the method that the core library put on Object. */
SX_INLINE bool sx_has_default(sx_vm *vm, sx_value value, sx_symbol *name)
{
    sx_value found = sx_lookup(vm, value, name);
    return sx_is(found, SX_METHOD) && found.as.method == name->original;
}

#endif
