#include "compile/expression.h"

#include "compile/forms.h"
#include "compile/literal.h"
#include "compile/pattern.h"
#include "compile/region.h"
#include "object/facts.h"
#include "object/lookup.h"

enum { MAX_NESTING = 48 };
sx_chain sx_chain_of(const sx_node *node)
{
    if (node->kind != SX_NODE_CHAIN)
        return (sx_chain){.head = node};
    return (sx_chain){
        .head = node->as.chain.head, .steps = node->as.chain.steps, .count = node->as.chain.count};
}

sx_send_cache *sx_send_cache_new(sx_compiler *compiler, sx_symbol *name)
{
    sx_send_cache *cache = sx_new(compiler->vm, sizeof *cache);
    cache->name = name;
    return cache;
}

static void emit_test(sx_compiler *compiler, sx_destination destination)
{
    sx_send_cache *caches = sx_new(compiler->vm, 2 * sizeof *caches);
    caches[0].name = SX_NAME(compiler->vm, to_bool);
    caches[1].name = destination.expected;
    sx_guard_with(compiler, destination.odd);
    sx_assume_facts(compiler, SX_FACT_TRUTH);
    sx_emit_named(compiler, destination.expected,
                  (sx_instruction){SX_OP_TEST, destination.test, .b = destination.at,
                                   .jump = destination.target, .fail = destination.odd, .k.send = caches});
}

void sx_deliver(sx_compiler *compiler, sx_destination destination)
{
    if (destination.leave)
        sx_emit(compiler, (sx_instruction){SX_OP_LEAVE, .b = destination.leave});
    if (destination.variable) {
        compiler->position = destination.position;
        sx_compile_store(compiler, destination.variable, destination.at);
    }
    if (destination.target)
        emit_test(compiler, destination);
}

static sx_symbol *name_of(sx_compiler *compiler, const sx_step *step)
{
    return sx_intern_text(compiler->vm, step->name);
}

static bool is_bare(const sx_chain *chain, size_t index)
{
    return index == 0 && !chain->head;
}

/* Fills the window's arguments. The callee, and the receiver if there is one, are there already. */
static void compile_arguments(sx_compiler *compiler, const sx_chain *chain, size_t index,
                              const sx_late_send *late)
{
    const sx_step *step = &chain->steps[index];
    sx_temporaries before = compiler->temporaries;
    compiler->temporaries.top = chain->window + SX_ARGUMENTS;
    sx_keep(compiler, chain->window + SX_CALLEE);
    if (!is_bare(chain, index))
        sx_keep(compiler, chain->value);
    for (size_t i = 0; i < step->arguments.count; i++) {
        sx_register argument = sx_reserve(compiler, 1);
        if (!late || i != late->index)
            sx_compile_expression(compiler, sx_argument(step, i), sx_into(argument));
        sx_keep(compiler, argument);
    }
    compiler->temporaries = before;
    compiler->position = step->position;
}

static void emit_call(sx_compiler *compiler, const sx_chain *chain, size_t index, sx_register to)
{
    const sx_step *step = &chain->steps[index];
    sx_instruction call = {SX_OP_CALL, .a = to, .b = (sx_register)step->arguments.count, .c = chain->window};
    if (is_bare(chain, index)) {
        call.op = SX_OP_CALL_BARE;
        call.k.integer = step->name.bytes[0] == '$';
    }
    sx_emit(compiler, call);
}

/* Emits the one instruction that retrieves the step's slot, and calls it too if there is no list. */
static void emit_retrieval(sx_compiler *compiler, const sx_chain *chain, size_t index,
                           sx_instruction retrieval)
{
    const sx_step *step = &chain->steps[index];
    sx_symbol *name = name_of(compiler, step);
    retrieval.c = chain->window;
    retrieval.k.send = sx_send_cache_new(compiler, name);
    retrieval.mode = step->is_held || step->has_list ? SX_READ_HOLDS : SX_READ_CALLS;
    sx_temporaries before = compiler->temporaries;
    if (step->has_list) {
        retrieval.a = chain->window + SX_CALLEE;
        sx_keep(compiler, chain->value);
    }
    if (retrieval.op == SX_OP_OPERATOR) {
        sx_guard_instruction(compiler, SX_OP_LOOKUP);
        sx_assume_facts(compiler, sx_operator_facts(step));
    }
    compiler->position = step->position;
    sx_emit_named(compiler, name, retrieval);
    compiler->temporaries = before;
}

/* The operator was looked up before its operand ran; a number's is then known to be the original. */
static SX_NOINLINE void finish_operator(sx_compiler *compiler, const sx_chain *chain, size_t index,
                                        sx_register to)
{
    const sx_step *step = &chain->steps[index];
    sx_instruction call = sx_operator_call(compiler, step);
    call.a = to;
    call.c = chain->window;
    if (compiler->is_cold) {
        sx_emit(compiler, call);
        return;
    }
    sx_label done = sx_label_new(compiler);
    sx_label general = sx_guard_detour(compiler);
    sx_emit_operator(
        compiler, step,
        (sx_instruction){.a = to, .b = chain->value, .d = chain->window + SX_ARGUMENTS, .fail = general});
    sx_label_place(compiler, done);
    sx_begin_cold(compiler, general);
    sx_emit(compiler, call);
    sx_end_cold(compiler, done);
}

static sx_opcode retrieval_for(const sx_compiler *compiler, const sx_step *step)
{
    if (!step->has_list)
        return SX_OP_SLOT;
    unsigned facts = compiler->may_speculate ? sx_operator_facts(step) : 0;
    return facts && compiler->vm->witnesses && sx_facts_hold(compiler->vm, facts) ? SX_OP_OPERATOR
                                                                                  : SX_OP_LOOKUP;
}

static void finish_send(sx_compiler *compiler, const sx_chain *chain, size_t index, sx_register to)
{
    sx_opcode retrieval = retrieval_for(compiler, &chain->steps[index]);
    if (retrieval == SX_OP_SLOT)
        return;
    compile_arguments(compiler, chain, index, NULL);
    if (retrieval == SX_OP_OPERATOR)
        finish_operator(compiler, chain, index, to);
    else
        emit_call(compiler, chain, index, to);
}

static void compile_send(sx_compiler *compiler, const sx_chain *chain, size_t index, sx_register to)
{
    const sx_step *step = &chain->steps[index];
    compiler->position = step->position;
    if (!is_bare(chain, index)) {
        emit_retrieval(compiler, chain, index,
                       (sx_instruction){retrieval_for(compiler, step), .a = to, .b = chain->value});
        finish_send(compiler, chain, index, to);
    } else if (step->has_list) {
        sx_compile_read(compiler, name_of(compiler, step), SX_READ_HOLDS, chain->window + SX_CALLEE,
                        chain->window);
        compile_arguments(compiler, chain, index, NULL);
        emit_call(compiler, chain, index, to);
    } else {
        sx_compile_read(compiler, name_of(compiler, step), step->is_held ? SX_READ_HOLDS : SX_READ_CALLS, to,
                        chain->window);
    }
}

/* `variable name (...)` takes its receiver from the variable's own register, unless that needs a call. */
static bool compile_send_to_variable(sx_compiler *compiler, const sx_chain *chain, sx_register to)
{
    const sx_step *first = &chain->steps[0];
    if (first->kind != SX_STEP_SEND || first->has_list || first->is_held ||
        chain->steps[1].kind != SX_STEP_SEND)
        return false;
    sx_place place = sx_resolve(compiler, name_of(compiler, first), 0);
    if (place.whereabouts != SX_IN_REGISTER || sx_likely_method(compiler, &place))
        return false;

    sx_label retrieved = sx_label_new(compiler);
    sx_label general = sx_guard_detour(compiler);
    sx_assume_place(compiler, &place);
    sx_opcode retrieval = retrieval_for(compiler, &chain->steps[1]);
    emit_retrieval(compiler, chain, 1, (sx_instruction){retrieval, .a = to, .b = place.at, .fail = general});
    sx_label_place(compiler, retrieved);

    sx_begin_cold(compiler, general);
    compile_send(compiler, chain, 0, chain->value);
    emit_retrieval(compiler, chain, 1, (sx_instruction){retrieval, .a = to, .b = chain->value});
    sx_end_cold(compiler, retrieved);
    finish_send(compiler, chain, 1, to);
    return true;
}

static void compile_node(sx_compiler *compiler, const sx_node *node, bool declares,
                         sx_destination destination);

void sx_compile_assignment(sx_compiler *compiler, const sx_place *place, const sx_node *node, bool declares,
                           sx_register result)
{
    sx_temporaries before = compiler->temporaries;
    sx_position position = compiler->position;
    sx_register value = result == SX_DISCARD ? sx_reserve(compiler, 1) : result;
    bool is_direct = result == SX_DISCARD && place->whereabouts == SX_IN_REGISTER &&
                     !(place->name->flags & SX_SYMBOL_DYNAMIC);
    compile_node(compiler, node, declares,
                 (sx_destination){.at = value, .variable = is_direct ? place : NULL, .position = position});
    compiler->position = position;
    if (!is_direct)
        sx_compile_store(compiler, place, value);
    sx_note_defined(compiler, place);
    compiler->temporaries = before;
}

/* Sends `::` to the value that has just been assigned. */
static void compile_naming(sx_compiler *compiler, const sx_chain *chain, const sx_step *step, sx_register to)
{
    sx_symbol *name_as = SX_NAME(compiler->vm, name_as);
    sx_temporaries before = compiler->temporaries;
    sx_keep(compiler, chain->value);
    sx_emit_named(compiler, name_as,
                  (sx_instruction){SX_OP_LOOKUP, SX_READ_HOLDS, .a = chain->window + SX_CALLEE,
                                   .b = chain->value, .c = chain->window,
                                   .k.send = sx_send_cache_new(compiler, name_as)});
    sx_emit(compiler, (sx_instruction){SX_OP_LITERAL, .a = sx_reserve(compiler, 1), .b = SX_SYMBOL,
                                       .k.name = name_of(compiler, step)});
    compiler->temporaries = before;
    sx_emit(compiler, (sx_instruction){SX_OP_CALL, .a = to, .b = 1, .c = chain->window});
}

static void compile_slot_definition(sx_compiler *compiler, const sx_chain *chain, const sx_step *step,
                                    sx_register to)
{
    sx_temporaries before = compiler->temporaries;
    sx_keep(compiler, chain->value);
    sx_register value = sx_reserve(compiler, 1);
    sx_compile_expression(compiler, sx_argument(step, 0), sx_into(value));
    compiler->temporaries = before;
    compiler->position = step->position;
    sx_symbol *name = name_of(compiler, step);
    sx_emit_named(compiler, name,
                  (sx_instruction){SX_OP_SET_SLOT, .a = SX_DISCARD, .b = chain->value, .d = value,
                                   .k.send = sx_send_cache_new(compiler, name)});
    sx_emit_move(compiler, to, value);
}

/* The place that a bare `:=` writes. Only the statement that declares a variable may be the first to. */
static sx_place place_defined_by(sx_compiler *compiler, const sx_chain *chain)
{
    sx_symbol *name = name_of(compiler, &chain->steps[0]);
    sx_place place = sx_resolve_own(compiler, name, 0);
    if (!place.is_defined && !chain->statement)
        place.whereabouts = SX_BY_NAME;
    return place;
}

static void compile_step(sx_compiler *compiler, const sx_chain *chain, size_t index, sx_register to)
{
    const sx_step *step = &chain->steps[index];
    if (step->kind == SX_STEP_SEND) {
        compile_send(compiler, chain, index, to);
        return;
    }
    sx_register assigned = step->kind == SX_STEP_DEFINE ? to : chain->value;
    compiler->position = step->position;
    if (is_bare(chain, index)) {
        sx_place place = place_defined_by(compiler, chain);
        sx_compile_assignment(compiler, &place, sx_argument(step, 0),
                              chain->statement && sx_is_definition(sx_argument(step, 0)), assigned);
    } else {
        compile_slot_definition(compiler, chain, step, assigned);
    }
    if (step->kind == SX_STEP_NAME_DEFINE)
        compile_naming(compiler, chain, step, to);
}

/* Compiles the head or the first step or two, and returns the index of the next. */
static size_t compile_start(sx_compiler *compiler, const sx_chain *chain, size_t to, sx_register result)
{
    if (chain->head) {
        sx_compile_literal(compiler, chain->head, to == 0 ? result : chain->value);
        return 0;
    }
    if (to > 1 && sx_speculates(compiler) &&
        compile_send_to_variable(compiler, chain, to == 2 ? result : chain->value))
        return 2;
    compile_step(compiler, chain, 0, to == 1 ? result : chain->value);
    return 1;
}

void sx_compile_steps(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t to,
                      sx_destination destination)
{
    bool has_begun = from > 0;
    if (has_begun && from == to)
        sx_emit_move(compiler, destination.at, chain->value);
    while (!has_begun || from < to) {
        sx_region region = {chain, from, to, has_begun};
        if (sx_speculates(compiler) && sx_find_region(compiler, &region, &destination)) {
            sx_compile_region(compiler, region, region.to == to ? destination : sx_into(chain->value));
            if (region.to == to)
                return;
            from = region.to;
        } else if (!has_begun) {
            from = compile_start(compiler, chain, to, destination.at);
        } else {
            compile_step(compiler, chain, from, from + 1 == to ? destination.at : chain->value);
            from++;
        }
        has_begun = true;
    }
    sx_deliver(compiler, destination);
}

void sx_compile_general(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t to,
                        sx_register result)
{
    for (; from < to; from++)
        compile_step(compiler, chain, from, from + 1 == to ? result : chain->value);
}

sx_method *sx_library_method(sx_compiler *compiler, sx_object *holder, const sx_step *step)
{
    sx_symbol *name = name_of(compiler, step);
    if (!holder)
        return name->original;
    sx_value found = sx_lookup_from(compiler->vm, holder, name);
    return compiler->vm->witnesses && sx_is(found, SX_METHOD) ? found.as.method : NULL;
}

void sx_compile_rest(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t to, sx_late_send send)
{
    sx_temporaries before = compiler->temporaries;
    sx_symbol *name = name_of(compiler, &chain->steps[from]);
    sx_keep(compiler, send.argument);
    compiler->position = chain->steps[from].position;
    if (send.callee)
        sx_emit_object(compiler, chain->window + SX_CALLEE, sx_value_of(&send.callee->object));
    else if (is_bare(chain, from))
        sx_compile_read(compiler, name, SX_READ_HOLDS, chain->window + SX_CALLEE, chain->window);
    else
        emit_retrieval(compiler, chain, from, (sx_instruction){SX_OP_LOOKUP, .b = chain->value});
    compiler->temporaries = before;
    sx_emit_move(compiler, chain->window + SX_ARGUMENTS + (sx_register)send.index * SX_REGISTER,
                 send.argument);
    compile_arguments(compiler, chain, from, &send);
    emit_call(compiler, chain, from, sx_result_at(chain, from + 1));
    sx_compile_general(compiler, chain, from + 1, to, sx_result_at(chain, to));
}

/* An expression that waits, with all that the compiler knew where it stands. */
typedef struct sx_postponed {
    const sx_node *node;
    sx_register result;
    sx_label start;
    sx_label rejoin;
    sx_open_block *block;
    sx_temporaries temporaries;
    struct sx_postponed *next;
} sx_postponed;

static sx_open_block *copy_blocks(sx_compiler *compiler, const sx_open_block *block)
{
    sx_open_block *copy = sx_new(compiler->vm, sizeof *copy);
    *copy = *block;
    copy->outer = block->outer ? copy_blocks(compiler, block->outer) : NULL;
    return copy;
}

/* Emits a jump to where the expression will be compiled, so that nesting takes little of the C stack. */
static SX_NOINLINE void postpone(sx_compiler *compiler, const sx_node *node, sx_register result)
{
    sx_postponed *later = sx_new(compiler->vm, sizeof *later);
    *later = (sx_postponed){node,
                            result,
                            sx_label_new(compiler),
                            sx_label_new(compiler),
                            copy_blocks(compiler, compiler->block),
                            compiler->temporaries,
                            compiler->postponed};
    compiler->postponed = later;
    sx_emit_jump(compiler, later->start);
    sx_label_place(compiler, later->rejoin);
}

void sx_compile_postponed(sx_compiler *compiler)
{
    while (compiler->postponed) {
        const sx_postponed *later = compiler->postponed;
        compiler->postponed = later->next;
        compiler->block = later->block;
        compiler->temporaries = later->temporaries;
        sx_begin_cold(compiler, later->start);
        sx_compile_expression(compiler, later->node, sx_into(later->result));
        sx_end_cold(compiler, later->rejoin);
    }
}

static void compile_node(sx_compiler *compiler, const sx_node *node, bool declares,
                         sx_destination destination)
{
    if (compiler->nesting == MAX_NESTING) {
        postpone(compiler, node, destination.at);
        sx_deliver(compiler, destination);
        return;
    }
    compiler->nesting++;
    sx_temporaries before = compiler->temporaries;
    sx_chain chain = sx_chain_of(node);
    chain.statement = declares ? node : NULL;
    chain.window = sx_reserve(compiler, chain.count > 0 ? SX_ARGUMENTS / SX_REGISTER : 0);
    chain.value = chain.window + SX_SELF;
    chain.result = destination.at;
    chain.temporaries = compiler->temporaries;

    size_t done = sx_speculates(compiler) ? sx_compile_forms(compiler, &chain) : 0;
    if (done > 0 && done == chain.count)
        sx_deliver(compiler, destination);
    else
        sx_compile_steps(compiler, &chain, done, chain.count, destination);
    compiler->temporaries = before;
    compiler->nesting--;
}

void sx_compile_expression(sx_compiler *compiler, const sx_node *node, sx_destination destination)
{
    compile_node(compiler, node, false, destination);
}

void sx_compile_statement(sx_compiler *compiler, const sx_node *node, sx_destination destination)
{
    compile_node(compiler, node, true, destination);
}
