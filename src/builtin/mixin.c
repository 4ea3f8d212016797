/* Mixins. Injecting one puts a *link* above the target, with a relay for each name in its interface. */
#include "builtin/mixin.h"

#include "builtin/builtin.h"
#include "builtin/parents.h"
#include "builtin/relay.h"

static sx_function run_mixed_in;

static sx_value run_on_receiver(sx_vm *vm, sx_value self, sx_value *args, sx_value method)
{
    bool may_circle = sx_is_primitive(method, run_mixed_in);
    return sx_call(vm, method, self, SX_FORWARD, NULL, may_circle ? sx_pass_on : NULL);
}

static sx_value run_mixed_in(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_relay_fetch(vm, self, args, run_on_receiver);
}

sx_value sx_mixin_resolve(sx_vm *vm, sx_value method)
{
    return sx_relay_resolve(vm, method, run_mixed_in);
}

static sx_value ask_mixin(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_relay *relay = sx_primitive_data(vm);
    return sx_send(vm, relay->holder, relay->name, 0, NULL, sx_pass_on);
}

static const sx_primitive mixed_in_primitive = {"mixedIn", run_mixed_in, "held: ...",
                                                "Runs the mixin's slot of this name on the receiver."};

static const sx_primitive link_name_primitive = {"toString", ask_mixin,
                                                 "ignored:", "Returns the mixin's toString."};

static sx_value inject_interface(sx_vm *vm, sx_value self, sx_value *args, sx_value interface)
{
    if (!sx_is(interface, SX_ARRAY))
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "The interface of a mixin must be an Array, but is %s",
                        sx_describe_kind(interface));
    sx_object *link = sx_link_new(vm, args[0]);
    sx_symbol *to_string = SX_NAME(vm, to_string);
    sx_define(vm, link, SX_NAME(vm, mixin), self);
    sx_define(vm, link, to_string,
              sx_relay_new(vm, &link_name_primitive, SX_RELAY_OTHERWISE, self, to_string));
    for (size_t i = 0; i < interface.as.array->count; i++) {
        sx_value name = sx_unboxed(interface.as.array->items[i]);
        if (!sx_is(name, SX_SYMBOL))
            return sx_throw(vm, SX_PROTO_TYPE_ERROR, "The interface of a mixin must hold Symbols, but has %s",
                            sx_describe_kind(name));
        sx_define(vm, link, name.as.symbol,
                  sx_relay_new(vm, &mixed_in_primitive, SX_RELAY_RUNS_ON_RECEIVER, self, name.as.symbol));
    }
    return sx_link_above(vm, args[0], link);
}

static sx_value mixin_inject(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, sx_intern(vm, "interface"), 0, NULL, inject_interface);
}

static sx_value mixin_has_member(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *object = sx_view_of(vm, args[0]);
    for (size_t left = sx_hierarchy_size(vm, object); left > 0; left--) {
        if (sx_identical(sx_get_own(vm, object, SX_NAME(vm, mixin)), self))
            return sx_bool(vm, true);
        object = sx_parent(vm, object);
    }
    return sx_bool(vm, false);
}

static const sx_primitive mixin_primitives[] = {
    {"inject", mixin_inject, "!any: any target",
     "Gives the target the slots of the interface, through a new parent, which is returned."},
    {"member?", mixin_has_member, "any: held object",
     "Whether this mixin was injected into the object or one of its ancestors."},
};

void sx_install_mixin(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, MIXIN), mixin_primitives);
}
