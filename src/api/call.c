/* Calls from the host into the language. */
#include "api/host.h"

#include "object/array.h"

#include <limits.h>

/* ---- Programs ---- */

static sx_value run_text(sx_runtime *runtime, sx_errand *errand)
{
    return sx_settle(runtime, sx_script_run_text(runtime->vm, &runtime->script, errand->name, errand->text,
                                                 strlen(errand->text)));
}

sx_ref *sx_run(sx_runtime *runtime, const char *name, const char *source)
{
    return sx_serve_for_ref(runtime, &(sx_errand){run_text, .name = name, .text = source});
}

static sx_value run_file(sx_runtime *runtime, sx_errand *errand)
{
    int read_error;
    return sx_settle(runtime, sx_script_run_file(runtime->vm, &runtime->script, errand->name, &read_error));
}

sx_ref *sx_run_file(sx_runtime *runtime, const char *path)
{
    return sx_serve_for_ref(runtime, &(sx_errand){run_file, .name = path});
}

static sx_value top_scope(sx_runtime *runtime, sx_errand *errand)
{
    return sx_value_of(runtime->script.lexical);
}

sx_ref *sx_top_scope(sx_runtime *runtime)
{
    return sx_serve_for_ref(runtime, &(sx_errand){.work = top_scope});
}

/* ---- Slots and sends ---- */

/* What the runner is to do first: send `name` with these arguments, or with none retrieve it. */
typedef struct sx_sending {
    sx_symbol *name;
    const sx_array *arguments;
} sx_sending;

static sx_value take_step(sx_vm *vm, sx_value receiver, sx_value *args)
{
    const sx_runtime *runtime = sx_primitive_data(vm);
    const sx_sending *step = runtime->step;
    if (!step->arguments)
        return sx_retrieve(vm, receiver, step->name, NULL);
    return sx_send(vm, receiver, step->name, (int)step->arguments->count, step->arguments->items, NULL);
}

void sx_calls_init(sx_runtime *runtime)
{
    static const sx_primitive runner = {"send", take_step, "!held:", NULL};
    runtime->runner = sx_primitive_new(runtime->vm, &runner, runtime);
}

static sx_value run_step(sx_runtime *runtime, const sx_errand *errand, const sx_array *arguments)
{
    sx_vm *vm = runtime->vm;
    sx_sending step = {sx_intern(vm, errand->name), arguments};
    runtime->step = &step;
    sx_outcome outcome = sx_machine_call_from(vm, runtime->level->origin, runtime->runner,
                                              errand->operands[0]->value, 0, NULL);
    runtime->step = NULL;
    return sx_settle(runtime, outcome);
}

static sx_value get_slot(sx_runtime *runtime, sx_errand *errand)
{
    sx_value found = sx_lookup(runtime->vm, errand->operands[0]->value, sx_intern(runtime->vm, errand->name));
    return sx_is_bound(found) ? found : run_step(runtime, errand, NULL);
}

sx_ref *sx_get_slot(sx_runtime *runtime, const sx_ref *object, const char *name)
{
    return sx_serve_for_ref(runtime, &(sx_errand){get_slot, 1, {object}, .name = name});
}

static sx_value set_slot(sx_runtime *runtime, sx_errand *errand)
{
    sx_vm *vm = runtime->vm;
    sx_value set =
        sx_set(vm, errand->operands[0]->value, sx_intern(vm, errand->name), errand->operands[1]->value);
    return sx_is_thrown(set) ? set : SX_NO_VALUE;
}

bool sx_set_slot(sx_runtime *runtime, const sx_ref *object, const char *name, const sx_ref *value)
{
    return sx_serve(runtime, &(sx_errand){set_slot, 2, {object, value}, .name = name});
}

static sx_value invoke(sx_runtime *runtime, sx_errand *errand)
{
    if (errand->item_count > INT_MAX)
        return sx_throw(runtime->vm, SX_PROTO_ARG_ERROR, "A call takes at most %d arguments", INT_MAX);
    return run_step(runtime, errand, sx_errand_items(runtime, errand));
}

sx_ref *sx_invoke(sx_runtime *runtime, const sx_ref *receiver, const char *name, size_t count,
                  sx_ref *const *arguments)
{
    return sx_serve_for_ref(runtime, &(sx_errand){invoke, 1, {receiver}, count, arguments, .name = name});
}
