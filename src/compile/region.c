#include "compile/region.h"

#include "compile/literal.h"
#include "compile/pattern.h"
#include "object/facts.h"
#include "object/lookup.h"

/* A failure repeats the region, so it must not be long. */
enum { MAX_STEPS = 32, MAX_DEPTH = 8 };

typedef struct shortcut {
    const char *name;
    size_t argument_count;
    sx_opcode op;
    uint8_t mode;
    unsigned facts;
} shortcut;

enum {
    UNEQUAL = SX_ORDER_ANY & ~SX_ORDER_EQUAL,
    ORDERING_FACTS = SX_FACT_NUMERIC | SX_FACT_COMPARISON | SX_FACT_TRUTH
};

static const shortcut shortcuts[] = {
    {"+", 1, SX_OP_ADD, 0, SX_FACT_ARITHMETIC},
    {"-", 1, SX_OP_SUBTRACT, 0, SX_FACT_ARITHMETIC},
    {"*", 1, SX_OP_MULTIPLY, 0, SX_FACT_ARITHMETIC},
    {"/", 1, SX_OP_DIVIDE, 0, SX_FACT_ARITHMETIC},
    {"mod", 1, SX_OP_MOD, 0, SX_FACT_ARITHMETIC},
    {"^", 1, SX_OP_ARITHMETIC, SX_POWER, SX_FACT_ARITHMETIC},
    {"div", 1, SX_OP_ARITHMETIC, SX_FLOOR_DIVIDE, SX_FACT_ARITHMETIC},
    {"bitAnd", 1, SX_OP_ARITHMETIC, SX_BIT_AND, SX_FACT_ARITHMETIC},
    {"bitOr", 1, SX_OP_ARITHMETIC, SX_BIT_OR, SX_FACT_ARITHMETIC},
    {"bitXor", 1, SX_OP_ARITHMETIC, SX_BIT_XOR, SX_FACT_ARITHMETIC},
    {"<", 1, SX_OP_COMPARE, SX_ORDER_LESS, SX_FACT_COMPARISON},
    {">", 1, SX_OP_COMPARE, SX_ORDER_GREATER, SX_FACT_COMPARISON},
    {"<=", 1, SX_OP_COMPARE, SX_ORDER_LESS | SX_ORDER_EQUAL, SX_FACT_COMPARISON | SX_FACT_TRUTH},
    {">=", 1, SX_OP_COMPARE, SX_ORDER_GREATER | SX_ORDER_EQUAL, SX_FACT_COMPARISON | SX_FACT_TRUTH},
    {"==", 1, SX_OP_COMPARE, SX_ORDER_EQUALITY | SX_ORDER_EQUAL, SX_FACT_COMPARISON},
    {"/=", 1, SX_OP_COMPARE, SX_ORDER_EQUALITY | UNEQUAL, SX_FACT_COMPARISON | SX_FACT_TRUTH},
    {"and", 1, SX_OP_LOGIC, false, SX_FACT_TRUTH},
    {"or", 1, SX_OP_LOGIC, true, SX_FACT_TRUTH},
    {"not", 0, SX_OP_NOT, 0, SX_FACT_TRUTH},
    {"bitShift", 1, SX_OP_ARITHMETIC, SX_BIT_SHIFT, SX_FACT_ARITHMETIC | SX_FACT_NUMERIC},
    {"min", 1, SX_OP_ARITHMETIC, SX_MINIMUM, ORDERING_FACTS},
    {"max", 1, SX_OP_ARITHMETIC, SX_MAXIMUM, ORDERING_FACTS},
    {"abs", 0, SX_OP_NUMERIC, SX_ABSOLUTE, SX_FACT_NUMERIC},
    {"sqrt", 0, SX_OP_NUMERIC, SX_SQUARE_ROOT, SX_FACT_NUMERIC},
    {"floor", 0, SX_OP_NUMERIC, SX_FLOOR, SX_FACT_ARITHMETIC},
    {"===", 1, SX_OP_IDENTICAL, 0, 0},
    {"is?", 1, SX_OP_IS, 0, 0},
    {"clone", 0, SX_OP_CLONE, 0, 0},
    {"get", 1, SX_OP_GET, false, SX_FACT_DICT_ACCESS},
    {"has?", 1, SX_OP_GET, true, SX_FACT_DICT_ACCESS},
    {"get=", 2, SX_OP_PUT, 0, SX_FACT_DICT_ACCESS},
    {"empty?", 0, SX_OP_IS_EMPTY, 0, SX_FACT_SIZES},
    {"size", 0, SX_OP_SIZE, 0, SX_FACT_SIZES},
    {"nth", 1, SX_OP_NTH, 0, SX_FACT_ARRAY_ACCESS},
    {"nth=", 2, SX_OP_SET_NTH, 0, SX_FACT_ARRAY_ACCESS},
    {"pushBack", 1, SX_OP_PUSH_BACK, 0, SX_FACT_ARRAY_ACCESS},
};

static const shortcut *shortcut_for(const sx_step *step)
{
    for (size_t i = 0; i < SX_COUNT(shortcuts); i++)
        if (step->name.bytes[0] == shortcuts[i].name[0] &&
            sx_is_send(step, shortcuts[i].name, shortcuts[i].argument_count))
            return &shortcuts[i];
    return NULL;
}

unsigned sx_operator_facts(const sx_step *step)
{
    const shortcut *found = shortcut_for(step);
    bool is_operator =
        found && found->argument_count == 1 && found->facts & (SX_FACT_ARITHMETIC | SX_FACT_COMPARISON);
    return is_operator ? found->facts : 0;
}

bool sx_is_comparison(const sx_step *step)
{
    const shortcut *found = shortcut_for(step);
    return found && found->op == SX_OP_COMPARE;
}

/* ---- Finding ---- */

static bool is_read(const sx_step *step)
{
    return step->kind == SX_STEP_SEND && !step->has_list && !step->is_held;
}

static bool has_effect(const sx_step *step)
{
    const shortcut *found = shortcut_for(step);
    return step->kind == SX_STEP_DEFINE ||
           (found && (found->argument_count == 2 || found->op == SX_OP_PUSH_BACK));
}

/* Resolves the `parent`s and the name that a bare chain starts with; returns how many steps that is, or 0. */
static size_t find_variable(sx_compiler *compiler, const sx_chain *chain, size_t limit, sx_place *place)
{
    size_t climb = 0;
    while (climb + 1 < limit && climb < MAX_STEPS && sx_is_send(&chain->steps[climb], "parent", 0))
        climb++;
    if (!is_read(&chain->steps[climb]))
        return 0;
    *place =
        sx_resolve_read(compiler, sx_intern_text(compiler->vm, chain->steps[climb].name), (uint32_t)climb);
    return place->whereabouts != SX_BY_NAME && !sx_likely_method(compiler, place) ? climb + 1 : 0;
}

static bool is_pure(sx_compiler *compiler, const sx_node *node, int depth);

/* `- x`, which the library takes as `0 - x`. */
static bool is_negation(sx_compiler *compiler, const sx_step *step, int depth)
{
    return sx_is_send(step, "-", 1) &&
           sx_means_original(compiler, sx_intern_text(compiler->vm, step->name), 0) &&
           is_pure(compiler, sx_argument(step, 0), depth + 1);
}

static bool qualifies(sx_compiler *compiler, const sx_step *step, int depth)
{
    const shortcut *found = shortcut_for(step);
    if (!found && is_read(step)) {
        const sx_symbol *name = sx_intern_text(compiler->vm, step->name);
        return !(name->flags & SX_SYMBOL_NAMES_METHOD) && name != SX_NAME(compiler->vm, parent);
    }
    if (found ? !sx_facts_hold(compiler->vm, found->facts) : step->kind != SX_STEP_DEFINE)
        return false;
    for (size_t i = 0; i < step->arguments.count; i++)
        if (!is_pure(compiler, sx_argument(step, i), depth + 1))
            return false;
    return true;
}

/* `(a / b) floor` need not make the rational. */
static bool is_floored_division(const sx_chain *chain, size_t index, size_t limit)
{
    return index + 1 < limit && sx_is_send(&chain->steps[index], "/", 1) &&
           sx_is_send(&chain->steps[index + 1], "floor", 0);
}

static bool extend(sx_compiler *compiler, sx_region *region, int depth)
{
    const sx_chain *chain = region->chain;
    size_t end = region->from;
    sx_place place;
    if (!region->has_receiver && chain->head && !sx_is_constant(compiler, chain->head))
        return false;
    if (!region->has_receiver && !chain->head && !is_negation(compiler, chain->steps, depth) &&
        (end = find_variable(compiler, chain, region->to, &place)) == 0)
        return false;

    while (end < region->to && end < region->from + MAX_STEPS &&
           qualifies(compiler, &chain->steps[end], depth)) {
        bool is_last = has_effect(&chain->steps[end]);
        if (is_last && depth > 0)
            break;
        end += is_floored_division(chain, end, region->to) ? 2 : 1;
        if (is_last)
            break;
    }
    region->to = end;
    return true;
}

static bool is_pure(sx_compiler *compiler, const sx_node *node, int depth)
{
    sx_chain chain = sx_chain_of(node);
    sx_region region = {&chain, 0, chain.count, false};
    return depth <= MAX_DEPTH && extend(compiler, &region, depth) && region.to == chain.count;
}

bool sx_is_pure(sx_compiler *compiler, const sx_node *node)
{
    return is_pure(compiler, node, 1);
}

bool sx_find_region(sx_compiler *compiler, sx_region *region, const sx_destination *destination)
{
    size_t limit = region->to;
    if (!extend(compiler, region, 0))
        return false;
    bool has_constant = !region->has_receiver && (region->chain->head || region->chain->steps->has_list);
    size_t length = region->to - region->from + has_constant;
    if (length != 1)
        return length > 1;
    /* One read does as well without, unless it can go straight to a variable. */
    bool is_stored = region->to == limit && destination->variable;
    return is_stored || (region->has_receiver && (shortcut_for(&region->chain->steps[region->from]) ||
                                                  has_effect(&region->chain->steps[region->from])));
}

/* ---- Emitting ---- */

typedef struct emission {
    sx_compiler *compiler;
    sx_label fail;
} emission;

static sx_register emit_run(emission *out, sx_region region, sx_register to);

/* Returns the register that holds the value. It may be a variable's own, which could hold anything. */
static sx_register emit_operand(emission *out, const sx_node *node)
{
    sx_chain chain = sx_chain_of(node);
    return emit_run(out, (sx_region){&chain, 0, chain.count, false}, 0);
}

void sx_emit_operator(sx_compiler *compiler, const sx_step *step, sx_instruction operands)
{
    const shortcut *found = shortcut_for(step);
    operands.op = (uint8_t)found->op;
    operands.mode = found->mode;
    operands.k.name = sx_intern_text(compiler->vm, step->name);
    if (found->facts)
        sx_assume_facts(compiler, found->facts);
    else
        operands.k.send = sx_send_cache_new(compiler, operands.k.name);
    compiler->position = step->position;
    sx_emit(compiler, operands);
}

sx_instruction sx_operator_call(sx_compiler *compiler, const sx_step *step)
{
    sx_vm *vm = compiler->vm;
    const shortcut *found = shortcut_for(step);
    sx_value original = sx_lookup_from(vm, vm->stand_ins[SX_INT], sx_intern_text(vm, step->name));
    return (sx_instruction){SX_OP_CALL_OPERATOR, found->mode, (uint8_t)found->op, .b = 1,
                            .k.method = original.as.method};
}

static bool is_integer(const sx_node *node)
{
    return node->kind == SX_NODE_INTEGER && node->as.integer != INT64_MIN;
}

/* The instruction for this operator with its operand built in, or one whose op is NOP. */
static sx_instruction with_integer(const shortcut *operator, const sx_node * operand)
{
    int64_t integer = is_integer(operand) ? operand->as.integer : 0;
    if (integer != 0 && (operator->op == SX_OP_ADD || operator->op == SX_OP_SUBTRACT))
        return (sx_instruction){SX_OP_ADD_INT, .k.integer = operator->op == SX_OP_ADD ? integer : - integer };
    if (integer != 0 && operator->op == SX_OP_MULTIPLY)
        return (sx_instruction){SX_OP_MULTIPLY_INT, .k.integer = integer};
    if (integer > 0 && operator->op == SX_OP_MOD)
        return (sx_instruction){SX_OP_MOD_INT, .k.integer = integer};
    return (sx_instruction){.op = SX_OP_NOP};
}

static void emit_shortcut(emission *out, const sx_step *step, sx_register receiver, sx_register to)
{
    const shortcut *found = shortcut_for(step);
    sx_instruction instruction = {.op = SX_OP_NOP};
    if (step->arguments.count == 1)
        instruction = with_integer(found, sx_argument(step, 0));
    instruction.a = to;
    instruction.b = receiver;
    instruction.fail = out->fail;
    if (instruction.op != SX_OP_NOP) {
        sx_assume_facts(out->compiler, found->facts);
        sx_emit(out->compiler, instruction);
        return;
    }
    if (found->argument_count == 2)
        instruction.a = emit_operand(out, sx_argument(step, 0));
    if (step->arguments.count > 0)
        instruction.d = emit_operand(out, sx_argument(step, step->arguments.count - 1));
    sx_emit_operator(out->compiler, step, instruction);
    if (has_effect(step))
        sx_emit_move(out->compiler, to, instruction.d);
}

static void emit_slot_access(emission *out, const sx_step *step, sx_register receiver, sx_register to)
{
    sx_symbol *name = sx_intern_text(out->compiler->vm, step->name);
    sx_instruction access = {SX_OP_SLOT,        SX_READ_FAILS,
                             .a = to,           .b = receiver,
                             .fail = out->fail, .k.send = sx_send_cache_new(out->compiler, name)};
    if (step->kind == SX_STEP_DEFINE) {
        access.op = SX_OP_SET_SLOT;
        access.a = SX_DISCARD;
        access.d = emit_operand(out, sx_argument(step, 0));
    }
    out->compiler->position = step->position;
    sx_emit_named(out->compiler, name, access);
    if (step->kind == SX_STEP_DEFINE)
        sx_emit_move(out->compiler, to, access.d);
}

/* Emits one step, or a floored division, and returns how many that was. */
static size_t emit_step(emission *out, sx_region region, sx_register receiver, sx_register to)
{
    const sx_step *step = &region.chain->steps[region.from];
    if (is_floored_division(region.chain, region.from, region.to)) {
        sx_register divisor = emit_operand(out, sx_argument(step, 0));
        sx_assume_facts(out->compiler, SX_FACT_ARITHMETIC);
        sx_emit(out->compiler, (sx_instruction){SX_OP_ARITHMETIC, SX_FLOOR_DIVIDE, .a = to, .b = receiver,
                                                .d = divisor, .fail = out->fail});
        return 2;
    }
    if (shortcut_for(step))
        emit_shortcut(out, step, receiver, to);
    else
        emit_slot_access(out, step, receiver, to);
    return 1;
}

/* Emits the constant or the variable that the region starts with, or the zero of a negation, and moves its
 * start past that. */
static sx_register emit_start(emission *out, sx_region *region, sx_register scratch, sx_register to)
{
    if (!region->chain->head && region->chain->steps->has_list) {
        sx_assume_original(out->compiler, sx_intern_text(out->compiler->vm, region->chain->steps->name), 0);
        sx_emit(out->compiler, (sx_instruction){SX_OP_LITERAL, .a = scratch, .b = SX_INT});
        return scratch;
    }
    if (region->chain->head) {
        sx_register at = to && region->from == region->to ? to : scratch;
        sx_compile_literal(out->compiler, region->chain->head, at);
        return at;
    }
    sx_place place = {0};
    region->from = find_variable(out->compiler, region->chain, region->to, &place);
    bool is_all = to && region->from == region->to;
    sx_assume_place(out->compiler, &place);
    if (place.whereabouts == SX_IN_REGISTER && !is_all)
        return place.at;
    sx_instruction read = {.mode = SX_READ_FAILS, .a = is_all ? to : scratch, .fail = out->fail};
    sx_emit_read(out->compiler, &place, read);
    return read.a;
}

/* Only the last instruction writes `to`. For 0, any register will do. Returns the one that was used. */
static sx_register emit_run(emission *out, sx_region region, sx_register to)
{
    sx_register scratch = sx_reserve(out->compiler, 1);
    sx_register value = region.has_receiver ? region.chain->value : emit_start(out, &region, scratch, to);
    while (region.from < region.to) {
        size_t length = is_floored_division(region.chain, region.from, region.to) ? 2 : 1;
        sx_register result = to && region.from + length == region.to ? to : scratch;
        region.from += emit_step(out, region, value, result);
        value = result;
        out->compiler->temporaries.top = scratch + SX_REGISTER;
    }
    return value;
}

void sx_emit_pure(sx_compiler *compiler, const sx_node *node, sx_register to, sx_label fail)
{
    sx_temporaries before = compiler->temporaries;
    sx_register value = emit_operand(&(emission){compiler, fail}, node);
    sx_emit(compiler, (sx_instruction){SX_OP_LOCAL, SX_READ_FAILS, .a = to, .b = value, .fail = fail});
    compiler->temporaries = before;
}

static void emit_branch(emission *out, sx_region region, const sx_destination *destination)
{
    const sx_step *step = &region.chain->steps[--region.to];
    const shortcut *comparison = shortcut_for(step);
    sx_instruction branch = {SX_OP_IF_COMPARE, comparison->mode, .b = emit_run(out, region, 0),
                             .jump = destination->target, .fail = out->fail};
    if (!(destination->test & 1))
        branch.mode ^= SX_ORDER_ANY;
    if (is_integer(sx_argument(step, 0))) {
        branch.op = SX_OP_IF_COMPARE_INT;
        branch.k.integer = sx_argument(step, 0)->as.integer;
    } else if (branch.mode & SX_ORDER_EQUALITY && sx_is_fixed_symbol(sx_argument(step, 0))) {
        branch.op = SX_OP_IF_SYMBOL;
        branch.mode = (branch.mode & SX_ORDER_EQUAL) != 0;
        branch.k.name = sx_intern_text(out->compiler->vm, sx_argument(step, 0)->as.text);
    } else {
        branch.d = emit_operand(out, sx_argument(step, 0));
        branch.k.name = sx_intern_text(out->compiler->vm, step->name);
    }
    sx_assume_facts(out->compiler, comparison->facts | SX_FACT_TRUTH);
    sx_emit(out->compiler, branch);
}

/* Emits the shortcuts, and returns whether they also did all that the destination asks. */
static bool emit_shortcuts(emission *out, sx_region region, const sx_destination *destination)
{
    bool compares = region.to > region.from && sx_is_comparison(&region.chain->steps[region.to - 1]);
    /* A block that is nothing but this region cannot have been given a scope, so there is none to leave. */
    if (destination->target && compares && !(destination->leave && region.has_receiver)) {
        emit_branch(out, region, destination);
        return true;
    }
    const sx_place *variable = destination->variable;
    if (variable)
        sx_assume_place(out->compiler, variable);
    emit_run(out, region, variable ? variable->at : destination->at);
    return variable;
}

void sx_compile_region(sx_compiler *compiler, sx_region region, sx_destination destination)
{
    sx_temporaries before = compiler->temporaries;
    sx_label done = sx_label_new(compiler);
    emission out = {compiler, sx_guard_detour(compiler)};
    bool is_delivered = emit_shortcuts(&out, region, &destination);
    compiler->temporaries = before;
    sx_label_place(compiler, done);

    sx_begin_cold(compiler, out.fail);
    if (region.has_receiver)
        sx_compile_general(compiler, region.chain, region.from, region.to, destination.at);
    else
        sx_compile_steps(compiler, region.chain, 0, region.to, sx_into(destination.at));
    if (is_delivered)
        sx_deliver(compiler, destination);
    sx_end_cold(compiler, done);
    if (!is_delivered)
        sx_deliver(compiler, destination);
}
