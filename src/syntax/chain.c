/* Chains of names, their arguments, and lists of expressions. */
#include "syntax/grammar.h"

sx_form sx_parse_expression(sx_parser *parser, sx_chain *chain)
{
    sx_form form = sx_parse_chain(parser, chain);
    if (sx_peek(parser) == SX_TOKEN_OPERATOR)
        return sx_parse_operations(parser);
    if (form == SX_FORM_EMPTY)
        sx_fail_expecting(parser, "an expression");
    return form;
}

sx_node *sx_parse_value(sx_parser *parser)
{
    sx_chain chain = sx_chain_start(parser);
    sx_parse_expression(parser, &chain);
    return sx_chain_finish(parser, &chain);
}

sx_nodes sx_parse_list(sx_parser *parser, sx_node *first)
{
    if (sx_peek(parser) != SX_TOKEN_COMMA)
        return sx_one_node(parser, first);
    size_t start = parser->node_count;
    sx_push_node(parser, first);
    while (sx_accept(parser, SX_TOKEN_COMMA))
        sx_push_node(parser, sx_parse_value(parser));
    return sx_pop_nodes(parser, start);
}

/* Reads the `: b` of `f (a g: b)`. */
static void parse_inner_colon_call(sx_parser *parser)
{
    sx_advance(parser);
    int outer = sx_descend(parser);
    sx_nodes argument = sx_one_node(parser, sx_parse_value(parser));
    sx_set_arguments(parser, parser->step_count - 1, argument);
    parser->nesting.depth = outer;
    if (sx_peek(parser) == SX_TOKEN_COMMA)
        sx_parse_fail(parser, sx_token_position(parser), "Give the colon call parentheses of its own.",
                      "A colon call in an argument list can have only one argument");
}

static SX_NOINLINE void parse_argument_list(sx_parser *parser, size_t step)
{
    sx_nesting outer = sx_open_bracket(parser);
    sx_nodes arguments = {NULL, 0};
    if (sx_peek(parser) != SX_TOKEN_CLOSE_GROUP) {
        sx_chain first = sx_chain_start(parser);
        if (sx_parse_expression(parser, &first) == SX_FORM_TARGET && sx_peek(parser) == SX_TOKEN_COLON)
            parse_inner_colon_call(parser);
        arguments = sx_parse_list(parser, sx_chain_finish(parser, &first));
    }
    sx_set_arguments(parser, step, arguments);
    sx_close_bracket(parser, SX_TOKEN_CLOSE_GROUP, outer);
}

static SX_NOINLINE void parse_literal_argument(sx_parser *parser, size_t step)
{
    sx_chain argument = sx_chain_start(parser);
    sx_parse_literal(parser, &argument);
    sx_set_arguments(parser, step, sx_one_node(parser, sx_chain_finish(parser, &argument)));
}

sx_form sx_parse_names(sx_parser *parser, sx_form form)
{
    while (sx_peek(parser) == SX_TOKEN_NAME) {
        size_t step = sx_take_step(parser, parser->is_holding);
        form = SX_FORM_CALL;
        if (sx_peek(parser) == SX_TOKEN_OPEN_GROUP)
            parse_argument_list(parser, step);
        else if (sx_starts_literal(sx_peek(parser)))
            parse_literal_argument(parser, step);
        else
            form = SX_FORM_TARGET;
    }
    return form;
}

sx_form sx_parse_chain(sx_parser *parser, sx_chain *chain)
{
    return sx_parse_names(parser, sx_parse_primary(parser, chain));
}
