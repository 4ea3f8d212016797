/* The methods of Collection that search and count. Each pairs a test of the elements with a judge. */
#include "builtin/builtin.h"
#include "builtin/relation.h"
#include "builtin/walk.h"

/* ---- Tests, beside sx_walk_test() ---- */

SX_INLINE sx_value compare(sx_vm *vm, sx_value self, sx_value *args, sx_value a, sx_relation relation,
                           sx_value b)
{
    sx_truth truth = sx_relate_plainly(vm, a, relation, b);
    if (truth == SX_MUST_ASK)
        return sx_relate(vm, a, relation, b, sx_walk_judge);
    return sx_walk_judge(vm, self, args, sx_bool(vm, truth == SX_TRUTHY));
}

static sx_value is_operand(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return compare(vm, self, args, sx_walk_of(args)->operand, SX_IS_EQUAL, element);
}

/* The operand is the best element so far, and unbound before the first. */
static sx_value beats_best(sx_vm *vm, sx_value self, sx_value *args, sx_value element, sx_relation relation)
{
    sx_walk *walk = sx_walk_of(args);
    if (sx_is_bound(walk->operand))
        return compare(vm, self, args, element, relation, walk->operand);
    walk->operand = walk->result = element;
    return sx_walk_on(vm, self, args, element);
}

static sx_value is_greatest(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return beats_best(vm, self, args, element, SX_IS_GREATER);
}

static sx_value is_least(sx_vm *vm, sx_value self, sx_value *args, sx_value element)
{
    return beats_best(vm, self, args, element, SX_IS_LESS);
}

/* ---- Judges ---- */

/* Ends the walk with `result` if `is_decided`. */
static bool go_on_unless(bool is_decided, sx_walk *walk, sx_value result)
{
    if (is_decided)
        walk->result = result;
    return !is_decided;
}

static bool first_false_answer(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return go_on_unless(!is_true, walk, answer);
}

static bool first_true_answer(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return go_on_unless(is_true, walk, answer);
}

static bool first_to_pass(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return go_on_unless(is_true, walk, element);
}

static bool whether_one_passes(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return go_on_unless(is_true, walk, sx_bool(vm, true));
}

static bool whether_one_fails(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return go_on_unless(!is_true, walk, sx_bool(vm, true));
}

static bool whether_none_passes(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    return go_on_unless(is_true, walk, sx_bool(vm, false));
}

static bool how_many_pass(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    walk->result = sx_int(vm, walk->result.as.integer + is_true);
    return true;
}

static bool last_to_pass(sx_vm *vm, sx_walk *walk, sx_value element, sx_value answer, bool is_true)
{
    if (is_true)
        walk->operand = walk->result = element;
    return true;
}

/* ---- The methods ---- */

/* What a query answers if no element decides it. */
typedef enum { OR_NIL, OR_FALSE, OR_TRUE, FROM_ZERO } default_result;

typedef struct query {
    sx_primitive primitive;
    sx_action action;
    default_result otherwise;
} query;

static sx_value run_query(sx_vm *vm, sx_value self, sx_value *args)
{
    const query *row = sx_primitive_data(vm);
    sx_value defaults[] = {sx_nil(vm), sx_bool(vm, false), sx_bool(vm, true), sx_int(vm, 0)};
    sx_value operand = sx_argument_count(vm) > 0 ? args[0] : SX_NO_VALUE;
    return sx_walk_visit(vm, self, args,
                         (sx_walk){&row->action, .operand = operand, .result = defaults[row->otherwise]});
}

static const query queries[] = {
    {{"all", run_query, "held: held f", "The first false result of `f`, or True if there is none."},
     {sx_walk_test, first_false_answer, NULL},
     OR_TRUE},
    {{"any", run_query, "held: held f", "The first true result of `f`, or False if there is none."},
     {sx_walk_test, first_true_answer, NULL},
     OR_FALSE},
    {{"notAll", run_query, "held: held f", "Whether some element fails `f`."},
     {sx_walk_test, whether_one_fails, NULL},
     OR_FALSE},
    {{"notAny", run_query, "held: held f", "Whether no element passes `f`."},
     {sx_walk_test, whether_none_passes, NULL},
     OR_TRUE},
    {{"containsIf", run_query, "held: held f", "Whether some element passes `f`."},
     {sx_walk_test, whether_one_passes, NULL},
     OR_FALSE},
    {{"detect", run_query, "held: held f", "The first element that passes `f`, or Nil."},
     {sx_walk_test, first_to_pass, NULL},
     OR_NIL},
    {{"countIf", run_query, "held: held f", "How many elements pass `f`."},
     {sx_walk_test, how_many_pass, NULL},
     FROM_ZERO},
    {{"contains", run_query, "held: any value", "Whether `value` equals some element."},
     {is_operand, whether_one_passes, NULL},
     OR_FALSE},
    {{"find", run_query, "held: any value", "The first element that `value` equals, or Nil."},
     {is_operand, first_to_pass, NULL},
     OR_NIL},
    {{"count", run_query, "held: any value", "How many elements `value` equals."},
     {is_operand, how_many_pass, NULL},
     FROM_ZERO},
    {{"maximum", run_query, "held:", "The greatest element, the first of equals; Nil if there is none."},
     {is_greatest, last_to_pass, NULL},
     OR_NIL},
    {{"minimum", run_query, "held:", "The least element, the first of equals; Nil if there is none."},
     {is_least, last_to_pass, NULL},
     OR_NIL},
};

void sx_install_query(sx_vm *vm)
{
    for (const query *row = queries; row < queries + SX_COUNT(queries); row++) {
        sx_value method = sx_primitive_new(vm, &row->primitive, (void *)row);
        sx_define(vm, SX_PROTO(vm, COLLECTION), sx_intern(vm, row->primitive.name), method);
    }
}
