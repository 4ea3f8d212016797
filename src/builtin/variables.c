/* The methods that read and edit scopes. */
#include "builtin/builtin.h"
#include "machine/activation.h"
#include "machine/provided.h"
#include "object/array.h"
#include "object/dict.h"

static sx_value give_receiver(sx_vm *vm, sx_value self, sx_value *args)
{
    return self;
}

static sx_value here(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value again = sx_lookup(vm, self, SX_NAME(vm, again));
    return sx_is_bound(again) ? again : sx_nil(vm);
}

static sx_value this(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, SX_NAME(vm, self), SX_NO_LIST, NULL, NULL);
}

static sx_value argument_count(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_int(vm, sx_argument_count_at(vm, sx_here(vm)));
}

static sx_value set_this(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    return sx_set(vm, self, SX_NAME(vm, this_), value);
}

static sx_value localize(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_retrieve(vm, self, SX_NAME(vm, self), set_this);
}

static sx_value escapable(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_set(vm, self, SX_NAME(vm, return_), sx_return_new(vm, args[0]));
}

/* ---- Setters ---- */

static sx_value assignable(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_symbol *name = args[0].as.symbol;
    return sx_set(vm, self, sx_setter_name(vm, name), sx_setter_new(vm, self, name));
}

static sx_value declare_local(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    return sx_is_thrown(assignable(vm, self, args)) ? SX_THROWN : sx_set(vm, self, args[0].as.symbol, value);
}

static sx_value local(sx_vm *vm, sx_value self, sx_value *args)
{
    return declare_local(vm, self, args, sx_nil(vm));
}

static sx_value local_with_value(sx_vm *vm, sx_value self, sx_value *args)
{
    return declare_local(vm, self, args, args[1]);
}

typedef struct filtered_setter {
    sx_setter setter;
    sx_value filter;
} filtered_setter;

static sx_value store_filtered(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    const filtered_setter *data = sx_primitive_data(vm);
    return sx_store_by_setter(vm, &data->setter, value);
}

static sx_value run_filter(sx_vm *vm, sx_value self, sx_value *args)
{
    const filtered_setter *data = sx_primitive_data(vm);
    return sx_call(vm, data->filter, data->setter.target, SX_FORWARD, NULL, store_filtered);
}

static sx_value assign(sx_vm *vm, sx_value self, sx_value *args)
{
    static const sx_primitive row = {
        "setter", run_filter, "!ignored: ...",
        "Passes its arguments through a filter, and stores and returns the result."};
    filtered_setter *data = sx_new(vm, sizeof *data);
    *data = (filtered_setter){{self, args[0].as.symbol}, args[1]};
    return sx_set(vm, self, sx_setter_name(vm, args[0].as.symbol), sx_primitive_new(vm, &row, data));
}

/* ---- Parameters ---- */

static sx_value parameter_value(sx_vm *vm, size_t index, sx_value name, sx_value defaults)
{
    if (sx_is_bound(defaults) && sx_argument_count_at(vm, sx_here(vm)) <= index) {
        sx_value fallback = sx_dict_get(vm, defaults.as.dict, name);
        if (sx_is_bound(fallback))
            return fallback;
    }
    sx_value argument = sx_argument_at(vm, sx_here(vm), index);
    return sx_is_bound(argument) ? argument : sx_nil(vm);
}

static sx_value takes(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_array *names = sx_array_copy(vm, args[0].as.array, SX_PROTO(vm, ARRAY));
    sx_value scope = sx_value_of(sx_caller_lexical(vm));
    for (size_t i = 0; i < names->count; i++) {
        sx_value name = sx_unboxed(names->items[i]);
        if (!sx_is(name, SX_SYMBOL))
            return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`takes` needs Symbols as names, not %s",
                            sx_describe_kind(name));
        if (sx_is_thrown(sx_set(vm, scope, name.as.symbol, parameter_value(vm, i, name, args[1]))))
            return SX_THROWN;
    }
    return sx_array_value(names);
}

static sx_value receives(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value names = takes(vm, self, args);
    if (!sx_is_thrown(names))
        sx_scope_hide_arguments(vm, sx_scope_at(vm, sx_here(vm)));
    return names;
}

static const sx_primitive global_primitives[] = {
    {"lexical", give_receiver, "held", "The current lexical scope."},
    {"$dynamic", give_receiver, "held", "The current dynamic scope."},
    {"here", here, "held", "The running method, uncalled; or Nil."},
    {"this", this, "held", "The scope's `self`, until `localize` fixes it."},
    {"$argCount", argument_count, "ignored", "How many arguments this call was given."},
    {"localize", localize, "!held",
     "Makes `this` the scope's `self`, so that inner blocks can still name it."},
    {"escapable", escapable, "!held: any continuation",
     "Defines `return`, which passes its argument to the continuation."},
    {"local", local, "!held: symbol name",
     "Defines a variable as Nil, with a setter, so that `name = value` works in inner blocks."},
    {"local=", local_with_value, "!held: symbol name, held value",
     "Defines a variable with this value, and a setter for it."},
    {"takes", takes, "!ignored: array names, dict defaults?",
     "Names the arguments. One that was not passed gets its default, or is inherited, or is Nil."},
};

static const sx_primitive object_primitives[] = {
    {"assignable", assignable, "!held: symbol name",
     "Defines and returns a setter, so that `name = value` stores into the receiver."},
    {"assign=", assign, "!held: symbol name, held filter",
     "Defines and returns a setter that stores what the filter makes of its arguments."},
};

static const sx_primitive sys_primitives[] = {
    {"receives", receives, "!ignored: array names, dict defaults?",
     "As `takes`, and removes the caller's own arguments."},
};

void sx_install_variables(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
