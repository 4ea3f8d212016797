/* The comparisons that every object derives from its own `==` and `<`. */
#include "builtin/builtin.h"
#include "builtin/relay.h"
#include "object/facts.h"
#include "object/number.h"

/* Finds the order of two real numbers, unless the program has changed how numbers compare. */
static bool order_plainly(sx_vm *vm, sx_value a, sx_value b, sx_ordering *order)
{
    if (!sx_is_number(a) || !sx_is_number(b) || sx_is(a, SX_COMPLEX) || sx_is(b, SX_COMPLEX) ||
        !sx_facts_hold(vm, SX_FACT_COMPARISON | SX_FACT_TRUTH))
        return false;
    if (sx_is(a, SX_INT) && sx_is(b, SX_INT))
        *order = (sx_ordering)((a.as.integer > b.as.integer) - (a.as.integer < b.as.integer));
    else
        *order = sx_number_compare(vm, a, b);
    return true;
}

static bool is_plain_boolean(const sx_vm *vm, sx_value value)
{
    return (sx_is(value, SX_TRUE) || sx_is(value, SX_FALSE)) && sx_facts_hold(vm, SX_FACT_TRUTH);
}

/* ---- Equality ---- */

static sx_value object_identical(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_identical(self, args[0]));
}

static sx_value object_matches(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, SX_NAME(vm, equal), 1, args, sx_pass_on);
}

static sx_value negate(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    if (is_plain_boolean(vm, answer))
        return sx_bool(vm, sx_is(answer, SX_FALSE));
    return sx_send(vm, answer, SX_NAME(vm, not_), 0, NULL, NULL);
}

static sx_value object_differs(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_ordering order;
    if (order_plainly(vm, self, args[0], &order))
        return sx_bool(vm, order != SX_EQUAL);
    return sx_send(vm, self, SX_NAME(vm, equal), 1, args, negate);
}

/* ---- Order ---- */

static sx_value object_greater(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_ordering order;
    if (order_plainly(vm, self, args[0], &order))
        return sx_bool(vm, order == SX_GREATER);
    return sx_send(vm, args[0], SX_NAME(vm, less), 1, &self, sx_pass_on);
}

/* The steps of `<=` and `>=`, which keep the answer of their first test after the argument. */
static sx_value combine_tests(sx_vm *vm, sx_value self, sx_value *args, sx_value is_equal)
{
    if (is_plain_boolean(vm, args[1]) && sx_is_inert(is_equal))
        return sx_is(args[1], SX_TRUE) ? args[1] : is_equal;
    return sx_send(vm, args[1], SX_NAME(vm, or_), 1, &is_equal, NULL);
}

static sx_value test_equality(sx_vm *vm, sx_value self, sx_value *args, sx_value is_beyond)
{
    args[1] = is_beyond;
    return sx_send(vm, self, SX_NAME(vm, equal), 1, args, combine_tests);
}

static sx_value beyond_or_equal(sx_vm *vm, sx_value self, sx_value other, sx_ordering side, sx_symbol *test)
{
    sx_ordering order;
    if (order_plainly(vm, self, other, &order))
        return sx_bool(vm, order == side || order == SX_EQUAL);
    if (sx_is_error_value(other))
        return other;
    sx_add_locals(vm, 1);
    return sx_send(vm, self, test, 1, &other, test_equality);
}

static sx_value object_at_most(sx_vm *vm, sx_value self, sx_value *args)
{
    return beyond_or_equal(vm, self, args[0], SX_LESS, SX_NAME(vm, less));
}

static sx_value object_at_least(sx_vm *vm, sx_value self, sx_value *args)
{
    return beyond_or_equal(vm, self, args[0], SX_GREATER, SX_NAME(vm, greater));
}

static sx_value pick(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE) ? self : args[0];
}

static sx_value test_and_pick(sx_vm *vm, sx_value self, sx_value *args, sx_value is_beyond)
{
    return sx_test(vm, is_beyond, pick);
}

static sx_value extreme(sx_vm *vm, sx_value self, sx_value other, sx_ordering side, sx_symbol *test)
{
    sx_ordering order;
    if (order_plainly(vm, self, other, &order))
        return order == side ? self : other;
    if (sx_is_error_value(other))
        return other;
    return sx_send(vm, self, test, 1, &other, test_and_pick);
}

static sx_value object_min(sx_vm *vm, sx_value self, sx_value *args)
{
    return extreme(vm, self, args[0], SX_LESS, SX_NAME(vm, less));
}

static sx_value object_max(sx_vm *vm, sx_value self, sx_value *args)
{
    return extreme(vm, self, args[0], SX_GREATER, SX_NAME(vm, greater));
}

/* ---- Methods, which compare by their results ---- */

/* Whether `value` inherits from Method and yet does not run, as Method itself: it is its own result, so
 * sending it the comparison would only lead back to `function`. */
static bool leads_back(sx_vm *vm, sx_value value, sx_symbol *name, sx_function *function)
{
    bool runs = sx_is(value, SX_METHOD) && sx_is_bound(value.as.method->closure);
    return !runs && sx_is_primitive(sx_lookup(vm, value, name), function);
}

static sx_value method_equal(sx_vm *vm, sx_value self, sx_value *args)
{
    if (leads_back(vm, self, SX_NAME(vm, equal), method_equal))
        return object_identical(vm, self, args);
    return sx_send(vm, self, SX_NAME(vm, equal), 1, args, sx_pass_on);
}

static sx_value method_less(sx_vm *vm, sx_value self, sx_value *args)
{
    if (leads_back(vm, self, SX_NAME(vm, less), method_less))
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`<` needs a method that runs, and this one does not");
    return sx_send(vm, self, SX_NAME(vm, less), 1, args, sx_pass_on);
}

static const sx_primitive object_primitives[] = {
    {"===", object_identical, "held: held other", "Whether the two are the very same object."},
    {"==", object_identical, "any: any other", "Whether the two are equal, which by default is identity."},
    {"=~", object_matches, "held: held value", "Whether the receiver, as a pattern, matches. Sends ==."},
    {"/=", object_differs, "any: any other", "The opposite of ==."},
    {">", object_greater, "any: any other", "Whether the other is < the receiver."},
    {"<=", object_at_most, "any: any other", "Whether the receiver is < or == the other."},
    {">=", object_at_least, "any: any other", "Whether the receiver is > or == the other."},
    {"min", object_min, "any: any other", "Returns the receiver if it is < the other, and else the other."},
    {"max", object_max, "any: any other", "Returns the receiver if it is > the other, and else the other."},
};

static const sx_primitive method_primitives[] = {
    {"==", method_equal, "any: any other", "Runs both sides, and compares the results with ==."},
    {"<", method_less, "any: any other", "Runs both sides, and compares the results with <."},
};

void sx_install_comparison(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, METHOD), method_primitives);
}
