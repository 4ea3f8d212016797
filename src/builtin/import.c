/* The methods through which a scope reaches the slots of a module. The rest of Module is in module.lat. */
#include "builtin/import.h"

#include "builtin/builtin.h"
#include "builtin/parents.h"
#include "builtin/relay.h"

#include <string.h>

/* ---- One name, bound by `import` ---- */

/* The library's own `me` only runs its receiver, which takes one call less from here. */
static sx_value send_me(sx_vm *vm, sx_value self, sx_value *args, sx_value found)
{
    const sx_primitive *me = sx_primitive_of(sx_lookup(vm, found, SX_NAME(vm, me)));
    if (me && strcmp(me->name, "me") == 0 && !sx_primitive_of(found))
        return sx_call(vm, found, found, SX_FORWARD, NULL, NULL);
    return sx_send(vm, found, SX_NAME(vm, me), SX_FORWARD, NULL, sx_pass_on);
}

static sx_value run_imported(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_relay_fetch(vm, self, args, send_me);
}

sx_value sx_import_resolve(sx_vm *vm, sx_value method)
{
    return sx_relay_resolve(vm, method, run_imported);
}

static const sx_primitive imported_primitive = {"imported", run_imported, "ignored: ...",
                                                "Runs the module's slot of this name."};

static sx_value sys_imported(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_relay_new(vm, &imported_primitive, SX_RELAY_SENDS_ME, args[0], args[1].as.symbol);
}

/* ---- Every name, found by the `missing` of `importAll` ---- */

static sx_value fetch_or_pass_up(sx_vm *vm, sx_value self, sx_value *args, sx_value is_found)
{
    const sx_open_module *opened = sx_primitive_data(vm);
    if (sx_is(is_found, SX_TRUE))
        return sx_retrieve(vm, opened->module, args[0].as.symbol, NULL);
    sx_value above = sx_lookup_from(vm, sx_parent(vm, opened->link), SX_NAME(vm, missing));
    if (!sx_is_bound(above))
        return sx_throw_slot_error(vm, self, args[0]);
    return sx_call(vm, above, self, 1, args, sx_pass_on);
}

static sx_value find_in_module(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_open_module *opened = sx_primitive_data(vm);
    sx_value found = sx_lookup(vm, opened->module, args[0].as.symbol);
    if (sx_is_bound(found))
        return found;
    return sx_send(vm, opened->module, SX_NAME(vm, has_slot), 1, args, fetch_or_pass_up);
}

static const sx_primitive missing_primitive = {
    "missing", find_in_module, "held: symbol name",
    "Returns the module's slot of that name, or else asks the missing above."};

static sx_value sys_import_all(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_open_module *opened = sx_new(vm, sizeof *opened);
    *opened = (sx_open_module){args[0], sx_link_new(vm, args[1])};
    sx_value missing = sx_primitive_new(vm, &missing_primitive, opened);
    missing.as.method->code->role = SX_ROLE_IMPORT;
    sx_define(vm, opened->link, SX_NAME(vm, missing), missing);
    return sx_link_above(vm, args[1], opened->link);
}

static const sx_primitive sys_primitives[] = {
    {"imported", sys_imported, "ignored: held module, symbol name",
     "Returns a method that stands for the module's slot."},
    {"importAll", sys_import_all, "!ignored: held module, held scope",
     "Makes the scope look in the module for the names that it lacks."},
};

void sx_install_import(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
