/* Running a method on a chosen receiver, with hooks that edit its scopes first. */
#include "builtin/builtin.h"
#include "machine/call.h"
#include "machine/relay.h"

typedef struct hooks {
    size_t count;
    sx_value items[];
} hooks;

typedef struct invocation {
    sx_record record;
    sx_value method;
    sx_value receiver;
    const hooks *hooks; /* never changed, so a call under way and a clone keep theirs */
} invocation;

static const sx_record_type invocation_type = {"invocation", sizeof(invocation)};

static sx_value invocation_new(sx_vm *vm, sx_value method, sx_value receiver)
{
    invocation *made = sx_record_new(vm, &invocation_type, SX_PROTO(vm, INVOCATION));
    made->method = method;
    made->receiver = receiver;
    return sx_value_of(&made->record.object);
}

/* Throws and returns NULL if the receiver is not one. */
static invocation *expect_invocation(sx_vm *vm, sx_value self)
{
    invocation *found = sx_as_record(self, &invocation_type);
    if (!found)
        sx_throw(vm, SX_PROTO_TYPE_ERROR, "Only `send` and `Kernel invoke` make invocations");
    return found;
}

static sx_value invoke(sx_vm *vm, sx_value self, sx_value *args)
{
    return invocation_new(vm, args[0], sx_nil(vm));
}

static sx_value send(sx_vm *vm, sx_value self, sx_value *args)
{
    return invocation_new(vm, args[0], self);
}

static sx_value invocation_on(sx_vm *vm, sx_value self, sx_value *args)
{
    invocation *edited = expect_invocation(vm, self);
    if (!edited)
        return SX_THROWN;
    edited->receiver = args[0];
    return self;
}

static sx_value invocation_by(sx_vm *vm, sx_value self, sx_value *args)
{
    invocation *edited = expect_invocation(vm, self);
    if (!edited)
        return SX_THROWN;
    size_t count = edited->hooks ? edited->hooks->count : 0;
    hooks *longer = sx_new(vm, sizeof *longer + (count + 1) * sizeof(sx_value));
    for (; longer->count < count; longer->count++)
        longer->items[longer->count] = edited->hooks->items[longer->count];
    longer->items[longer->count++] = args[0];
    edited->hooks = longer;
    return self;
}

static sx_value run_next_hook(sx_vm *vm, sx_value context, sx_value *args, sx_value result)
{
    const hooks *all = context.as.pointer;
    size_t index = (size_t)args[0].as.integer++;
    sx_value scopes[] = {sx_value_of(sx_caller_lexical(vm)), sx_value_of(sx_caller_dynamic(vm))};
    return sx_call(vm, all->items[index], sx_nil(vm), 2, scopes,
                   index + 1 < all->count ? run_next_hook : NULL);
}

static sx_value run_hooks(sx_vm *vm, sx_value context, sx_value *args, sx_value result)
{
    *sx_add_locals(vm, 1) = sx_int(vm, 0);
    return run_next_hook(vm, context, args, result);
}

static sx_value invocation_call(sx_vm *vm, sx_value self, sx_value *args)
{
    const invocation *called = expect_invocation(vm, self);
    if (!called)
        return SX_THROWN;
    if (!called->hooks)
        return sx_call(vm, called->method, called->receiver, SX_FORWARD, NULL, NULL);
    return sx_call_prepared(vm, called->method, called->receiver, SX_FORWARD, NULL,
                            (sx_preparation){run_hooks, sx_opaque(called->hooks)}, NULL);
}

static sx_value run_on_itself(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_call(vm, self, self, SX_FORWARD, NULL, NULL);
}

static sx_value run(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_run_on(vm, args[0], args[1], NULL);
}

static const sx_primitive invocation_primitives[] = {
    {"on", invocation_on, "!held: held receiver", "Sets the receiver, and returns the invocation."},
    {"by", invocation_by, "!held: held hook",
     "Adds a hook, which is called with the two new scopes before the method's first statement."},
    {"call", invocation_call, "held: ...", "Runs the method on the receiver, with these arguments."},
};

static const sx_primitive object_primitives[] = {
    {"send", send, "held: held method", "An invocation of the method on the receiver."},
    {"me", run_on_itself, "held: ...", "Runs the receiver if it is a method; else returns it."},
};

static const sx_primitive method_primitives[] = {
    {"call", run_on_itself, "held: ...", "Runs the method with these arguments."},
};

static const sx_primitive kernel_primitives[] = {
    {"invoke", invoke, "ignored: held method",
     "A Proc that runs the method; `on` sets its receiver, and `by` adds hooks."},
};

static const sx_primitive sys_primitives[] = {
    {"run", run, "ignored: held block, held receiver",
     "Runs the block on the receiver, with no new arguments."},
};

void sx_install_invocation(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, INVOCATION), invocation_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, METHOD), method_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, KERNEL), kernel_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
    sx_note_runs_receiver(vm, sx_get_own(vm, SX_PROTO(vm, METHOD), SX_NAME(vm, call)));
    sx_note_runs_receiver(vm, sx_get_own(vm, SX_PROTO(vm, OBJECT), SX_NAME(vm, me)));
}
