/* `cond` and `case`, and the `do` that completes every two-part form. */
#include "builtin/builtin.h"
#include "machine/call.h"
#include "machine/provided.h"

static sx_value complete(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_clause *clause = sx_as_record(self, &sx_clause_type);
    if (!clause)
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`do` has nothing to complete here");
    sx_value *kept = sx_add_locals(vm, 2);
    kept[0] = clause->first;
    kept[1] = clause->second;
    return clause->finish(vm, self, args);
}

typedef struct clauses {
    sx_value when;
    sx_value otherwise;
} clauses;

static sx_value define_clauses(sx_vm *vm, sx_value context, sx_value *args, sx_value result)
{
    const clauses *provided = context.as.pointer;
    sx_object *scope = sx_caller_lexical(vm);
    sx_define(vm, scope, SX_NAME(vm, when), provided->when);
    sx_define(vm, scope, SX_NAME(vm, else_), provided->otherwise);
    return result;
}

static sx_value nothing_fired(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return sx_nil(vm);
}

static sx_value run_clauses(sx_vm *vm, sx_value body, sx_value subject)
{
    sx_continuation *exit = sx_capture(vm);
    clauses *provided = sx_new(vm, sizeof *provided);
    *provided = (clauses){sx_when_new(vm, exit, subject), sx_else_new(vm, exit)};
    return sx_call_prepared(vm, body, SX_PROTO_VALUE(vm, CONDITIONAL), SX_NO_LIST, NULL,
                            (sx_preparation){define_clauses, sx_opaque(provided)}, nothing_fired);
}

static sx_value cond(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_clauses(vm, args[0], SX_NO_VALUE);
}

static sx_value finish_case(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_clauses(vm, args[0], args[1]);
}

static sx_value begin_case(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_clause_new(vm, finish_case, args[0], sx_nil(vm));
}

static const sx_primitive global_primitives[] = {
    {"cond", cond, "ignored: held body",
     "Runs the body, and leaves it with the first `when (test) do (branch)` or `else (branch)` that fires."},
    {"case", begin_case, "ignored: any subject",
     "With `do (body)`, as `cond`, where `when (pattern)` fires if `pattern =~ subject`."},
};

static const sx_primitive clause_primitives[] = {
    {"do", complete, "!held: held block", "Completes the form, with this block."},
};

void sx_install_clause(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, CLAUSE), clause_primitives);
}
