/* `sys isolate`, by which a program that runs others survives whatever they do. */
#include "builtin/builtin.h"
#include "machine/machine.h"
#include "object/text.h"

static const char *const ending_names[] = {
    [SX_RUN_RETURNED] = "returned",
    [SX_RUN_THREW] = "threw",
    [SX_RUN_EXITED] = "exited",
};

static sx_value sys_isolate(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_outcome outcome = sx_machine_call(vm, args[0], sx_nil(vm), 0, NULL);
    if (outcome.ending == SX_RUN_THREW && sx_is_instance(vm, outcome.value, SX_PROTO_VALUE(vm, INTERRUPT)))
        return sx_throw_interrupt(vm);

    sx_object *result = sx_object_new(vm, SX_PROTO(vm, OBJECT));
    sx_define(vm, result, sx_intern(vm, "ending"),
              sx_symbol_value(vm, sx_intern(vm, ending_names[outcome.ending])));
    sx_define(vm, result, sx_intern(vm, "status"), sx_int(vm, outcome.status));
    if (outcome.ending != SX_RUN_EXITED)
        sx_define(vm, result, sx_intern(vm, "value"), outcome.value);
    if (outcome.ending == SX_RUN_THREW)
        sx_define(vm, result, sx_intern(vm, "report"), sx_text_value(vm, outcome.report));
    return sx_value_of(result);
}

static const sx_primitive sys_primitives[] = {
    {"isolate", sys_isolate, "!ignored: held block",
     "Calls the block from `global` in a run of its own, which only an interrupt leaves. The result has the "
     "`ending` ('returned, 'threw or 'exited) and `status`; the `value` returned or thrown; and a throw's "
     "`report`."},
};

void sx_install_isolate(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
