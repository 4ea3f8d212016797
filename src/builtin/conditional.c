/* Conditional, and the methods of Object that test their receiver or run a block on it. */
#include "builtin/builtin.h"
#include "machine/provided.h"

/* ---- Conditional. The steps keep it in args[0]. ---- */

static sx_value record_truth(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    sx_as_conditional(args[0])->truth = sx_is(truth, SX_TRUE);
    return args[0];
}

static sx_value test_for_record(sx_vm *vm, sx_value self, sx_value *args, sx_value outcome)
{
    return sx_test(vm, outcome, record_truth);
}

static sx_value run_test(sx_vm *vm, sx_value conditional, sx_value *args)
{
    sx_value test = args[0];
    args[0] = conditional;
    return sx_run_on(vm, test, conditional, test_for_record);
}

static sx_value new_conditional(sx_vm *vm, bool truth)
{
    return sx_conditional_new(vm, SX_PROTO(vm, CONDITIONAL), truth);
}

static sx_value begin_if(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_test(vm, new_conditional(vm, false), args);
}

/* Throws and returns NULL if the receiver was not made by `if`. */
static sx_conditional *expect_conditional(sx_vm *vm, sx_value self, const char *stage)
{
    sx_conditional *conditional = sx_as_conditional(self);
    if (!conditional)
        sx_throw(vm, SX_PROTO_TYPE_ERROR, "`%s` must be sent to the result of an `if`", stage);
    return conditional;
}

static sx_value continue_test(sx_vm *vm, sx_value self, sx_value *args, bool runs_if)
{
    const sx_conditional *conditional = expect_conditional(vm, self, runs_if ? "and" : "or");
    if (!conditional)
        return SX_THROWN;
    return conditional->truth == runs_if ? run_test(vm, self, args) : self;
}

static sx_value conditional_and(sx_vm *vm, sx_value self, sx_value *args)
{
    return continue_test(vm, self, args, true);
}

static sx_value conditional_or(sx_vm *vm, sx_value self, sx_value *args)
{
    return continue_test(vm, self, args, false);
}

static sx_value conditional_then(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_conditional *conditional = expect_conditional(vm, self, "then");
    if (!conditional)
        return SX_THROWN;
    conditional->then = args[0];
    return self;
}

static sx_value conditional_else(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_conditional *conditional = expect_conditional(vm, self, "else");
    return conditional ? sx_run_on(vm, conditional->truth ? conditional->then : args[0], self, NULL)
                       : SX_THROWN;
}

/* ---- Object ---- */

static sx_value give_receiver(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return self;
}

static sx_value tap(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, args[0], self, give_receiver);
}

/* The steps of `ifTrue` and `ifFalse` keep in args[1] the truth on which the block runs. */
static sx_value tap_if_wanted(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_identical(truth, args[1]) ? tap(vm, self, args) : self;
}

static sx_value test_for_tap(sx_vm *vm, sx_value self, sx_value *args, sx_value outcome)
{
    return sx_test(vm, outcome, tap_if_wanted);
}

static sx_value tap_if(sx_vm *vm, sx_value self, bool wanted)
{
    *sx_add_locals(vm, 1) = sx_bool(vm, wanted);
    return sx_run_on(vm, self, sx_is(self, SX_METHOD) ? new_conditional(vm, false) : self, test_for_tap);
}

static sx_value if_true(sx_vm *vm, sx_value self, sx_value *args)
{
    return tap_if(vm, self, true);
}

static sx_value if_false(sx_vm *vm, sx_value self, sx_value *args)
{
    return tap_if(vm, self, false);
}

static sx_value run_as_branch(sx_vm *vm, sx_value block, bool truth)
{
    return sx_is(block, SX_METHOD) ? sx_run_on(vm, block, new_conditional(vm, truth), NULL) : block;
}

static sx_value finish_and(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE) ? run_as_branch(vm, args[0], true) : sx_bool(vm, false);
}

static sx_value test_for_and(sx_vm *vm, sx_value self, sx_value *args, sx_value left)
{
    return sx_test(vm, left, finish_and);
}

static sx_value object_and(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, self, SX_PROTO_VALUE(vm, CONDITIONAL), test_for_and);
}

static sx_value finish_or(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE) ? args[1] : run_as_branch(vm, args[0], false);
}

static sx_value test_for_or(sx_vm *vm, sx_value self, sx_value *args, sx_value left)
{
    *sx_add_locals(vm, 1) = left;
    return sx_test(vm, left, finish_or);
}

static sx_value object_or(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, self, SX_PROTO_VALUE(vm, CONDITIONAL), test_for_or);
}

static sx_value negate(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_bool(vm, !sx_is(truth, SX_TRUE));
}

static sx_value object_not(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_test(vm, self, negate);
}

static sx_value run_block(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, args[0], sx_nil(vm), NULL);
}

static const sx_primitive if_primitives[] = {
    {"if", begin_if, "ignored: held test",
     "Runs the test, and returns a Conditional for `then` and `else` to complete."},
};

static const sx_primitive conditional_primitives[] = {
    {"and", conditional_and, "held: held test", "Runs one more test, if the outcome so far is true."},
    {"or", conditional_or, "held: held test", "Runs one more test, if the outcome so far is false."},
    {"then", conditional_then, "held: held branch",
     "Keeps the branch for a true outcome. Nothing runs until `else`."},
    {"else", conditional_else, "held: held branch",
     "Runs this branch or that of `then`, and returns its result."},
};

static const sx_primitive object_primitives[] = {
    {"tap", tap, "held: held block", "Runs the block on the receiver, and returns the receiver."},
    {"ifTrue", if_true, "held: held block",
     "Runs the block if the receiver is truthy. Returns the receiver."},
    {"ifFalse", if_false, "held: held block",
     "Runs the block if the receiver is falsy. Returns the receiver."},
    {"and", object_and, "held: held other",
     "False if the receiver is falsy; else runs `other` and returns its result."},
    {"or", object_or, "held: held other",
     "The receiver if it is truthy; else runs `other` and returns its result."},
    {"not", object_not, "any", "True if the receiver is falsy, else False."},
};

static const sx_primitive global_primitives[] = {
    {"do", run_block, "ignored: held block", "Runs the block in a scope of its own, and returns its result."},
};

void sx_install_conditional(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), if_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, CONDITIONAL), if_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, CONDITIONAL), conditional_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
}
