/* Grouping operators by precedence. An operator becomes one more step of the chain on its left, so only a
 * right operand is a level deeper. */
#include "syntax/grammar.h"

#define OPERATOR(name, precedence, side)    \
    {                                       \
        {name, sizeof(name) - 1},           \
        {                                   \
            precedence, SX_ASSOCIATE_##side \
        }                                   \
    }

static const sx_operator standard_operators[] = {
    OPERATOR("=~", 5, NONE),  OPERATOR("==", 5, NONE),  OPERATOR("===", 5, NONE),  OPERATOR("<", 5, NONE),
    OPERATOR("<=", 5, NONE),  OPERATOR(">", 5, NONE),   OPERATOR(">=", 5, NONE),   OPERATOR("/=", 5, NONE),
    OPERATOR("++", 10, LEFT), OPERATOR("<>", 15, LEFT), OPERATOR("<|", 20, RIGHT), OPERATOR("|>", 25, LEFT),
    OPERATOR("+", 35, LEFT),  OPERATOR("-", 35, LEFT),  OPERATOR("/", 40, LEFT),   OPERATOR("*", 45, LEFT),
    OPERATOR("^", 50, RIGHT),
};

sx_operator_table sx_standard_operators(void)
{
    return (sx_operator_table){standard_operators, SX_COUNT(standard_operators)};
}

/* An operator whose right operand is being read. */
typedef struct operation {
    size_t step;
    sx_fixity fixity;
} operation;

static void parse_operation(sx_parser *parser, const operation *enclosing);

/* The fixity of the operator that is the next token. */
static sx_fixity next_fixity(sx_parser *parser)
{
    sx_text name = parser->lexer.token.value.as.text;
    for (size_t i = 0; i < parser->operators.count; i++) {
        const sx_operator *entry = &parser->operators.entries[i];
        if (entry->name.length != name.length || memcmp(entry->name.bytes, name.bytes, name.length) != 0)
            continue;
        if (entry->fixity.precedence < 0 || entry->fixity.precedence > SX_MAX_PRECEDENCE)
            sx_parse_fail(parser, sx_token_position(parser), NULL,
                          "The precedence of `%s` is not an integer from 0 to %d", name.bytes,
                          SX_MAX_PRECEDENCE);
        return entry->fixity;
    }
    return (sx_fixity){SX_DEFAULT_PRECEDENCE, SX_ASSOCIATE_LEFT};
}

static bool both_associate(sx_fixity a, sx_fixity b, sx_associativity side)
{
    return a.associativity == side && b.associativity == side;
}

/* Whether the next token is an operator that belongs in the right operand of `left`. One that cannot be
 * grouped with `left` is taken too, because only what follows it shows whether that is an error. */
static bool continues_operand(sx_parser *parser, sx_fixity left)
{
    if (sx_peek(parser) != SX_TOKEN_OPERATOR)
        return false;
    sx_fixity right = next_fixity(parser);
    if (right.precedence != left.precedence)
        return right.precedence > left.precedence;
    return !both_associate(left, right, SX_ASSOCIATE_LEFT);
}

static void check_grouping(sx_parser *parser, const operation *left, const operation *right)
{
    if (left->fixity.precedence != right->fixity.precedence ||
        both_associate(left->fixity, right->fixity, SX_ASSOCIATE_RIGHT))
        return;
    const sx_step *step = &parser->steps[right->step];
    sx_parse_fail(parser, step->position, "Add parentheses to show which comes first.",
                  "`%s` and `%s` have the same precedence and do not associate",
                  parser->steps[left->step].name.bytes, step->name.bytes);
}

/* Parentheses after an operator hold its argument list, or else the head of its operand. */
static SX_NOINLINE sx_form parse_parenthesised_operand(sx_parser *parser, size_t step, sx_chain *operand)
{
    sx_nesting outer = sx_open_bracket(parser);
    if (sx_peek(parser) == SX_TOKEN_CLOSE_GROUP)
        sx_set_arguments(parser, step, (sx_nodes){NULL, 0});
    else if (sx_parse_statement(parser, operand) != SX_FORM_STATEMENT && sx_peek(parser) == SX_TOKEN_COMMA)
        sx_set_arguments(parser, step, sx_parse_list(parser, sx_chain_finish(parser, operand)));
    sx_close_bracket(parser, SX_TOKEN_CLOSE_GROUP, outer);
    if (parser->steps[step].has_list)
        operand->head = NULL;
    return SX_FORM_ARGUMENT;
}

static sx_form parse_operand(sx_parser *parser, size_t step, sx_chain *operand)
{
    if (sx_peek(parser) != SX_TOKEN_OPEN_GROUP)
        return sx_parse_chain(parser, operand);
    return sx_parse_names(parser, parse_parenthesised_operand(parser, step, operand));
}

static void finish_operand(sx_parser *parser, size_t step, const sx_chain *operand)
{
    sx_node *argument = sx_chain_finish(parser, operand);
    if (!argument)
        return;
    if (parser->steps[step].has_list)
        sx_parse_fail(parser, operand->position, "Put parentheses around the operator and its two sides.",
                      "The argument list of `%s` cannot be the receiver of `%s`",
                      parser->steps[step].name.bytes, argument->as.chain.steps[0].name.bytes);
    sx_set_arguments(parser, step, sx_one_node(parser, argument));
}

/* Whether an operator with an operand of this form is the target of a statement, as in `a + b *: c`. */
static bool is_target(const sx_parser *parser, sx_form operand)
{
    if (operand == SX_FORM_ARGUMENT)
        return sx_peek(parser) == SX_TOKEN_EQUALS;
    return operand == SX_FORM_EMPTY && sx_peek(parser) >= SX_TOKEN_COLON;
}

/* Reads an operator and its right operand into a step of the innermost chain. A target's receiver is the
 * whole expression whatever its precedence, so its step is set aside until that has ended. */
static void parse_operation(sx_parser *parser, const operation *enclosing)
{
    operation current = {.fixity = next_fixity(parser)};
    current.step = sx_take_step(parser, false);
    int outer = sx_descend(parser);
    sx_chain operand = sx_chain_start(parser);
    bool ends_in_target = is_target(parser, parse_operand(parser, current.step, &operand));
    if (enclosing && !ends_in_target)
        check_grouping(parser, enclosing, &current);
    while (continues_operand(parser, current.fixity))
        parse_operation(parser, &current);
    finish_operand(parser, current.step, &operand);
    parser->nesting.depth = outer;
    if (ends_in_target)
        parser->target = parser->steps[--parser->step_count];
}

sx_form sx_parse_operations(sx_parser *parser)
{
    while (sx_peek(parser) == SX_TOKEN_OPERATOR)
        parse_operation(parser, NULL);
    if (!parser->target.name.bytes)
        return SX_FORM_OTHER;
    size_t step = sx_push_step(parser, parser->target.name, parser->target.position);
    parser->steps[step] = parser->target;
    parser->target.name.bytes = NULL;
    return parser->steps[step].has_list ? SX_FORM_CALL : SX_FORM_TARGET;
}
