/* The primitives under the module `coroutine`. */
#include "machine/coroutine.h"

#include "builtin/builtin.h"

typedef struct handle {
    sx_record record;
    sx_coroutine *coroutine;
} handle;

static const sx_record_type handle_type = {"Coroutine", sizeof(handle)};

static sx_value sys_coroutine(sx_vm *vm, sx_value self, sx_value *args)
{
    handle *made = sx_record_new(vm, &handle_type, sx_object_of(vm, args[0]));
    made->coroutine = sx_new(vm, sizeof *made->coroutine);
    made->coroutine->body = args[1];
    return sx_value_of(&made->record.object);
}

static sx_value refuse_receiver(sx_vm *vm)
{
    return sx_throw(vm, SX_PROTO_TYPE_ERROR, "Only `Coroutine make` makes coroutines");
}

static sx_value coroutine_resume(sx_vm *vm, sx_value self, sx_value *args)
{
    const handle *found = sx_as_record(self, &handle_type);
    return found ? sx_coroutine_resume(vm, found->coroutine, args[0]) : refuse_receiver(vm);
}

static sx_value coroutine_is_done(sx_vm *vm, sx_value self, sx_value *args)
{
    const handle *found = sx_as_record(self, &handle_type);
    return found ? sx_bool(vm, sx_coroutine_is_done(found->coroutine)) : refuse_receiver(vm);
}

static const sx_primitive sys_primitives[] = {
    {"coroutine", sys_coroutine, "ignored: held prototype, held body",
     "A coroutine whose first `resume` calls the body with its value and a method that yields."},
    {"resume", coroutine_resume, "!held: held value~",
     "Runs the coroutine until it yields or ends, and returns that value. The argument is the body's `$1` "
     "the first time, and then the result of `$yield`."},
    {"done?", coroutine_is_done, "held", "Whether the body has returned, or been left by a throw or a jump."},
};

void sx_install_coroutine(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
