/* `while` and `loop`, and their starred twins. */
#include "builtin/builtin.h"
#include "machine/call.h"
#include "machine/provided.h"

/* A loop's arguments and locals. The test is unbound in a `loop`, and the macros are Nil unless it is
 * starred. */
enum { BODY, TEST, MACROS, RESULT };

typedef struct layer {
    sx_object *object;
    sx_object *hung_from; /* while this stays the same, a parent that the program gives the object lasts */
} layer;

/* The objects that a starred loop splices in above the two scopes of its blocks. */
typedef struct macros {
    layer lexical;
    layer dynamic;
} macros;

static void splice(sx_vm *vm, sx_object *scope, layer *above)
{
    if (above->hung_from != sx_parent(vm, scope)) {
        above->hung_from = sx_parent(vm, scope);
        sx_define(vm, above->object, SX_NAME(vm, parent), sx_value_of(above->hung_from));
    }
    sx_define(vm, scope, SX_NAME(vm, parent), sx_value_of(above->object));
}

static sx_value splice_macros(sx_vm *vm, sx_value context, sx_value *args, sx_value result)
{
    macros *layers = context.as.pointer;
    splice(vm, sx_caller_lexical(vm), &layers->lexical);
    splice(vm, sx_caller_dynamic(vm), &layers->dynamic);
    return result;
}

static sx_value run_part(sx_vm *vm, const sx_value *args, sx_value block, sx_next *next)
{
    sx_value conditional = SX_PROTO_VALUE(vm, CONDITIONAL);
    if (sx_is(args[MACROS], SX_NIL))
        return sx_run_on(vm, block, conditional, next);
    return sx_call_prepared(vm, block, conditional, SX_NO_LIST, NULL,
                            (sx_preparation){splice_macros, args[MACROS]}, next);
}

static sx_value begin_turn(sx_vm *vm, sx_value self, sx_value *args, sx_value result);

static sx_value run_body_if_true(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE) ? run_part(vm, args, args[BODY], begin_turn) : args[RESULT];
}

static sx_value judge_test(sx_vm *vm, sx_value self, sx_value *args, sx_value outcome)
{
    return sx_test(vm, outcome, run_body_if_true);
}

static sx_value begin_turn(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    args[RESULT] = result;
    return sx_is_bound(args[TEST]) ? run_part(vm, args, args[TEST], judge_test)
                                   : run_part(vm, args, args[BODY], begin_turn);
}

static sx_object *layer_new(sx_vm *vm, sx_name_id next_name, sx_value next, sx_name_id last_name,
                            sx_value last)
{
    sx_object *object = sx_object_new(vm, SX_PROTO(vm, GLOBAL));
    sx_define(vm, object, vm->names[next_name], next);
    sx_define(vm, object, vm->names[last_name], last);
    return object;
}

/* The arguments are the body, the test, and whether the loop is starred. */
static sx_value run_loop(sx_vm *vm, sx_value self, sx_value *args)
{
    bool is_starred = sx_is(args[MACROS], SX_TRUE);
    sx_add_locals(vm, 1);
    macros *layers = is_starred ? sx_new(vm, sizeof *layers) : NULL;
    args[MACROS] = layers ? sx_opaque(layers) : sx_nil(vm);
    if (layers) {
        sx_value next = sx_next_new(vm, sx_capture_step(vm, begin_turn));
        sx_value last = sx_last_new(vm, sx_capture(vm));
        layers->lexical.object = layer_new(vm, SX_NAME_next, next, SX_NAME_last, last);
        layers->dynamic.object = layer_new(vm, SX_NAME_dynamic_next, next, SX_NAME_dynamic_last, last);
    }
    return begin_turn(vm, self, args, sx_nil(vm));
}

static sx_value run_for_ever(sx_vm *vm, sx_value self, sx_value *args, bool is_starred)
{
    sx_add_locals(vm, 2);
    args[TEST] = SX_NO_VALUE;
    args[MACROS] = sx_bool(vm, is_starred);
    return run_loop(vm, self, args);
}

static sx_value loop(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_for_ever(vm, self, args, false);
}

static sx_value starred_loop(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_for_ever(vm, self, args, true);
}

static sx_value begin_while(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clause_new(vm, run_loop, args[0], sx_bool(vm, false));
}

static sx_value begin_starred_while(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clause_new(vm, run_loop, args[0], sx_bool(vm, true));
}

static const sx_primitive primitives[] = {
    {"loop", loop, "!ignored: held body", "Runs the body for ever."},
    {"loop*", starred_loop, "!ignored: held body",
     "Runs the body until it calls `last`; `next` starts it again."},
    {"while", begin_while, "ignored: held test",
     "With `do (body)`, runs the body while the test is truthy, and returns its last result."},
    {"while*", begin_starred_while, "ignored: held test",
     "As `while`, with `next` and `last` in the test and the body."},
};

void sx_install_loop(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), primitives);
}
