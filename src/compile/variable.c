#include "compile/variable.h"

#include "object/lookup.h"

/* Later arguments are looked up by name. */
enum { MAX_PARAMETERS = 32 };

static const sx_code *code_of(const sx_open_block *block)
{
    return block->placement->code;
}

/* A place in the current block, whose whereabouts are yet to be found. */
static sx_place start_here(sx_compiler *compiler, sx_symbol *name)
{
    const sx_code *code = code_of(compiler->block);
    return (sx_place){.name = name, .from = code, .holder = code, .block = compiler->block, .index = -1};
}

/* Moves to the enclosing block, and returns how many of its variables are defined. */
static uint32_t step_out(sx_place *place)
{
    uint32_t defined = place->holder->outer_defined;
    place->holder = place->holder->outer;
    place->distance++;
    if (!place->block)
        place->hops++;
    else
        place->block = place->block->outer;
    return place->block ? place->block->defined : defined;
}

static bool at_root(const sx_place *place)
{
    return place->holder->role == SX_ROLE_STATEMENT;
}

static sx_place in_root(sx_place place)
{
    place.whereabouts = SX_IN_OBJECT;
    place.object = sx_scope_lexical(place.holder->unit->root);
    return place;
}

static sx_place in_variable(sx_place place, int index, uint32_t defined)
{
    place.index = index;
    place.is_defined = (uint32_t)index < defined;
    place.at = index * SX_REGISTER + (place.block ? place.block->placement->variables : 0);
    place.whereabouts = place.block ? SX_IN_REGISTER : place.hops <= UINT8_MAX ? SX_IN_OUTER : SX_BY_NAME;
    return place;
}

static sx_place self_of(sx_place place)
{
    if (!place.block) {
        place.whereabouts = place.hops <= UINT8_MAX ? SX_IN_OUTER_SELF : SX_BY_NAME;
    } else if (place.block->placement->self_source == SX_SELF_IN_REGISTER) {
        place.whereabouts = SX_IN_REGISTER;
        place.at = place.block->placement->self;
    }
    return place;
}

static sx_place resolve_argument(sx_compiler *compiler, sx_place place)
{
    uint32_t number = place.name->argument;
    while (place.block->outer && place.block->placement->argument_count < number)
        step_out(&place);
    if (at_root(&place) || number > MAX_PARAMETERS)
        return place;
    if (!place.block->outer && compiler->parameters_needed < number)
        compiler->parameters_needed = number;
    const sx_placement *placement = place.block->placement;
    place.whereabouts = SX_IN_REGISTER;
    place.at = placement->variables - (placement->argument_count - (sx_register)number + 1) * SX_REGISTER;
    return place;
}

/* Follows `parent`. False if that leaves the blocks. */
static bool climb_out(sx_place *place, uint32_t climb, uint32_t *defined)
{
    *defined = place->block->defined;
    for (uint32_t i = 0; i < climb; i++) {
        if (at_root(place))
            return false;
        *defined = step_out(place);
    }
    place->from = place->holder;
    return true;
}

static sx_place resolve_dynamic(sx_compiler *compiler, sx_place place)
{
    const sx_vm *vm = compiler->vm;
    if (place.name->argument)
        return resolve_argument(compiler, place);
    /* An inlined loop binds these two without telling the cache. */
    bool is_loop_macro = place.name == SX_NAME(vm, dynamic_next) || place.name == SX_NAME(vm, dynamic_last);
    if (!is_loop_macro && !(place.name->flags & SX_SYMBOL_BINDING))
        place.whereabouts = SX_IN_DYNAMIC;
    return place;
}

sx_place sx_resolve(sx_compiler *compiler, sx_symbol *name, uint32_t climb)
{
    const sx_vm *vm = compiler->vm;
    sx_place place = start_here(compiler, name);
    uint32_t defined = 0;
    if (vm->is_plain || name == SX_NAME(vm, parent) || !climb_out(&place, climb, &defined))
        return place;
    if (name->flags & SX_SYMBOL_DYNAMIC)
        return climb == 0 ? resolve_dynamic(compiler, place) : place;

    for (; !at_root(&place); defined = step_out(&place)) {
        if (name->flags & SX_SYMBOL_BINDING && place.holder->role != SX_ROLE_LAYER)
            return name == SX_NAME(vm, self) ? self_of(place) : place;
        int index = sx_layout_find(&place.holder->layout, name);
        if (index >= 0)
            return place.block && (uint32_t)index >= defined ? place : in_variable(place, index, defined);
    }
    return in_root(place);
}

sx_place sx_resolve_read(sx_compiler *compiler, sx_symbol *name, uint32_t climb)
{
    sx_vm *vm = compiler->vm;
    sx_place place = sx_resolve(compiler, name, climb);
    if (place.whereabouts != SX_IN_OBJECT || !compiler->may_speculate || !vm->witnesses)
        return place;
    sx_object *module = sx_import_source(vm, place.object, name);
    if (module && sx_resolve(compiler, SX_NAME(vm, missing), climb).whereabouts == SX_IN_OBJECT) {
        place.importer = place.object;
        place.object = module;
    }
    return place;
}

sx_place sx_resolve_own(sx_compiler *compiler, sx_symbol *name, uint32_t climb)
{
    sx_place place = start_here(compiler, name);
    uint32_t defined = 0;
    bool is_dynamic = name->flags & SX_SYMBOL_DYNAMIC;
    if (compiler->vm->is_plain || (is_dynamic && climb > 0) || !climb_out(&place, climb, &defined))
        return place;
    if (at_root(&place))
        return climb > 0 ? in_root(place) : place;

    int index = sx_layout_find(&place.holder->layout, name);
    if (index < 0 || place.holder->layout.variables[index].kind == SX_VARIABLE_PROVIDED)
        return place;
    /* A block defines its variables in order, and an inner block defines none of them. */
    bool is_out_of_turn = place.block && (uint32_t)index >= defined + (climb == 0);
    return is_out_of_turn ? place : in_variable(place, index, defined);
}

static sx_assumption path_to(const sx_place *place)
{
    return (sx_assumption){SX_ASSUME_PATH, .name = place->name, .from = place->from, .holder = place->holder};
}

void sx_assume_place(sx_compiler *compiler, const sx_place *place)
{
    const sx_code *here = code_of(compiler->block);
    if (place->from != here)
        sx_assume(compiler, (sx_assumption){SX_ASSUME_PATH, .from = here, .holder = place->from});
    if (place->whereabouts != SX_IN_DYNAMIC)
        sx_assume(compiler, path_to(place));
    if (!place->importer)
        return;
    sx_assumption missing = path_to(place);
    missing.name = SX_NAME(compiler->vm, missing);
    sx_assume(compiler, missing);
    sx_assume(compiler, (sx_assumption){SX_ASSUME_IMPORTED, .name = place->name, .object = place->importer,
                                        .module = place->object});
}

static sx_assumption original_at(const sx_place *place)
{
    return (sx_assumption){SX_ASSUME_ORIGINAL, .name = place->name, .object = place->object};
}

bool sx_means_original(sx_compiler *compiler, sx_symbol *name, uint32_t climb)
{
    sx_place place = sx_resolve(compiler, name, climb);
    sx_assumption original = original_at(&place);
    return place.whereabouts == SX_IN_OBJECT && sx_assumption_holds(compiler->vm, &original);
}

void sx_assume_original(sx_compiler *compiler, sx_symbol *name, uint32_t climb)
{
    sx_place place = sx_resolve(compiler, name, climb);
    sx_assume(compiler, path_to(&place));
    sx_assume(compiler, original_at(&place));
}

bool sx_likely_method(sx_compiler *compiler, const sx_place *place)
{
    if (place->whereabouts == SX_IN_OBJECT) {
        sx_value now = sx_lookup_from(compiler->vm, place->object, place->name);
        return !sx_is_inert(now);
    }
    if (place->whereabouts == SX_IN_DYNAMIC)
        return place->name->flags & SX_SYMBOL_NAMES_METHOD;
    return place->index >= 0 && place->holder->layout.variables[place->index].kind != SX_VARIABLE_PLAIN;
}

static sx_cell_cache *cell_cache_for(sx_compiler *compiler, const sx_place *place)
{
    sx_cell_cache *cache = sx_new(compiler->vm, sizeof *cache);
    *cache = (sx_cell_cache){.name = place->name, .version = UINT64_MAX, .object = place->object};
    return cache;
}

void sx_emit_read(sx_compiler *compiler, const sx_place *place, sx_instruction read)
{
    static const sx_opcode opcodes[] = {
        [SX_BY_NAME] = SX_OP_NAME,   [SX_IN_REGISTER] = SX_OP_LOCAL,        [SX_IN_OUTER] = SX_OP_OUTER,
        [SX_IN_OBJECT] = SX_OP_ROOT, [SX_IN_OUTER_SELF] = SX_OP_OUTER_SELF, [SX_IN_DYNAMIC] = SX_OP_DYNAMIC,
    };
    read.op = (uint8_t)opcodes[place->whereabouts];
    read.b = place->at;
    read.hops = (uint8_t)place->hops;
    read.is_dynamic = place->name->flags & SX_SYMBOL_DYNAMIC;
    read.k.name = place->name;
    if (place->whereabouts == SX_IN_OBJECT)
        read.k.cell = cell_cache_for(compiler, place);
    sx_emit_named(compiler, place->name, read);
}

/* What an inlined form provides is not in its register until the scope is made. */
static bool is_only_promised(const sx_place *place)
{
    return place->whereabouts == SX_IN_REGISTER && place->index >= 0 && place->block->placement->mark &&
           place->holder->layout.variables[place->index].kind == SX_VARIABLE_PROVIDED;
}

/* Whether an edit to a block's scope could make the place wrong. */
static bool needs_guard(const sx_place *place)
{
    return place->whereabouts != SX_BY_NAME && (place->importer || place->from->role != SX_ROLE_STATEMENT);
}

void sx_compile_read(sx_compiler *compiler, sx_symbol *name, sx_read_mode mode, sx_register to,
                     sx_register window)
{
    sx_place place = sx_resolve_read(compiler, name, 0);
    if (is_only_promised(&place))
        place.whereabouts = SX_BY_NAME;
    if (needs_guard(&place)) {
        sx_guard_instruction(compiler, SX_OP_NAME);
        sx_assume_place(compiler, &place);
    }
    sx_emit_read(compiler, &place, (sx_instruction){.mode = (uint8_t)mode, .a = to, .c = window});
}

/* The value has been evaluated since the setter's own guard, and may have redefined `slot=`. */
static void guard_setter_store(sx_compiler *compiler, const sx_place *place, sx_register from)
{
    sx_symbol *set_slot = SX_NAME(compiler->vm, set_slot);
    sx_guard_instruction(compiler, SX_OP_SEND_SET);
    if (place->whereabouts == SX_IN_OBJECT)
        sx_assume(compiler, (sx_assumption){SX_ASSUME_ORIGINAL, .name = set_slot, .object = place->object});
    else
        sx_assume_original(compiler, set_slot, place->distance);
    sx_keep(compiler, from);
}

void sx_compile_store(sx_compiler *compiler, const sx_place *place, sx_register from)
{
    sx_instruction store = {SX_OP_SET_IN_SCOPE, .a = SX_DISCARD, .d = from, .k.integer = place->distance};
    sx_temporaries before = compiler->temporaries;
    if (place->is_for_setter)
        guard_setter_store(compiler, place, from);
    if (place->whereabouts == SX_IN_OBJECT) {
        store.op = SX_OP_STORE_CELL;
        store.mode = true;
        store.k.cell = cell_cache_for(compiler, place);
    } else if (place->whereabouts != SX_BY_NAME) {
        sx_guard_instruction(compiler, SX_OP_SET_IN_SCOPE);
        sx_assume(compiler, path_to(place));
        bool binds = place->name->flags & SX_SYMBOL_DYNAMIC && !place->is_defined;
        store.op = place->whereabouts == SX_IN_OUTER ? SX_OP_STORE_OUTER : binds ? SX_OP_BIND : SX_OP_STORE;
        store.b = place->at;
        store.hops = (uint8_t)place->hops;
    }
    sx_emit_named(compiler, place->name, store);
    compiler->temporaries = before;
}

void sx_note_defined(sx_compiler *compiler, const sx_place *place)
{
    if (place->whereabouts == SX_IN_REGISTER && place->block == compiler->block && !place->is_defined)
        compiler->block->defined = (uint32_t)place->index + (place->name->flags & SX_SYMBOL_DYNAMIC ? 2 : 1);
}
