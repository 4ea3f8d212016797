#include "machine/activation.h"

#include "machine/coroutine.h"
#include "machine/provided.h"
#include "object/search.h"

/* Past this many frames, making the scopes is cheaper than searching again and again. */
enum { MAX_UNSCOPED_SEARCH = 16 };

sx_value sx_scope_as_self(sx_vm *vm, sx_scope *caller, sx_value lazy)
{
    return sx_value_of(lazy.as.integer ? sx_scope_dynamic(vm, caller) : sx_scope_lexical(caller));
}

/* Only a throw from inside a coroutine makes scopes for the frames of a resumer. */
SX_INLINE sx_frame *floor_under(const sx_vm *vm, const sx_frame *frame)
{
    const sx_stack *stack = &vm->machine->stack;
    for (const sx_thunk *thunks = vm->registers.thunks; SX_UNLIKELY(!sx_stack_holds(stack, frame));) {
        stack = &sx_resumer_of(thunks)->stack;
        thunks = sx_resumer_of(thunks)->thunks;
    }
    return stack->floor;
}

/* A scope over the registers of `placement`, with room for `extra` more arguments. */
SX_INLINE sx_scope *scope_new(sx_vm *vm, sx_frame *frame, const sx_placement *placement, uint32_t defined,
                              size_t extra)
{
    sx_layout *layout = &placement->code->layout;
    size_t count = placement->argument_count + layout->count + extra;
    /* After parameters alone, `variables` would point just past the block, and keep its neighbour alive. */
    size_t padding = placement->argument_count > 0 && layout->count + extra == 0;
    sx_scope *scope = sx_new(vm, sizeof *scope + count * sizeof(sx_value) + padding);
    scope->object.shape = vm->scope_shape;
    scope->object.kind = SX_SCOPE;
    scope->layout = layout;
    scope->offset = (uint32_t)placement->variables;
    scope->variables = sx_register_of(frame, placement->variables);
    scope->parameter_count = placement->argument_count;
    for (uint32_t i = defined; i < layout->count; i++)
        scope->variables[i] = SX_NO_VALUE;
    sx_anchor(scope, floor_under(vm, frame));
    return scope;
}

static void open_call(sx_vm *vm, sx_frame *frame, const sx_placement *placement, uint32_t defined,
                      sx_scope *caller)
{
    sx_method *method = frame->callee.as.method;
    uint32_t count = (uint32_t)frame->argument_count;
    size_t extra = count > placement->argument_count ? count - placement->argument_count : 0;
    if (sx_is(frame->self, SX_LAZY))
        frame->self = sx_scope_as_self(vm, caller, frame->self);

    sx_scope *scope = scope_new(vm, frame, placement, defined, extra);
    scope->object.parent =
        sx_is_object(method->closure) ? method->closure.as.object : sx_object_of(vm, method->closure);
    scope->outer = method->scope;
    scope->caller = caller;
    scope->again = method;
    sx_copy(&scope->self, &frame->self);
    scope->argument_count = count;
    scope->counted_arguments = frame->flags & SX_FRAME_NO_LIST ? caller->counted_arguments : count;
    for (size_t i = 1; i <= extra; i++)
        scope->storage[scope->layout->count + count - i] = ((sx_value *)frame)[-(ptrdiff_t)i];
    frame->scope = scope;
    frame->open = 1;
}

/* The inlined blocks that have been asked for as methods. Every turn of a loop must be given the same one, so
 * the scope in which the block is written keeps a list. */
typedef struct sx_method_list {
    sx_method *method;
    struct sx_method_list *next;
} sx_method_list;

sx_method *sx_inlined_method(sx_vm *vm, sx_code *code, sx_scope *outer)
{
    if (outer->flags & SX_SCOPE_LAYER)
        outer = outer->outer;
    if (!(code->layout.flags & SX_LAYOUT_REPEATED))
        return sx_closure_new(vm, code, outer).as.method;
    sx_method_list **link = outer->flags & SX_SCOPE_ROOT
                                ? &code->unit->inlined_methods
                                : &((sx_dynamic_scope *)sx_scope_dynamic(vm, outer))->inlined_methods;
    while (*link && (*link)->method->code != code)
        link = &(*link)->next;
    if (!*link) {
        sx_method *method = sx_closure_new(vm, code, outer).as.method;
        method->object.flags |= SX_OBJECT_INLINED | SX_OBJECT_WATCHED;
        *link = sx_new(vm, sizeof **link);
        (*link)->method = method;
    }
    return (*link)->method;
}

/* The method's `closure` may have been replaced in an earlier turn. */
static sx_object *inlined_parent(sx_vm *vm, sx_code *code, sx_scope *outer)
{
    if (code->layout.flags & SX_LAYOUT_CLOSURE_REPLACED && !(outer->flags & SX_SCOPE_LAYER)) {
        sx_value closure = sx_inlined_method(vm, code, outer)->closure;
        if (sx_is_bound(closure))
            return sx_object_of(vm, closure);
    }
    return sx_scope_lexical(outer);
}

static sx_value inlined_self(sx_vm *vm, sx_frame *frame, const sx_placement *placement)
{
    if (!placement->self)
        return (sx_value){.as.integer = placement->self_source, .tag = SX_LAZY};
    sx_value *self = sx_register_of(frame, placement->self);
    if (placement->self_source == SX_SELF_IN_REGISTER)
        return *self;
    if (!sx_is_bound(*self)) {
        *self = sx_conditional_new(vm, SX_PROTO(vm, CONDITIONAL), false);
        self->as.object->flags |= SX_OBJECT_INLINED | SX_OBJECT_WATCHED;
    }
    sx_as_conditional(*self)->truth = placement->self_source != SX_SELF_FALSY;
    return *self;
}

static void open_inlined(sx_vm *vm, sx_frame *frame, const sx_placement *placement, uint32_t defined)
{
    sx_scope *outer = frame->scope;
    sx_scope *scope = scope_new(vm, frame, placement, defined, 0);
    scope->object.parent = inlined_parent(vm, placement->code, outer);
    scope->outer = scope->caller = outer;
    scope->self = inlined_self(vm, frame, placement);
    scope->argument_count = placement->argument_count;
    scope->counted_arguments =
        placement->argument_count ? placement->argument_count : outer->counted_arguments;
    frame->scope = scope;
    frame->open++;
    if (placement->mark)
        sx_provide_exits(vm, frame, placement);
}

static void open_levels(sx_vm *vm, sx_frame *frame, const sx_placement *placement, uint32_t defined,
                        sx_scope *caller)
{
    if (!placement->outer) {
        SX_ASSUME(caller);
        open_call(vm, frame, placement, defined, caller);
        return;
    }
    if (frame->open + 1 < placement->level)
        open_levels(vm, frame, placement->outer, placement->outer_defined, caller);
    open_inlined(vm, frame, placement, defined);
}

/* `caller` is needed only if the frame has no scope yet. */
SX_INLINE sx_scope *open_site(sx_vm *vm, sx_point point, sx_scope *caller)
{
    if (sx_is_floor(point.frame))
        return point.frame->scope;
    const sx_site *site = sx_site_at(point);
    if (point.frame->open < site->level)
        open_levels(vm, point.frame, site->placement, site->defined, caller);
    /* A landing is outside the blocks that the frame is running. */
    sx_scope *scope = point.frame->scope;
    for (int level = point.frame->open; level > site->level; level--)
        scope = scope->caller;
    return scope;
}

sx_scope *sx_scope_at(sx_vm *vm, sx_point point)
{
    sx_machine *machine = vm->machine;
    size_t start = machine->path_count;
    for (; point.frame->open == 0; point = sx_call_site(point))
        if (!sx_is_native(point.frame))
            sx_path_add(vm, point);

    sx_scope *scope = open_site(vm, point, NULL);
    while (machine->path_count > start)
        scope = open_site(vm, machine->path[--machine->path_count], scope);
    return scope;
}

void sx_realize_scopes(sx_vm *vm)
{
    if (vm->registers.frame)
        sx_scope_at(vm, sx_here(vm));
    for (const sx_context *resumer = sx_resumer_of(vm->registers.thunks); resumer;
         resumer = sx_resumer_of(resumer->thunks))
        sx_scope_at(vm, resumer->point);
}

static sx_value promised_self(sx_vm *vm, sx_self_source source, sx_value again)
{
    switch (source) {
    case SX_SELF_TRUE:
    case SX_SELF_FALSE:
        return sx_bool(vm, source == SX_SELF_TRUE);
    case SX_SELF_CONDITIONAL:
        return SX_PROTO_VALUE(vm, CONDITIONAL);
    case SX_SELF_AGAIN:
        return again;
    case SX_SELF_THEN:
    case SX_SELF_TRUTHY:
    case SX_SELF_FALSY: {
        sx_value conditional = sx_conditional_new(vm, SX_PROTO(vm, CONDITIONAL), source != SX_SELF_FALSY);
        if (source == SX_SELF_THEN)
            sx_as_conditional(conditional)->then = again;
        return conditional;
    }
    default:
        return sx_nil(vm);
    }
}

void sx_complete_scope(sx_vm *vm, sx_scope *scope)
{
    sx_value again = sx_value_of(&sx_inlined_method(vm, (sx_code *)scope->layout, scope->outer)->object);
    if (sx_is(scope->self, SX_LAZY))
        scope->self = promised_self(vm, (sx_self_source)scope->self.as.integer, again);
    scope->again = again.as.method;
}

void sx_close_scopes(sx_vm *vm, sx_frame *frame, int level)
{
    sx_scope *scope = frame->scope;
    for (int open = frame->open; open > level; open--, scope = scope->caller)
        sx_close_scope(vm, scope);
    frame->scope = scope;
    frame->open = (uint16_t)level;
}

/* The argument as the levels of one frame that have no scope bind it. It may be lazy. */
static sx_value unscoped_argument(sx_point point, size_t index)
{
    sx_frame *frame = point.frame;
    const sx_placement *placement = sx_site_at(point)->placement;
    for (; placement && placement->level > frame->open; placement = placement->outer) {
        const sx_value *variables = sx_register_of(frame, placement->variables);
        if (index < placement->argument_count && sx_is_bound((variables - placement->argument_count)[index]))
            return (variables - placement->argument_count)[index];
        if (!placement->outer && index >= placement->argument_count && index < (size_t)frame->argument_count)
            return ((const sx_value *)frame - frame->argument_count)[index];
    }
    return SX_NO_VALUE;
}

sx_value sx_argument_at(sx_vm *vm, sx_point point, size_t index)
{
    sx_symbol *name = sx_argument_name(vm, index);
    for (int searched = 0; searched < MAX_UNSCOPED_SEARCH; searched++, point = sx_call_site(point)) {
        sx_value value = sx_is_native(point.frame) ? SX_NO_VALUE : unscoped_argument(point, index);
        if (sx_is(value, SX_LAZY))
            break;
        if (sx_is_bound(value))
            return value;
        if (point.frame->open > 0)
            return sx_search_dynamic(vm, point.frame->scope, name, NULL);
    }
    return sx_search_dynamic(vm, sx_scope_at(vm, point), name, NULL);
}

/* The `$` variable as the levels of one frame that have no scope define it, or NULL. */
static sx_value *unscoped_variable(sx_point point, const sx_symbol *name)
{
    const sx_site *site = sx_site_at(point);
    uint32_t defined = site->defined;
    for (const sx_placement *placement = site->placement; placement && placement->level > point.frame->open;
         placement = placement->outer) {
        const sx_layout *layout = &placement->code->layout;
        int index = layout->flags & SX_LAYOUT_HAS_DYNAMICS ? sx_layout_find(layout, name) : -1;
        if (index >= 0 && (uint32_t)index < defined)
            return sx_register_of(point.frame, placement->variables) + index;
        defined = placement->outer_defined;
    }
    return NULL;
}

sx_value sx_variable_at(sx_vm *vm, sx_point point, sx_symbol *name, sx_value **cell)
{
    for (int searched = 0; searched < MAX_UNSCOPED_SEARCH; searched++, point = sx_call_site(point)) {
        *cell = sx_is_native(point.frame) ? NULL : unscoped_variable(point, name);
        if (*cell)
            return **cell;
        if (point.frame->open > 0)
            return sx_search_dynamic(vm, point.frame->scope, name, cell);
    }
    return sx_search_dynamic(vm, sx_scope_at(vm, point), name, cell);
}

uint32_t sx_argument_count_at(sx_vm *vm, sx_point point)
{
    for (int searched = 0; searched < MAX_UNSCOPED_SEARCH && !sx_is_floor(point.frame);
         searched++, point = sx_call_site(point)) {
        const sx_frame *frame = point.frame;
        if (sx_is_native(frame))
            continue;
        const sx_placement *placement = sx_site_at(point)->placement;
        for (; placement->outer && placement->level > frame->open; placement = placement->outer)
            if (placement->argument_count > 0)
                return placement->argument_count;
        if (frame->open > 0)
            return frame->scope->counted_arguments;
        if (!(frame->flags & SX_FRAME_NO_LIST))
            return (uint32_t)frame->argument_count;
    }
    return sx_scope_at(vm, point)->counted_arguments;
}
