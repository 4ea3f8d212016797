/* Reaching slots by name: the object Slots, and Object's shorthands for it. */
#include "builtin/builtin.h"
#include "builtin/relay.h"
#include "object/array.h"

static sx_value object_missing(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_throw_slot_error(vm, self, args[0]);
}

static sx_value object_slot(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value found = sx_lookup(vm, self, args[0].as.symbol);
    return sx_is_bound(found) ? found : sx_retrieve(vm, self, args[0].as.symbol, NULL);
}

static sx_value object_set_slot(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_set(vm, self, args[0].as.symbol, args[1]);
}

/* Only a `missing` of the program's own has to be tried, under the handler in `sys canHold?`. */
static sx_value object_has_slot(sx_vm *vm, sx_value self, sx_value *args)
{
    if (sx_is_bound(sx_lookup(vm, self, args[0].as.symbol)))
        return sx_bool(vm, true);
    if (sx_is_primitive(sx_lookup(vm, self, SX_NAME(vm, missing)), object_missing))
        return sx_bool(vm, false);
    sx_value question[] = {self, args[0]};
    return sx_send(vm, SX_PROTO_VALUE(vm, SYS), SX_NAME(vm, can_hold), 2, question, NULL);
}

static sx_value slots_hold(sx_vm *vm, sx_value self, sx_value *args)
{
    return object_slot(vm, args[0], args + 1);
}

static sx_value run_on_owner(sx_vm *vm, sx_value self, sx_value *args, sx_value found)
{
    return sx_run_on(vm, found, args[0], NULL);
}

static sx_value slots_get(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_retrieve(vm, args[0], args[1].as.symbol, run_on_owner);
}

static sx_value slots_put(sx_vm *vm, sx_value self, sx_value *args)
{
    return object_set_slot(vm, args[0], args + 1);
}

static sx_value slots_delete(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_delete(vm, args[0], args[1].as.symbol);
}

static sx_value slots_has(sx_vm *vm, sx_value self, sx_value *args)
{
    return object_has_slot(vm, args[0], args + 1);
}

/* ---- Protection ---- */

/* Turns an Array of Protections into flags. False after a throw. */
static bool read_protections(sx_vm *vm, const sx_array *kinds, unsigned *flags)
{
    *flags = 0;
    for (size_t i = 0; i < kinds->count; i++) {
        if (sx_identical(kinds->items[i], SX_PROTO_VALUE(vm, ASSIGN_PROTECTION))) {
            *flags |= SX_PROTECT_ASSIGN;
        } else if (sx_identical(kinds->items[i], SX_PROTO_VALUE(vm, DELETE_PROTECTION))) {
            *flags |= SX_PROTECT_DELETE;
        } else {
            sx_throw(vm, SX_PROTO_TYPE_ERROR, "Expected Protection Assign or Protection Delete, but got %s",
                     sx_describe_kind(kinds->items[i]));
            return false;
        }
    }
    return true;
}

static unsigned protections_of(sx_vm *vm, sx_value object, sx_value name)
{
    return sx_protections(vm, sx_view_of(vm, object), name.as.symbol);
}

static sx_value slots_protect(sx_vm *vm, sx_value self, sx_value *args)
{
    unsigned flags;
    if (!read_protections(vm, args[2].as.array, &flags))
        return SX_THROWN;
    if (!sx_protect(vm, sx_object_of(vm, args[0]), args[1].as.symbol, flags))
        return sx_throw_slot_error(vm, args[0], args[1]);
    return args[0];
}

static sx_value slots_is_protected(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, protections_of(vm, args[0], args[1]) != 0);
}

static sx_value slots_has_protection(sx_vm *vm, sx_value self, sx_value *args)
{
    unsigned flags;
    if (!read_protections(vm, args[2].as.array, &flags))
        return SX_THROWN;
    return sx_bool(vm, (protections_of(vm, args[0], args[1]) & flags) == flags);
}

static const sx_primitive object_primitives[] = {
    {"slot", object_slot, "held: symbol name", "Returns the value of the slot, without calling it."},
    {"slot=", object_set_slot, "!held: symbol name, held value", "Sets the slot, and returns the value."},
    {"slot?", object_has_slot, "held: symbol name", "Whether a lookup of the name, with missing, succeeds."},
    {"missing", object_missing, "held: symbol name", "Stands in for an absent slot. Throws a SlotError."},
};

static const sx_primitive slots_primitives[] = {
    {"hold", slots_hold, "ignored: held object, symbol name",
     "Returns the value of the object's slot, without calling it."},
    {"get", slots_get, "ignored: held object, symbol name", "Runs the value of the slot on the object."},
    {"put", slots_put, "!ignored: held object, symbol name, held value",
     "Sets the object's slot, and returns the value."},
    {"delete", slots_delete, "!ignored: held object, symbol name",
     "Removes the object's own slot, if it has one."},
    {"has?", slots_has, "ignored: held object, symbol name",
     "Whether a lookup of the name, with missing, succeeds."},
    {"protect", slots_protect, "!ignored: held object, symbol name, array kinds",
     "Adds these Protections to the object's own slot, for good. Returns the object."},
    {"protected?", slots_is_protected, "ignored: held object, symbol name",
     "Whether the object's own slot has any Protection."},
    {"hasProtection?", slots_has_protection, "ignored: held object, symbol name, array kinds",
     "Whether the object's own slot has all of these Protections."},
};

void sx_install_slot_access(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SLOTS), slots_primitives);
}
