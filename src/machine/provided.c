#include "machine/provided.h"

#include <string.h>

static const sx_record_type conditional_type = {"Conditional", sizeof(sx_conditional)};
const sx_record_type sx_clause_type = {"Clause", sizeof(sx_clause)};

sx_value sx_conditional_new(sx_vm *vm, sx_object *parent, bool truth)
{
    sx_conditional *conditional = sx_record_new(vm, &conditional_type, parent);
    conditional->truth = truth;
    conditional->then = sx_nil(vm);
    return sx_value_of(&conditional->record.object);
}

sx_conditional *sx_as_conditional(sx_value value)
{
    return sx_as_record(value, &conditional_type);
}

sx_value sx_clause_new(sx_vm *vm, sx_function *finish, sx_value first, sx_value second)
{
    sx_clause *clause = sx_record_new(vm, &sx_clause_type, SX_PROTO(vm, CLAUSE));
    clause->finish = finish;
    clause->first = first;
    clause->second = second;
    return sx_value_of(&clause->record.object);
}

/* ---- Setters ---- */

static sx_value give_stored(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return args[sx_argument_count(vm)];
}

sx_value sx_store_by_setter(sx_vm *vm, const sx_setter *setter, sx_value value)
{
    sx_symbol *set_slot = SX_NAME(vm, set_slot);
    sx_value store = sx_lookup(vm, setter->target, set_slot);
    if (sx_is(store, SX_METHOD) && store.as.method == set_slot->original)
        return sx_set(vm, setter->target, setter->name, value);
    *sx_add_locals(vm, 1) = value;
    sx_value args[] = {sx_symbol_value(vm, setter->name), value};
    return sx_send(vm, setter->target, set_slot, 2, args, give_stored);
}

static sx_value set(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_store_by_setter(vm, sx_primitive_data(vm), args[0]);
}

sx_value sx_setter_new(sx_vm *vm, sx_value target, sx_symbol *name)
{
    static const sx_primitive row = {"setter", set, "!ignored: held value",
                                     "Stores the value in the variable, and returns it."};
    sx_setter *setter = sx_new(vm, sizeof *setter);
    *setter = (sx_setter){target, name};
    sx_value method = sx_primitive_new(vm, &row, setter);
    method.as.method->code->role = SX_ROLE_SETTER;
    return method;
}

/* ---- Leaving a block ---- */

static sx_value return_value(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_value *continuation = sx_primitive_data(vm);
    return sx_send(vm, *continuation, SX_NAME(vm, call), 1, args, NULL);
}

sx_value sx_return_new(sx_vm *vm, sx_value continuation)
{
    static const sx_primitive row = {"return", return_value, "!ignored: held value~",
                                     "Leaves the escapable block with this value."};
    sx_value *data = sx_new(vm, sizeof *data);
    *data = continuation;
    return sx_primitive_new(vm, &row, data);
}

static sx_value leave_loop(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_resume(vm, sx_primitive_data(vm), args[0]);
}

sx_value sx_last_new(sx_vm *vm, sx_continuation *exit)
{
    static const sx_primitive row = {"last", leave_loop, "!ignored: held value~",
                                     "Ends the loop with this result."};
    return sx_primitive_new(vm, &row, exit);
}

static sx_value start_next_turn(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_resume(vm, sx_primitive_data(vm), sx_nil(vm));
}

sx_value sx_next_new(sx_vm *vm, sx_continuation *next_turn)
{
    static const sx_primitive row = {"next", start_next_turn, "!ignored",
                                     "Starts the next turn of the loop."};
    return sx_primitive_new(vm, &row, next_turn);
}

/* ---- Clauses ---- */

typedef struct choice {
    sx_continuation *exit;
    sx_value subject;
} choice;

/* The arguments of the steps of `when ... do`. */
enum { BRANCH, TEST, CHOICE };

static sx_value leave_with_branch(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    const choice *made = args[CHOICE].as.pointer;
    return sx_resume(vm, made->exit, result);
}

static sx_value fire_if_true(sx_vm *vm, sx_value self, sx_value *args, sx_value truth)
{
    return sx_is(truth, SX_TRUE)
               ? sx_run_on(vm, args[BRANCH], SX_PROTO_VALUE(vm, CONDITIONAL), leave_with_branch)
               : sx_nil(vm);
}

static sx_value test_outcome(sx_vm *vm, sx_value self, sx_value *args, sx_value outcome)
{
    return sx_test(vm, outcome, fire_if_true);
}

static sx_value try_clause(sx_vm *vm, sx_value self, sx_value *args)
{
    const choice *made = args[CHOICE].as.pointer;
    if (sx_is_bound(made->subject))
        return sx_send(vm, args[TEST], SX_NAME(vm, matches), 1, &made->subject, test_outcome);
    return sx_run_on(vm, args[TEST], SX_PROTO_VALUE(vm, CONDITIONAL), test_outcome);
}

static sx_value when(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clause_new(vm, try_clause, args[0], sx_opaque(sx_primitive_data(vm)));
}

sx_value sx_when_new(sx_vm *vm, sx_continuation *exit, sx_value subject)
{
    static const sx_primitive row = {
        "when", when, "ignored: held test",
        "With `do`, a clause that fires if the test is truthy, or the pattern matches."};
    choice *made = sx_new(vm, sizeof *made);
    *made = (choice){exit, subject};
    return sx_primitive_new(vm, &row, made);
}

static sx_value leave_with_default(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return sx_resume(vm, sx_primitive_data(vm), result);
}

static sx_value otherwise(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, args[0], SX_PROTO_VALUE(vm, CONDITIONAL), leave_with_default);
}

sx_value sx_else_new(sx_vm *vm, sx_continuation *exit)
{
    static const sx_primitive row = {"else", otherwise, "!ignored: held branch",
                                     "A clause that always fires."};
    return sx_primitive_new(vm, &row, exit);
}

/* ---- For inlined forms ---- */

/* A Cont for the placement's landing `index`, under the handlers and thunks that its MARK noted. */
static sx_continuation *exit_of(sx_vm *vm, sx_frame *frame, const sx_placement *placement, uint32_t index)
{
    const sx_code *code = sx_frame_code(frame);
    const sx_instruction *landing = &code->instructions[code->cold_start + placement->landing + 2 * index];
    sx_mark mark;
    memcpy(&mark, sx_register_of(frame, placement->mark), sizeof mark);
    sx_continuation *exit = sx_capture_at(vm, (sx_point){frame, landing});
    exit->handlers = mark.handlers;
    exit->thunks = mark.thunks;
    return exit;
}

void sx_provide_exits(sx_vm *vm, sx_frame *frame, const sx_placement *placement)
{
    sx_scope *scope = frame->scope;
    sx_value *variables = scope->variables;
    sx_value *after_mark = sx_register_of(frame, placement->mark + SX_REGISTER);
    sx_continuation *exit = exit_of(vm, frame, placement, 0);
    switch (placement->code->role) {
    case SX_ROLE_ESCAPE:
        scope->self = *after_mark = variables[-1] = sx_value_of(&exit->record.object);
        variables[0] = sx_return_new(vm, scope->self);
        break;
    case SX_ROLE_LAYER:
        scope->flags |= SX_SCOPE_LAYER;
        variables[0] = variables[2] = sx_next_new(vm, exit_of(vm, frame, placement, 1));
        variables[1] = variables[3] = sx_last_new(vm, exit);
        break;
    default:
        variables[0] =
            sx_when_new(vm, exit, placement->code->role == SX_ROLE_CASE ? *after_mark : SX_NO_VALUE);
        variables[1] = sx_else_new(vm, exit);
    }
}
