/* The forms that run a block for each number of a Range or element of an Array.
 *
 * A turn may redefine what the rest of the loop would send: `call` to the block, or the slots of the
 * iterator. Cold code then makes that object, and sends to it from there on. */
#include "compile/forms.h"
#include "compile/literal.h"
#include "compile/pattern.h"
#include "object/facts.h"

enum {
    RANGE_ITERATOR_FACTS = SX_FACT_RANGES | SX_FACT_TRUTH,
    ARRAY_ITERATOR_FACTS = SX_FACT_ARRAY_ITERATION | SX_FACT_TRUTH,
    COUNTING_FACTS = RANGE_ITERATOR_FACTS | SX_FACT_ARITHMETIC | SX_FACT_COMPARISON | SX_FACT_METHODS,
    VISITING_FACTS = ARRAY_ITERATOR_FACTS | SX_FACT_METHODS,
    TRAVERSING_FACTS = VISITING_FACTS | SX_FACT_COLLECTIONS | SX_FACT_TRAVERSALS,
};

/* A loop under way. Both its instructions find its state from register b, and put each element in a. */
typedef struct turns {
    sx_instruction start;
    sx_label top;
} turns;

/* Takes the register for the position, which must follow the rest of the state. */
static void reserve_position(sx_compiler *compiler)
{
    sx_keep_shared(compiler, sx_reserve(compiler, 1));
}

static turns begin_turns(sx_compiler *compiler, const sx_step *step, sx_instruction start)
{
    turns loop = {start, sx_label_new(compiler)};
    loop.start.jump = sx_label_new(compiler);
    compiler->position = step->position;
    sx_emit(compiler, loop.start);
    sx_label_place(compiler, loop.top);
    return loop;
}

/* Opens the cold code from `start`, and returns a window for its sends. */
static sx_register begin_sends(sx_compiler *compiler, sx_label start)
{
    sx_begin_cold(compiler, start);
    sx_emit_leave(compiler);
    return compiler->temporaries.top;
}

/* Sends to the receiver in the window. The arguments are in registers below that; with none, there is no
 * list. */
static void emit_send(sx_compiler *compiler, sx_register window, sx_name_id id, sx_register arguments,
                      int count, sx_register to)
{
    sx_temporaries before = compiler->temporaries;
    sx_symbol *name = compiler->vm->names[id];
    sx_instruction send = {SX_OP_SLOT,  SX_READ_CALLS,
                           .a = to,     .b = window + SX_SELF,
                           .c = window, .k.send = sx_send_cache_new(compiler, name)};
    sx_reserve(compiler, SX_ARGUMENTS / SX_REGISTER + (size_t)count);
    if (count > 0) {
        send.op = SX_OP_LOOKUP;
        send.mode = SX_READ_HOLDS;
        send.a = window + SX_CALLEE;
        sx_keep(compiler, send.b);
    }
    for (int i = 0; i < count; i++)
        sx_keep(compiler, arguments + i * SX_REGISTER);
    sx_emit_named(compiler, name, send);
    compiler->temporaries = before;
    for (int i = 0; i < count; i++)
        sx_emit_move(compiler, window + SX_ARGUMENTS + i * SX_REGISTER, arguments + i * SX_REGISTER);
    if (count > 0)
        sx_emit(compiler, (sx_instruction){SX_OP_CALL, .a = to, .b = count, .c = window});
}

static void emit_iterator(sx_compiler *compiler, turns loop, sx_register window)
{
    sx_emit(compiler,
            (sx_instruction){SX_OP_ITERATOR, .a = window + SX_SELF, .b = loop.start.b, .k = loop.start.k});
}

/* The block is the step's last argument, and its own arguments are the registers reserved last. */
static void compile_turn(sx_compiler *compiler, const sx_step *step, uint16_t argument_count,
                         sx_register result)
{
    const sx_block *block = sx_argument(step, step->arguments.count - 1)->as.block;
    sx_label done = sx_label_new(compiler);
    sx_label redefined = sx_guard_detour(compiler);
    sx_assume_facts(compiler, SX_FACT_METHODS);
    sx_inline_block(
        compiler, block,
        (sx_placement){.is_repeated = true, .self_source = SX_SELF_AGAIN, .argument_count = argument_count},
        result);
    sx_label_place(compiler, done);

    sx_register window = begin_sends(compiler, redefined);
    sx_emit(compiler, (sx_instruction){SX_OP_AGAIN, .a = window + SX_SELF,
                                       .k.code = sx_code_of(compiler, block, SX_ROLE_BLOCK)});
    emit_send(compiler, window, SX_NAME_call, window - argument_count * SX_REGISTER, argument_count, result);
    sx_end_cold(compiler, done);
}

static void compile_next_by_sends(sx_compiler *compiler, turns loop, sx_label start)
{
    sx_register window = begin_sends(compiler, start);
    sx_register answer = window + SX_SELF;
    emit_iterator(compiler, loop, window);
    emit_send(compiler, window, SX_NAME_next, 0, 0, SX_DISCARD);
    emit_iterator(compiler, loop, window);
    emit_send(compiler, window, SX_NAME_is_end, 0, 0, answer);
    emit_send(compiler, window, SX_NAME_to_bool, 0, 0, answer);
    sx_emit(compiler, (sx_instruction){SX_OP_IF_TRUE, true, .b = answer, .jump = loop.start.jump});
    emit_iterator(compiler, loop, window);
    emit_send(compiler, window, SX_NAME_element, 0, 0, loop.start.a);
    sx_emit(compiler, (sx_instruction){SX_OP_LOOP, .b = compiler->block->placement->level, .jump = loop.top});
    sx_end_cold(compiler, 0);
}

static void end_turns(sx_compiler *compiler, turns loop)
{
    sx_instruction next = loop.start;
    next.op = next.op == SX_OP_RANGE_START ? SX_OP_RANGE_NEXT : SX_OP_EACH_NEXT;
    next.d = compiler->block->placement->level;
    next.fail = loop.start.jump;
    next.jump = loop.top;
    sx_label redefined = sx_guard_end_of_turn(compiler);
    sx_assume_facts(compiler, next.op == SX_OP_RANGE_NEXT ? RANGE_ITERATOR_FACTS : ARRAY_ITERATOR_FACTS);
    sx_emit(compiler, next);
    sx_label_place(compiler, loop.start.jump);
    compile_next_by_sends(compiler, loop, redefined);
}

/* ---- Counting ---- */

/* Puts the start and the finish in the two registers from `range`. Returns the detour for before then. */
static sx_label compile_bounds(sx_compiler *compiler, const sx_chain *chain, const sx_step *step,
                               sx_register range)
{
    sx_label general = sx_guard_detour(compiler);
    sx_assume_facts(compiler, COUNTING_FACTS);
    sx_register receiver = step->has_list ? range : range + SX_REGISTER;
    sx_emit(compiler, (sx_instruction){SX_OP_EXPECT_INT, .a = receiver, .b = chain->value, .fail = general});
    sx_keep(compiler, receiver);
    if (step->has_list)
        sx_compile_expression(compiler, sx_argument(step, 0), sx_into(range + SX_REGISTER));
    else
        sx_emit(compiler, (sx_instruction){SX_OP_LITERAL, .a = range, .b = SX_INT});
    sx_keep(compiler, step->has_list ? range + SX_REGISTER : range);
    return general;
}

/* From `odd`, cold code sends the steps after all, to `receiver` and with an argument that is ready. */
static void compile_late_send(sx_compiler *compiler, const sx_chain *chain, sx_label odd, size_t at,
                              size_t end, sx_register receiver, sx_late_send send)
{
    sx_label done = sx_label_new(compiler);
    sx_label_place(compiler, done);
    compiler->temporaries.live = chain->temporaries.live;
    sx_begin_cold(compiler, odd);
    sx_emit_move(compiler, chain->value, receiver);
    sx_compile_rest(compiler, chain, at, end, send);
    sx_end_cold(compiler, done);
}

size_t sx_form_count(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at)
{
    const sx_step *step = &chain->steps[at];
    bool counts =
        sx_is_send(step, "times", 0) || sx_is_send(step, "upto", 1) || sx_is_send(step, "downto", 1);
    if (!counts || at + 1 == chain->count ||
        !(sx_block_sent(step + 1, "do") || sx_block_sent(step + 1, "visit")))
        return 0;
    sx_compile_steps(compiler, chain, from, at, sx_into(chain->value));
    sx_register range = sx_reserve(compiler, 2);
    sx_label general = compile_bounds(compiler, chain, step, range);
    reserve_position(compiler);

    sx_instruction start = {SX_OP_RANGE_START, .a = sx_reserve(compiler, 1), .b = range, .fail = general,
                            .k.integer = sx_is_named(step, "downto") ? -1 : 1};
    if (step->has_list) {
        start.fail = sx_guard_detour(compiler);
        sx_assume_facts(compiler, COUNTING_FACTS);
    }
    turns loop = begin_turns(compiler, step + 1, start);
    compile_turn(compiler, step + 1, 1, SX_DISCARD);
    end_turns(compiler, loop);
    sx_register result = sx_result_at(chain, at + 2);
    if (result != SX_DISCARD)
        sx_emit(compiler, (sx_instruction){SX_OP_RANGE, .a = result, .b = range, .k = start.k});
    if (step->has_list) {
        sx_late_send send = {sx_library_method(compiler, SX_PROTO(compiler->vm, NUMBER), step),
                             .argument = range + SX_REGISTER};
        compile_late_send(compiler, chain, start.fail, at, at + 2, range, send);
    }
    return sx_end_form(compiler, chain, general, at, at + 2);
}

/* ---- Arrays. The state is the chain's value, which is the last register reserved, and the position. ---- */

typedef struct traversal {
    sx_compiler *compiler;
    const sx_chain *chain;
    size_t at;
    sx_label general;
    sx_register result;
} traversal;

static const sx_step *step_of(const traversal *form)
{
    return &form->chain->steps[form->at];
}

static turns begin_elements(const traversal *form, sx_register element, sx_label fail)
{
    return begin_turns(
        form->compiler, step_of(form),
        (sx_instruction){SX_OP_EACH_START, .a = element, .b = form->chain->value, .fail = fail});
}

static void compile_visit(const traversal *form)
{
    reserve_position(form->compiler);
    turns loop = begin_elements(form, sx_reserve(form->compiler, 1), form->general);
    compile_turn(form->compiler, step_of(form), 1, SX_DISCARD);
    end_turns(form->compiler, loop);
    sx_emit_move(form->compiler, form->result, form->chain->value);
}

static void compile_store(sx_compiler *compiler, turns loop, sx_register value)
{
    sx_label done = sx_label_new(compiler);
    sx_label redefined = sx_guard_detour(compiler);
    sx_assume_facts(compiler, ARRAY_ITERATOR_FACTS);
    sx_emit(compiler, (sx_instruction){SX_OP_EACH_STORE, .hops = (uint8_t)compiler->block->placement->level,
                                       .a = SX_DISCARD, .b = loop.start.b, .d = value});
    sx_label_place(compiler, done);

    sx_register window = begin_sends(compiler, redefined);
    emit_iterator(compiler, loop, window);
    emit_send(compiler, window, SX_NAME_set_element, value, 1, SX_DISCARD);
    sx_end_cold(compiler, done);
}

static void compile_map(const traversal *form)
{
    sx_compiler *compiler = form->compiler;
    sx_register array = form->chain->value;
    sx_emit(compiler, (sx_instruction){SX_OP_COPY_ARRAY, .a = array, .b = array, .fail = form->general});
    reserve_position(compiler);
    sx_register mapped = sx_reserve(compiler, 1);
    turns loop = begin_elements(form, sx_reserve(compiler, 1), form->general);
    compile_turn(compiler, step_of(form), 1, mapped);
    compile_store(compiler, loop, mapped);
    end_turns(compiler, loop);
    sx_emit_move(compiler, form->result, array);
}

/* An accumulator that is a method is called, on itself. */
static void compile_evaluation(sx_compiler *compiler, sx_register value)
{
    sx_label odd = sx_label_new(compiler);
    sx_label done = sx_label_new(compiler);
    sx_register window = compiler->temporaries.top;
    sx_emit(compiler, (sx_instruction){SX_OP_LOCAL, SX_READ_FAILS, .a = value, .b = value, .fail = odd});
    sx_label_place(compiler, done);
    sx_begin_cold(compiler, odd);
    sx_emit_leave(compiler);
    sx_emit_move(compiler, window + SX_CALLEE, value);
    sx_emit_move(compiler, window + SX_SELF, value);
    sx_emit(compiler, (sx_instruction){SX_OP_CALL, SX_CALL_NO_LIST, .a = value, .c = window});
    sx_end_cold(compiler, done);
}

static void compile_fold(const traversal *form)
{
    sx_compiler *compiler = form->compiler;
    sx_register array = form->chain->value;
    sx_register total = sx_reserve(compiler, 2) + SX_REGISTER;
    sx_emit(compiler, (sx_instruction){SX_OP_EXPECT_ARRAY, .b = array, .fail = form->general});
    sx_compile_expression(compiler, sx_argument(step_of(form), 0), sx_into(total));
    sx_label odd = sx_guard_detour(compiler);
    sx_assume_facts(compiler, TRAVERSING_FACTS);
    sx_emit(compiler, (sx_instruction){SX_OP_LOCAL, SX_READ_FAILS, .a = total, .b = total, .fail = odd});

    sx_keep_shared(compiler, array + SX_REGISTER);
    sx_register arguments = sx_reserve(compiler, 2);
    turns loop = begin_elements(form, arguments + SX_REGISTER, odd);
    sx_emit_move(compiler, arguments, total);
    compile_turn(compiler, step_of(form), 2, total);
    compile_evaluation(compiler, total);
    sx_keep(compiler, total);
    end_turns(compiler, loop);
    sx_emit_move(compiler, form->result, total);
    sx_late_send send = {sx_library_method(compiler, SX_PROTO(compiler->vm, ARRAY), step_of(form)),
                         .argument = total};
    compile_late_send(compiler, form->chain, odd, form->at, form->at + 1, array, send);
}

/* `all`, `any` and `detect`. */
static void compile_search(const traversal *form)
{
    sx_compiler *compiler = form->compiler;
    bool stops_on = !sx_is_named(step_of(form), "all");
    bool gives_element = sx_is_named(step_of(form), "detect");
    reserve_position(compiler);
    sx_register found = sx_reserve(compiler, 1);
    sx_destination test = {.at = sx_reserve(compiler, 1),
                           .target = sx_label_new(compiler),
                           .odd = sx_label_new(compiler),
                           .test = stops_on,
                           .leave = compiler->block->placement->level};
    sx_register argument = sx_reserve(compiler, 1);
    turns loop = begin_elements(form, argument, form->general);
    if (gives_element) {
        sx_emit_move(compiler, found, argument);
        sx_keep(compiler, found);
    }
    compile_turn(compiler, step_of(form), 1, test.at);
    if (!gives_element) {
        sx_emit_move(compiler, found, test.at);
        sx_keep(compiler, found);
    }
    sx_deliver(compiler, test);
    sx_compile_odd_test(compiler, &test);
    end_turns(compiler, loop);
    sx_emit_object(compiler, found, gives_element ? sx_nil(compiler->vm) : sx_bool(compiler->vm, !stops_on));
    sx_label_place(compiler, test.target);
    sx_emit_move(compiler, form->result, found);
}

static const struct {
    const char *name;
    size_t argument_count;
    unsigned facts;
    void (*compile)(const traversal *form);
} traversals[] = {
    {"visit", 1, VISITING_FACTS, compile_visit},  {"map", 1, TRAVERSING_FACTS, compile_map},
    {"foldl", 2, TRAVERSING_FACTS, compile_fold}, {"all", 1, TRAVERSING_FACTS, compile_search},
    {"any", 1, TRAVERSING_FACTS, compile_search}, {"detect", 1, TRAVERSING_FACTS, compile_search},
};

size_t sx_form_traversal(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at)
{
    const sx_step *step = &chain->steps[at];
    size_t count = step->arguments.count;
    if (count == 0 || sx_argument(step, count - 1)->kind != SX_NODE_METHOD)
        return 0;
    for (size_t i = 0; i < SX_COUNT(traversals); i++) {
        if (!sx_is_send(step, traversals[i].name, traversals[i].argument_count))
            continue;
        sx_compile_steps(compiler, chain, from, at, sx_into(chain->value));
        traversal form = {compiler, chain, at, sx_guard_detour(compiler), sx_result_at(chain, at + 1)};
        sx_assume_facts(compiler, traversals[i].facts);
        sx_keep(compiler, chain->value);
        traversals[i].compile(&form);
        return sx_end_form(compiler, chain, form.general, at, at + 1);
    }
    return 0;
}
