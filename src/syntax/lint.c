/* A first walk learns what the file does that could make a suspect line right, and a second one warns. */
#include "syntax/lint.h"

#include "base/table.h"

typedef struct linter {
    sx_heap *heap;
    sx_warnings warnings;
    bool redefines_if;
    bool redefines_while;
    bool sends_else_later;  /* somewhere a conditional is finished apart from its `if` */
    sx_table method_makers; /* the hashes of the names of methods that return a method */
} linter;

typedef enum { AS_DROPPED_STATEMENT, AS_LAST_STATEMENT, AS_VALUE } usage;

/* Called for each step, in the order of the source. */
typedef void step_visitor(linter *lint, const sx_node *chain, size_t index, usage use);

static void walk(linter *lint, const sx_node *node, usage use, step_visitor *visit);

static void walk_block(linter *lint, const sx_block *block, usage last, step_visitor *visit)
{
    sx_nodes statements = block->statements;
    for (size_t i = 0; i < statements.count; i++)
        walk(lint, statements.items[i], i + 1 < statements.count ? AS_DROPPED_STATEMENT : last, visit);
}

static void walk_values(linter *lint, sx_nodes values, step_visitor *visit)
{
    for (size_t i = 0; i < values.count; i++)
        walk(lint, values.items[i], AS_VALUE, visit);
}

static void walk(linter *lint, const sx_node *node, usage use, step_visitor *visit)
{
    if (node->kind == SX_NODE_METHOD) {
        walk_block(lint, node->as.block, AS_LAST_STATEMENT, visit);
    } else if (node->kind == SX_NODE_LIST || node->kind == SX_NODE_DICT) {
        walk_values(lint, node->as.items, visit);
    } else if (node->kind == SX_NODE_CHAIN) {
        if (node->as.chain.head)
            walk(lint, node->as.chain.head, AS_VALUE, visit);
        for (size_t i = 0; i < node->as.chain.count; i++) {
            visit(lint, node, i, use);
            walk_values(lint, node->as.chain.steps[i].arguments, visit);
        }
    }
}

static bool sends(const sx_node *chain, size_t index, const char *name)
{
    if (index >= chain->as.chain.count)
        return false;
    const sx_step *step = &chain->as.chain.steps[index];
    return step->kind == SX_STEP_SEND && sx_text_is(step->name, name);
}

/* Whether the step's receiver is the scope or `global`. */
static bool goes_to_scope(const sx_node *chain, size_t index)
{
    return !chain->as.chain.head && (index == 0 || (index == 1 && sends(chain, 0, "global")));
}

static bool continues_conditional(const sx_node *chain, size_t index)
{
    return sends(chain, index, "then") || sends(chain, index, "and") || sends(chain, index, "or");
}

static const sx_step *last_step(const sx_node *chain)
{
    return &chain->as.chain.steps[chain->as.chain.count - 1];
}

static uint64_t key_of(sx_text name)
{
    return sx_hash_bytes(0, name.bytes, name.length) | 1;
}

static bool is_method_or_held(const sx_node *node)
{
    return node->kind == SX_NODE_METHOD || (node->kind == SX_NODE_CHAIN && last_step(node)->is_held);
}

static void learn_from_definition(linter *lint, const sx_step *step)
{
    if (sx_text_is(step->name, "if") || sx_text_is(step->name, "then"))
        lint->redefines_if = true;
    if (sx_text_is(step->name, "while") || sx_text_is(step->name, "while*"))
        lint->redefines_while = true;

    const sx_node *value = step->arguments.items[0];
    sx_nodes body = value->kind == SX_NODE_METHOD ? value->as.block->statements : (sx_nodes){NULL, 0};
    if (body.count > 0 && is_method_or_held(body.items[body.count - 1]))
        sx_table_put(lint->heap, &lint->method_makers, key_of(step->name), value->as.block);
}

/* A bare `else` belongs to `cond` or `case`. */
static bool is_later_else(const sx_node *chain, size_t index)
{
    if (!sends(chain, index, "else") || goes_to_scope(chain, index))
        return false;
    while (index > 0 && continues_conditional(chain, index - 1))
        index--;
    return index == 0 || !sends(chain, index - 1, "if");
}

static void learn(linter *lint, const sx_node *chain, size_t index, usage use)
{
    if (chain->as.chain.steps[index].kind != SX_STEP_SEND)
        learn_from_definition(lint, &chain->as.chain.steps[index]);
    else if (is_later_else(chain, index))
        lint->sends_else_later = true;
}

static void warn(linter *lint, const sx_step *step, const char *message)
{
    sx_warnings *warnings = &lint->warnings;
    warnings->items = sx_grow(lint->heap, warnings->items, warnings->count, sizeof(sx_warning));
    warnings->items[warnings->count++] = (sx_warning){step->position, message};
}

static void check_if(linter *lint, const sx_node *chain, size_t index, usage use)
{
    bool has_then = false;
    size_t end = index + 1;
    for (; continues_conditional(chain, end); end++)
        has_then = has_then || sends(chain, end, "then");
    if (!has_then || sends(chain, end, "else"))
        return;
    bool is_passed_on = use == AS_LAST_STATEMENT || end < chain->as.chain.count;
    if (!is_passed_on || !lint->sends_else_later)
        warn(lint, &chain->as.chain.steps[index],
             "`if ... then` does nothing without `else`; add `else { }`, or use `ifTrue`");
}

static bool is_any_of(sx_text name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (sx_text_is(name, names[i]))
            return true;
    return false;
}

/* A call with arguments may build a method, unless its name says that it is a test. */
static bool may_give_method(const linter *lint, const sx_node *node)
{
    static const char *const tests[] = {"=~", "==", "===", "<", "<=", ">", ">=", "/=", "and", "or"};
    static const char *const fetchers[] = {"call", "clone", "dup", "popBack", "popFront"};
    if (is_method_or_held(node))
        return true;
    if (node->kind != SX_NODE_CHAIN)
        return false;
    const sx_step *step = last_step(node);
    if (sx_table_get(&lint->method_makers, key_of(step->name)))
        return true;
    if (step->arguments.count == 0)
        return is_any_of(step->name, fetchers, SX_COUNT(fetchers));
    return step->name.bytes[step->name.length - 1] != '?' && !is_any_of(step->name, tests, SX_COUNT(tests));
}

static bool is_boolean_constant(const sx_node *node)
{
    return node->kind == SX_NODE_CHAIN && !node->as.chain.head && node->as.chain.count == 1 &&
           (sends(node, 0, "True") || sends(node, 0, "False"));
}

static void check_while(linter *lint, const sx_step *step)
{
    const sx_node *test = step->arguments.count > 0 ? step->arguments.items[0] : NULL;
    if (test && !is_boolean_constant(test) && !may_give_method(lint, test))
        warn(lint, step,
             "the test of this `while` is not a method, so it is evaluated only once; "
             "write `while { test. } do { ... }`");
}

static void check(linter *lint, const sx_node *chain, size_t index, usage use)
{
    if (!goes_to_scope(chain, index))
        return;
    if (sends(chain, index, "if") && use != AS_VALUE && !lint->redefines_if)
        check_if(lint, chain, index, use);
    bool is_while = sends(chain, index, "while") || sends(chain, index, "while*");
    if (is_while && sends(chain, index + 1, "do") && !lint->redefines_while)
        check_while(lint, &chain->as.chain.steps[index]);
}

sx_warnings sx_lint(sx_heap *heap, const sx_block *program)
{
    linter lint = {.heap = heap};
    walk_block(&lint, program, AS_DROPPED_STATEMENT, learn);
    walk_block(&lint, program, AS_DROPPED_STATEMENT, check);
    return lint.warnings;
}
