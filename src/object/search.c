#include "object/search.h"

#include "object/lookup.h"
#include "object/scope.h"
#include "object/shape.h"
#include "object/symbol.h"

enum { LONG_SEARCH = 16, MEMO_SPACING = 8, MAX_MEMOS = 16 };

/* A member of a chain: the dynamic scope of a call, which need not be an object yet, or any other object. */
typedef struct link {
    sx_scope *call;
    sx_object *object;
} link;

typedef struct sx_memo {
    const sx_symbol *name;
    uint64_t version;
    uint64_t epoch;
    link holder; /* empty if no one has the name */
    struct sx_memo *next;
} sx_memo;

typedef struct search {
    link holder;
    size_t length;
    bool met_lexical_scope; /* whose variables change unannounced */
} search;

static link link_to_object(sx_object *object)
{
    if (object->kind == SX_DYNAMIC_SCOPE)
        return (link){.call = sx_scope_of(object)};
    return (link){.object = object};
}

static link link_to_call(sx_scope *scope)
{
    return scope->flags & SX_SCOPE_ROOT ? link_to_object(scope->dynamic) : (link){.call = scope};
}

static link next_link(link at)
{
    if (at.object)
        return link_to_object(at.object->parent);
    SX_ASSUME(at.call);
    if (at.call->flags & SX_SCOPE_DYNAMIC_REPARENTED)
        return link_to_object(at.call->dynamic->parent);
    return link_to_call(at.call->caller);
}

static bool owns(sx_vm *vm, link at, sx_symbol *name)
{
    if (at.object)
        return sx_is_bound(sx_get_own(vm, at.object, name));
    SX_ASSUME(at.call);
    const sx_value *cell = sx_scope_cell(at.call, name, true);
    if (cell)
        return sx_is_bound(*cell);
    return name == SX_NAME(vm, parent) || sx_scope_binds(vm, at.call, name, true) ||
           (at.call->dynamic && sx_shape_find(at.call->dynamic->shape, name) >= 0);
}

static sx_memo *memo_of(link at, const sx_symbol *name)
{
    sx_memo *memo = at.call && at.call->dynamic ? ((sx_dynamic_scope *)at.call->dynamic)->memos : NULL;
    while (memo && memo->name != name)
        memo = memo->next;
    return memo;
}

static void remember(sx_vm *vm, link at, const sx_symbol *name, link holder)
{
    sx_memo *memo = memo_of(at, name);
    if (!memo) {
        sx_memo **end = &((sx_dynamic_scope *)sx_scope_dynamic(vm, at.call))->memos;
        for (int count = 1; *end && count < MAX_MEMOS; count++)
            end = &(*end)->next;
        memo = *end = sx_new(vm, sizeof *memo);
    }
    *memo = (sx_memo){name, name->version, vm->memo_epoch, holder, memo->next};
}

/* Marks the way, so that an edit anywhere on it spoils the memos that it then leaves. */
static void leave_memos(sx_vm *vm, link at, const sx_symbol *name, search found)
{
    for (size_t i = 0; i <= found.length; i++, at = next_link(at)) {
        if (at.object)
            at.object->flags |= SX_OBJECT_WATCHED;
        else
            at.call->flags |= SX_SCOPE_WALKED;
        if (at.call && i % MEMO_SPACING == 0 && i < found.length)
            remember(vm, at, name, found.holder);
    }
}

/* `takes` looks for every argument that was not passed, and the cache can tell at once that no object has it.
 */
static bool is_absent_from(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    const sx_lookup_entry *entry = sx_locate(vm, object, name);
    return entry && entry->index < 0 && !entry->cell;
}

static search walk(sx_vm *vm, link at, sx_symbol *name)
{
    search found = {0};
    link marker = {0};
    for (; at.call != marker.call || at.object != marker.object; at = next_link(at), found.length++) {
        found.met_lexical_scope |= at.object && at.object->kind == SX_SCOPE;
        if (at.object && !sx_is_scope(at.object) && name->flags & SX_SYMBOL_DYNAMIC)
            at.object->flags |= SX_OBJECT_WATCHED;
        if (name->argument && at.object && is_absent_from(vm, at.object, name))
            break;
        if (owns(vm, at, name)) {
            found.holder = at;
            break;
        }
        const sx_memo *memo = memo_of(at, name);
        if (memo && memo->version == name->version && memo->epoch == vm->memo_epoch) {
            found.holder = memo->holder;
            break;
        }
        if ((found.length & (found.length - 1)) == 0 || (at.object && at.object->parent == at.object))
            marker = at;
    }
    return found;
}

static search find(sx_vm *vm, link start, sx_symbol *name)
{
    search found = walk(vm, start, name);
    if (found.length > LONG_SEARCH && !found.met_lexical_scope)
        leave_memos(vm, start, name, found);
    return found;
}

static sx_object *object_at(sx_vm *vm, link at)
{
    return at.call ? sx_scope_dynamic(vm, at.call) : at.object;
}

sx_object *sx_origin(sx_vm *vm, sx_object *object, sx_symbol *name)
{
    return object_at(vm, find(vm, link_to_object(object), name).holder);
}

sx_value sx_search_dynamic(sx_vm *vm, sx_scope *scope, sx_symbol *name, sx_value **cell)
{
    search found = find(vm, link_to_call(scope), name);
    sx_value *place = found.holder.call ? sx_scope_cell(found.holder.call, name, true) : NULL;
    sx_value value = place ? *place : SX_NO_VALUE;
    sx_object *holder = sx_kind_of(value) > SX_LAZY ? NULL : object_at(vm, found.holder);
    if (holder) {
        value = sx_get_own(vm, holder, name);
        int64_t index = place ? -1 : sx_shape_find(holder->shape, name);
        place = index < 0 ? NULL : &holder->slots[index];
    }
    if (cell)
        *cell = found.met_lexical_scope ? NULL : place;
    return value;
}
