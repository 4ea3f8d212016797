/* Calls from the language out to the host's methods. */
#include "api/host.h"

#include "builtin/library.h"
#include "builtin/port.h"
#include "machine/activation.h"

typedef struct host_method {
    sx_host_method *function;
    void *data;
} host_method;

/* Goes on with the failure that ended a method. */
static sx_value pass_on(sx_vm *vm, const sx_level *level)
{
    const sx_outcome *outcome = &level->outcome;
    if (level->failure.status == SX_STATUS_OK)
        return sx_throw(vm, SX_PROTO_SYSTEM_ERROR,
                        "A method of the host returned NULL, but nothing had failed");
    if (outcome->ending == SX_RUN_EXITED)
        return sx_is(outcome->value, SX_TRUE) ? sx_exit(vm, outcome->status) : sx_kill(vm);
    if (outcome->report)
        return sx_rethrow(vm, outcome->value);
    vm->registers.value = outcome->value;
    return SX_THROWN;
}

/* Nothing allocates while the method's level is in force but the host's own calls, which catch their jumps.
 */
static sx_value call_host(sx_vm *vm, sx_value self, sx_value *args)
{
    const host_method *method = sx_primitive_data(vm);
    sx_runtime *runtime = vm->library->host;
    sx_level *level = sx_level_new(runtime, sx_scope_at(vm, sx_here(vm)));
    size_t count = (size_t)sx_argument_count(vm);
    sx_ref *receiver = sx_ref_new(runtime, level, self);
    level->arguments = sx_alloc_items(&vm->heap, count + 1, sizeof(sx_ref *));
    for (size_t i = 0; i < count; i++)
        level->arguments[i] = sx_ref_new(runtime, level, args[i]);
    sx_flush_standard_output(vm);

    level->caller = vm->registers;
    runtime->level = level;
    const sx_ref *result = method->function(runtime, receiver, count, level->arguments, method->data);
    runtime->level = level->outer;
    if (!result)
        return pass_on(vm, level);
    return sx_ref_check(runtime, result) ? result->value : SX_THROWN;
}

static sx_value make_method(sx_runtime *runtime, sx_errand *errand)
{
    static const sx_primitive row = {"hostMethod", call_host, "!held: ...", "A method of the host program."};
    host_method *method = sx_new(runtime->vm, sizeof *method);
    *method = *(const host_method *)errand->input;
    return sx_primitive_new(runtime->vm, &row, method);
}

sx_ref *sx_make_method(sx_runtime *runtime, sx_host_method *function, void *data)
{
    return sx_serve_for_ref(runtime, &(sx_errand){make_method, .input = &(host_method){function, data}});
}

static sx_value raise_kind(sx_runtime *runtime, sx_errand *errand)
{
    sx_vm *vm = runtime->vm;
    sx_value kind = sx_get_own(vm, SX_PROTO(vm, ERR), sx_intern(vm, errand->name));
    if (!sx_is(kind, SX_OBJECT))
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The host raised `%s`, which is not a kind in `err`: %s",
                        errand->name, errand->text);
    sx_object *thrown = sx_object_new(vm, kind.as.object);
    sx_define(vm, thrown, SX_NAME(vm, message), sx_text_value(vm, errand->text));
    vm->registers.value = sx_value_of(thrown);
    return SX_THROWN;
}

sx_ref *sx_raise(sx_runtime *runtime, const char *kind, const char *message)
{
    return sx_serve_for_ref(runtime, &(sx_errand){raise_kind, .name = kind, .text = message});
}
