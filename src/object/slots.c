#include "object/slots.h"

#include "object/error.h"
#include "object/facts.h"
#include "object/lookup.h"
#include "object/scope.h"
#include "object/shadow.h"
#include "object/shape.h"

#include <string.h>

/* Clones are born with room for the data that their siblings needed, up to these many slots. */
enum { MAX_CLONE_ROOM = 12, MAX_OBJECT_CLONE_ROOM = 4, ROOM_FOR_METHODS = 2 };

static bool is_dynamic_scope(const sx_object *object)
{
    return object->kind == SX_DYNAMIC_SCOPE;
}

static bool call_binds(const sx_vm *vm, sx_object *object, const sx_symbol *name)
{
    return sx_is_scope(object) && sx_scope_binds(vm, sx_scope_of(object), name, is_dynamic_scope(object));
}

/* Where the value of an own slot is kept, or NULL for an absent one, `parent`, or what a call binds. */
static sx_value *own_cell(sx_object *object, const sx_symbol *name)
{
    if (sx_is_scope(object)) {
        sx_value *cell = sx_scope_cell(sx_scope_of(object), name, is_dynamic_scope(object));
        if (cell)
            return sx_is_bound(*cell) ? cell : NULL;
    }
    int64_t index = sx_shape_find(object->shape, name);
    SX_ASSUME(index < 0 || object->slots);
    return index < 0 ? NULL : &object->slots[index];
}

sx_value sx_get_own(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    sx_value *cell = own_cell(object, name);
    if (cell) {
        if (sx_is(*cell, SX_LAZY))
            *cell = vm->upcalls.force(vm, object, name, *cell);
        return *cell;
    }
    if (name == SX_NAME(vm, parent))
        return sx_value_of(sx_parent(vm, object));
    return call_binds(vm, object, name) ? sx_scope_binding(vm, sx_scope_of(object), name) : SX_NO_VALUE;
}

static void forget_every_name(sx_vm *vm, const sx_object *object)
{
    for (uint32_t i = 0; i < object->shape->count; i++)
        if (object->shape->keys[i].name)
            sx_forget_name(vm, object->shape->keys[i].name);
}

/* Caches point straight at the slots of watched objects and of dynamic scopes. */
static void slots_moved(sx_vm *vm, const sx_object *object)
{
    if (object->flags & SX_OBJECT_WATCHED)
        forget_every_name(vm, object);
    if (is_dynamic_scope(object))
        vm->dynamic_epoch++;
}

static void make_room(sx_vm *vm, sx_object *object)
{
    uint32_t count = object->shape->count;
    if (count < object->capacity)
        return;
    uint32_t capacity = count < 2 ? 2 : count * 2;
    sx_value *slots = sx_alloc_items(&vm->heap, capacity, sizeof(sx_value));
    if (count > 0)
        memcpy(slots, object->slots, count * sizeof(sx_value));
    object->slots = slots;
    object->capacity = capacity;
    slots_moved(vm, object);
}

static void append_slot(sx_vm *vm, sx_object *object, sx_key key, sx_value value)
{
    make_room(vm, object);
    sx_shape_add(vm, object, key);
    object->slots[object->shape->count - 1] = value;
}

static void list_variable(sx_vm *vm, sx_object *scope, sx_symbol *name)
{
    if (sx_shape_find(scope->shape, name) < 0)
        append_slot(vm, scope, (sx_key){name, SX_KEY_VARIABLE}, SX_NO_VALUE);
}

/* Enters a scope's variables in its shape, which then knows their order and can protect them. */
static void list_variables(sx_vm *vm, sx_object *object)
{
    if (sx_is_scope(object))
        sx_scope_each_variable(vm, object, list_variable);
}

/* A form takes its own Conditional, or its own block, to answer as the prototype does. */
static void check_inlined(sx_vm *vm, const sx_object *object)
{
    sx_fact fact = object->kind == SX_METHOD ? SX_FACT_METHODS : SX_FACT_CONDITIONAL;
    if (object->flags & SX_OBJECT_INLINED && sx_facts_hold(vm, fact)) {
        vm->broken_facts |= fact;
        sx_facts_review(vm);
    }
}

/* Tells the caches and the compiled code that `object` has gained or lost `name`. */
static void name_changed(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    bool is_news = object->flags & SX_OBJECT_SHADOW && !(name->flags & SX_SYMBOL_ON_SHADOW);
    if (is_news)
        name->flags |= SX_SYMBOL_ON_SHADOW;
    if (sx_is_scope(object))
        sx_scope_edited(vm, object, name);
    else if (is_news || object->flags & SX_OBJECT_WATCHED || object->shape->id == 0)
        sx_forget_name(vm, name);
    if (name->flags & SX_SYMBOL_RELIED_ON)
        check_inlined(vm, object);
    if (name->flags & SX_SYMBOL_RELIED_ON && (is_news || object->flags & SX_OBJECT_RELIED_ON))
        sx_facts_review(vm);
}

static void learn_clone_room(const sx_vm *vm, const sx_object *object, sx_value value)
{
    uint32_t needed = object->shape->count;
    uint32_t most = object->parent == SX_PROTO(vm, OBJECT) ? MAX_OBJECT_CLONE_ROOM : MAX_CLONE_ROOM;
    if (sx_is(value, SX_METHOD))
        most = ROOM_FOR_METHODS;
    if (object->kind == SX_OBJECT && needed <= most && needed > object->parent->clone_room)
        object->parent->clone_room = (uint8_t)needed;
}

static void set_parent(sx_vm *vm, sx_object *object, sx_object *parent)
{
    if (sx_parent(vm, object) == parent)
        return;
    object->parent = parent;
    check_inlined(vm, object);
    bool is_news = object->flags & SX_OBJECT_SHADOW && !vm->shadow_reparented;
    vm->shadow_reparented |= is_news;
    if (sx_is_scope(object))
        sx_scope_edited(vm, object, SX_NAME(vm, parent));
    if (is_news || object->flags & SX_OBJECT_WATCHED)
        sx_forget_lookups(vm);
    if (is_news || object->flags & SX_OBJECT_RELIED_ON)
        sx_facts_review(vm);
}

static bool is_closure_slot(const sx_vm *vm, const sx_object *object, const sx_symbol *name)
{
    return object->kind == SX_METHOD && name == SX_NAME(vm, closure);
}

static void set_closure(sx_vm *vm, sx_method *method, sx_value closure)
{
    /* A running call keeps its scope, which it would otherwise read from the method when it is made. */
    if (sx_is_bound(method->closure))
        vm->upcalls.realize_scopes(vm);
    method->closure = closure;
    vm->upcalls.closure_changed(vm, method);
}

static SX_NOINLINE void define(sx_vm *vm, sx_object *object, sx_symbol *name, sx_value value)
{
    if (name == SX_NAME(vm, parent)) {
        set_parent(vm, object, sx_object_of(vm, value));
        return;
    }
    if (sx_is_scope(object) && sx_scope_is_out_of_turn(object, name)) {
        list_variables(vm, object);
        list_variable(vm, object, name);
    }
    if (sx_is_scope(object) && sx_scope_store(vm, object, name, value))
        return;
    if (is_closure_slot(vm, object, name))
        set_closure(vm, (sx_method *)object, value);

    int64_t index = sx_shape_find(object->shape, name);
    if (index >= 0) {
        object->slots[index] = value;
        if (object->shape->keys[index].flags & SX_KEY_GUARDED && object->flags & SX_OBJECT_RELIED_ON)
            sx_facts_review(vm);
        return;
    }
    list_variables(vm, object);
    const sx_shape *before = object->shape;
    append_slot(vm, object, (sx_key){name, is_closure_slot(vm, object, name) ? SX_KEY_GUARDED : 0}, value);
    if (object->kind == SX_OBJECT && object->shape->id != 0 && name != SX_NAME(vm, closure)) {
        name->added_to = before;
        name->after_adding = object->shape;
    }
    learn_clone_room(vm, object, value);
    if (sx_is(value, SX_METHOD))
        name->flags |= SX_SYMBOL_NAMES_METHOD;
    name_changed(vm, object, name);
}

void sx_define(sx_vm *vm, sx_object *object, sx_symbol *name, sx_value value)
{
    if (object->shape != name->added_to || object->flags != 0 || object->capacity <= object->shape->count) {
        define(vm, object, name, value);
        return;
    }
    object->slots[object->shape->count] = value;
    object->shape = name->after_adding;
}

unsigned sx_protections(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    if (name == SX_NAME(vm, parent))
        return SX_PROTECT_DELETE | (object->flags & SX_OBJECT_PARENT_PROTECTED ? SX_PROTECT_ASSIGN : 0);
    if (name != SX_NAME(vm, caller) && call_binds(vm, object, name))
        return SX_PROTECT_BOTH;
    int64_t index = sx_shape_find(object->shape, name);
    return index < 0 ? 0 : object->shape->keys[index].flags & SX_PROTECT_BOTH;
}

/* Throws and returns true if the slot may not be changed in this way. */
static bool refuses(sx_vm *vm, sx_object *object, sx_symbol *name, unsigned change)
{
    const char *verb = change == SX_PROTECT_ASSIGN ? "assign" : "delete";
    if (object->flags & SX_OBJECT_ERROR_VALUE)
        sx_halt_on(vm, sx_value_of(object));
    else if (sx_protections(vm, object, name) & change)
        sx_throw(vm, SX_PROTO_PROTECTED_ERROR, "Cannot %s `%s`: the slot is protected", verb, name->text);
    else if (object->flags & SX_OBJECT_FROZEN)
        sx_throw(vm, SX_PROTO_READ_ONLY_ERROR, "Cannot %s `%s`: the object is frozen", verb, name->text);
    else
        return false;
    return true;
}

sx_value sx_set(sx_vm *vm, sx_value target, sx_symbol *name, sx_value value)
{
    sx_object *object = sx_object_of(vm, target);
    if (refuses(vm, object, name, SX_PROTECT_ASSIGN))
        return SX_THROWN;
    sx_define(vm, object, name, value);
    return value;
}

sx_value sx_delete(sx_vm *vm, sx_value target, sx_symbol *name)
{
    sx_object *object = target.tag & SX_BORN_FROZEN ? sx_object_of(vm, target) : sx_view_of(vm, target);
    if (refuses(vm, object, name, SX_PROTECT_DELETE))
        return SX_THROWN;
    if (call_binds(vm, object, name))
        sx_scope_of(object)->flags |= SX_SCOPE_LOST_CALLER;
    if (!own_cell(object, name))
        return sx_nil(vm);

    list_variables(vm, object);
    if (sx_is_scope(object))
        sx_scope_store(vm, object, name, SX_NO_VALUE);
    if (is_closure_slot(vm, object, name))
        set_closure(vm, (sx_method *)object, SX_NO_VALUE);
    if (sx_shape_remove(vm, object, (size_t)sx_shape_find(object->shape, name)))
        slots_moved(vm, object);
    name_changed(vm, object, name);
    return sx_nil(vm);
}

bool sx_protect(sx_vm *vm, sx_object *object, sx_symbol *name, unsigned protections)
{
    sx_value value = sx_get_own(vm, object, name);
    if (!sx_is_bound(value))
        return false;
    if ((sx_protections(vm, object, name) & protections) == protections)
        return true;
    if (name == SX_NAME(vm, parent)) {
        object->flags |= SX_OBJECT_PARENT_PROTECTED;
        return true;
    }
    if (!own_cell(object, name))
        sx_define(vm, object, name, value);
    list_variables(vm, object);
    sx_shape_flag(vm, object, (size_t)sx_shape_find(object->shape, name), protections);
    if (sx_is_scope(object))
        sx_scope_edited(vm, object, name);
    else if (object->flags & SX_OBJECT_WATCHED)
        sx_forget_name(vm, name);
    return true;
}

static void add_key(sx_vm *vm, sx_keys *keys, sx_symbol *name)
{
    keys->names = sx_grow(&vm->heap, keys->names, keys->count, sizeof(sx_symbol *));
    keys->names[keys->count++] = name;
}

sx_keys sx_own_keys(sx_vm *vm, sx_object *object)
{
    static const sx_name_id bindings[] = {SX_BINDING_NAMES};
    sx_keys keys = {0};
    add_key(vm, &keys, SX_NAME(vm, parent));
    for (size_t i = 0; i < SX_COUNT(bindings); i++)
        if (call_binds(vm, object, vm->names[bindings[i]]))
            add_key(vm, &keys, vm->names[bindings[i]]);

    list_variables(vm, object);
    for (uint32_t i = 0; i < object->shape->count; i++) {
        sx_symbol *name = object->shape->keys[i].name;
        if (name && own_cell(object, name) && !call_binds(vm, object, name))
            add_key(vm, &keys, name);
    }
    return keys;
}

void sx_freeze_slots(sx_vm *vm, sx_object *object)
{
    if (object->flags & SX_OBJECT_FROZEN)
        return;
    sx_shape_freeze(vm, object);
    object->flags |= SX_OBJECT_FROZEN;
    if (sx_is_scope(object))
        sx_scope_edited(vm, object, NULL);
    if (object->flags & SX_OBJECT_WATCHED)
        forget_every_name(vm, object);
}
