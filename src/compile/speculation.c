#include "compile/speculation.h"

#include "object/census.h"
#include "object/facts.h"
#include "object/lookup.h"

#include <string.h>

/* More than this may be a circle. */
enum { MAX_IMPORTS = 32 };
static bool path_holds(const sx_assumption *path)
{
    bool is_dynamic = path->name && path->name->flags & SX_SYMBOL_DYNAMIC;
    unsigned reparented = is_dynamic ? SX_LAYOUT_DYNAMIC_REPARENTED : SX_LAYOUT_LEXICAL_REPARENTED;
    for (const sx_code *code = path->from;; code = code->outer) {
        if (path->name && sx_layout_is_edited(&code->layout, path->name))
            return false;
        if (code == path->holder)
            return true;
        if (code->layout.flags & reparented)
            return false;
    }
}

static bool leads_to(sx_vm *vm, const sx_assumption *assumption, const sx_method *method)
{
    sx_value found = sx_rely_on(vm, assumption->object, assumption->name);
    return sx_is(found, SX_METHOD) && found.as.method == method;
}

static bool certainly_lacks(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    return sx_locate(vm, object, name) && !sx_is_bound(sx_lookup_from(vm, object, name)) &&
           !sx_is_bound(sx_rely_on(vm, object, name));
}

static bool has_original(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    return leads_to(vm, &(sx_assumption){.name = name, .object = object}, name->original);
}

sx_object *sx_import_source(sx_vm *vm, sx_object *scope, sx_symbol *name)
{
    if (!certainly_lacks(vm, scope, name))
        return NULL;
    for (int asked = 0; asked < MAX_IMPORTS; asked++) {
        sx_value missing = sx_rely_on(vm, scope, SX_NAME(vm, missing));
        if (!sx_is(missing, SX_METHOD) || missing.as.method->code->role != SX_ROLE_IMPORT ||
            !sx_is_bound(missing.as.method->closure))
            return NULL;
        const sx_open_module *opened = missing.as.method->data;
        sx_object *module = sx_object_of(vm, opened->module);
        if (!certainly_lacks(vm, module, name))
            return module;
        if (!has_original(vm, module, SX_NAME(vm, has_slot)) ||
            !has_original(vm, module, SX_NAME(vm, missing)))
            return NULL;
        scope = opened->link->parent;
    }
    return NULL;
}

bool sx_assumption_holds(sx_vm *vm, const sx_assumption *assumption)
{
    switch (assumption->kind) {
    case SX_ASSUME_FACTS:
        return sx_facts_hold(vm, assumption->facts);
    case SX_ASSUME_PATH:
        return path_holds(assumption);
    case SX_ASSUME_ORIGINAL:
        /* While the core library loads there are no originals yet; all its code is reviewed afterwards. */
        return !vm->witnesses || leads_to(vm, assumption, assumption->name->original);
    case SX_ASSUME_IMPORTED:
        return sx_import_source(vm, assumption->object, assumption->name) == assumption->module;
    default:
        return leads_to(vm, assumption, assumption->method);
    }
}

static void withdraw_at(sx_code *code, const sx_guard *guard, int32_t at)
{
    sx_instruction *instruction = &code->instructions[at];
    instruction->op = (uint8_t)guard->replacement;
    if (guard->replacement == SX_OP_DETOUR)
        instruction->fail = (guard->detour - at) * (int32_t)sizeof *instruction;
}

static void withdraw(sx_code *code, const sx_guard *guard)
{
    withdraw_at(code, guard, guard->at);
    for (uint32_t i = 0; i < guard->copy_count; i++)
        withdraw_at(code, guard, guard->copies[i]);
}

static void review(sx_vm *vm, sx_code *code)
{
    sx_speculation *speculation = code->speculation;
    bool has_changed = false;
    for (uint32_t i = 0; speculation && i < speculation->assumption_count; i++) {
        sx_guard *guard = &speculation->guards[speculation->assumptions[i].guard];
        if (!guard->has_failed && !sx_assumption_holds(vm, &speculation->assumptions[i]))
            guard->has_failed = has_changed = true;
    }
    for (uint32_t i = has_changed ? speculation->guard_count : 0; i-- > 0;)
        if (speculation->guards[i].has_failed)
            withdraw(code, &speculation->guards[i]);
}

static bool depends_on_library(const sx_speculation *speculation)
{
    for (uint32_t i = 0; i < speculation->assumption_count; i++)
        if (speculation->assumptions[i].kind != SX_ASSUME_PATH)
            return true;
    return false;
}

void sx_speculation_begin(sx_vm *vm, sx_code *code)
{
    review(vm, code);
    if (!depends_on_library(code->speculation))
        return;
    sx_code **old = vm->speculating;
    vm->speculating = sx_grow(&vm->heap, old, vm->speculating_count, sizeof(sx_code *));
    /* One stale pointer to the old list would keep all the code in it. */
    if (old && old != vm->speculating)
        memset(old, 0, vm->speculating_count * sizeof(sx_code *));
    vm->speculating[vm->speculating_count++] = code;
    sx_census_charge(vm, code->instruction_count * (sizeof(sx_instruction) + sizeof(sx_site)));
}

static void review_with_inner(sx_vm *vm, sx_code *code)
{
    review(vm, code);
    for (sx_code *inner = code->first_inner; inner; inner = inner->next_inner)
        review_with_inner(vm, inner);
}

void sx_review_code(sx_vm *vm, sx_layout *layout)
{
    if (!layout) {
        for (size_t i = 0; i < vm->speculating_count; i++)
            review(vm, vm->speculating[i]);
        return;
    }
    sx_code *code = (sx_code *)layout;
    review_with_inner(vm, code);
    /* Any of these may have the block inlined. */
    for (sx_code *outer = code->outer; outer; outer = outer->outer)
        review(vm, outer);
}

void sx_closure_changed(sx_vm *vm, sx_method *method)
{
    if (method->code->signature || !sx_is_bound(method->closure))
        return;
    if (!sx_is_object(method->closure) || method->closure.as.object != sx_scope_lexical(method->scope))
        sx_layout_note(vm, &method->code->layout, SX_LAYOUT_LEXICAL_REPARENTED | SX_LAYOUT_CLOSURE_REPLACED);
}
