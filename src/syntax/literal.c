/* What can start a chain: literals, sigils and parenthesised statements. */
#include "syntax/grammar.h"

static sx_node *parse_collection(sx_parser *parser, bool is_quoted);

bool sx_starts_literal(sx_token_kind kind)
{
    return kind >= SX_TOKEN_CONSTANT && kind <= SX_TOKEN_OPEN_METHOD;
}

static bool starts_primary(sx_token_kind kind)
{
    return sx_starts_literal(kind) || kind == SX_TOKEN_OPEN_GROUP;
}

static sx_node *take_constant(sx_parser *parser)
{
    sx_node *node = sx_alloc(parser->heap, sizeof *node);
    *node = parser->lexer.token.value;
    sx_advance(parser);
    return node;
}

static sx_node *parse_quoted_item(sx_parser *parser)
{
    switch (sx_peek(parser)) {
    case SX_TOKEN_NAME:
    case SX_TOKEN_OPERATOR:
    case SX_TOKEN_CONSTANT:
    case SX_TOKEN_SIGIL:
        return take_constant(parser);
    case SX_TOKEN_OPEN_LIST:
    case SX_TOKEN_OPEN_QUOTED:
        return parse_collection(parser, true);
    default:
        sx_fail_expecting(parser, "a name, number, string, symbol or list");
    }
}

static void push_item(sx_parser *parser, bool is_quoted)
{
    sx_push_node(parser, is_quoted ? parse_quoted_item(parser) : sx_parse_value(parser));
}

/* Pushes the items of a list or the keys and values of a dict, and tells which they were. */
static sx_node_kind push_items(sx_parser *parser, bool is_quoted)
{
    if (sx_peek(parser) == SX_TOKEN_CLOSE_LIST)
        return SX_NODE_LIST;
    if (sx_accept(parser, SX_TOKEN_ARROW))
        return SX_NODE_DICT;
    push_item(parser, is_quoted);
    if (sx_peek(parser) != SX_TOKEN_ARROW) {
        while (sx_accept(parser, SX_TOKEN_COMMA))
            push_item(parser, is_quoted);
        return SX_NODE_LIST;
    }
    while (sx_accept(parser, SX_TOKEN_ARROW)) {
        push_item(parser, is_quoted);
        if (!sx_accept(parser, SX_TOKEN_COMMA) || sx_accept(parser, SX_TOKEN_ARROW))
            return SX_NODE_DICT;
        push_item(parser, is_quoted);
    }
    sx_fail_expecting(parser, "`=>` after this key");
}

static SX_NOINLINE sx_node *parse_collection(sx_parser *parser, bool is_quoted)
{
    sx_node *node = sx_node_new(parser, SX_NODE_LIST, sx_token_position(parser));
    size_t first = parser->node_count;
    sx_nesting outer = sx_open_bracket(parser);
    node->kind = push_items(parser, is_quoted);
    node->as.items = sx_pop_nodes(parser, first);
    sx_close_bracket(parser, SX_TOKEN_CLOSE_LIST, outer);
    return node;
}

static SX_NOINLINE sx_node *parse_method(sx_parser *parser)
{
    sx_node *node = sx_node_new(parser, SX_NODE_METHOD, sx_token_position(parser));
    sx_nesting outer = sx_open_bracket(parser);
    node->as.block = sx_parse_block(parser, node->position);
    sx_close_bracket(parser, SX_TOKEN_CLOSE_METHOD, outer);
    return node;
}

static SX_NOINLINE void parse_held(sx_parser *parser, sx_chain *chain)
{
    while (sx_peek(parser) == SX_TOKEN_HOLD)
        sx_advance(parser);
    if (sx_peek(parser) == SX_TOKEN_NAME || sx_peek(parser) == SX_TOKEN_OPERATOR) {
        sx_take_step(parser, true);
        return;
    }
    bool was_holding = parser->is_holding;
    parser->is_holding = true;
    int outer = sx_descend(parser);
    if (sx_parse_primary(parser, chain) == SX_FORM_EMPTY)
        sx_fail_expecting(parser, "something to hold after `#'`");
    parser->nesting.depth = outer;
    parser->is_holding = was_holding;
}

void sx_parse_literal(sx_parser *parser, sx_chain *chain)
{
    switch (sx_peek(parser)) {
    case SX_TOKEN_HOLD:
        parse_held(parser, chain);
        break;
    case SX_TOKEN_OPEN_METHOD:
        chain->head = parse_method(parser);
        break;
    case SX_TOKEN_OPEN_LIST:
    case SX_TOKEN_OPEN_QUOTED:
        chain->head = parse_collection(parser, sx_peek(parser) == SX_TOKEN_OPEN_QUOTED);
        break;
    default:
        chain->head = take_constant(parser);
    }
}

/* Adds `meta sigil name` for the symbol `~name`, and returns the last of those steps. */
static size_t push_sigil_steps(sx_parser *parser, const sx_node *symbol)
{
    size_t length = symbol->as.text.length - 1;
    sx_text name = {sx_copy_text(parser->heap, symbol->as.text.bytes + 1, length), length};
    sx_push_step(parser, (sx_text){"meta", strlen("meta")}, symbol->position);
    sx_push_step(parser, (sx_text){"sigil", strlen("sigil")}, symbol->position);
    return sx_push_step(parser, name, symbol->position);
}

/* With nothing after it to work on, `~name` is a generated symbol. */
static SX_NOINLINE sx_form parse_sigil(sx_parser *parser, sx_chain *chain)
{
    sx_node *symbol = take_constant(parser);
    if (!starts_primary(sx_peek(parser))) {
        chain->head = symbol;
        return SX_FORM_ARGUMENT;
    }
    size_t step = push_sigil_steps(parser, symbol);
    int outer = sx_descend(parser);
    sx_chain argument = sx_chain_start(parser);
    sx_parse_primary(parser, &argument);
    sx_set_arguments(parser, step, sx_one_node(parser, sx_chain_finish(parser, &argument)));
    parser->nesting.depth = outer;
    return SX_FORM_OTHER;
}

static SX_NOINLINE void parse_group(sx_parser *parser, sx_chain *chain)
{
    sx_nesting outer = sx_open_bracket(parser);
    sx_parse_statement(parser, chain);
    sx_close_bracket(parser, SX_TOKEN_CLOSE_GROUP, outer);
}

sx_form sx_parse_primary(sx_parser *parser, sx_chain *chain)
{
    if (!starts_primary(sx_peek(parser)))
        return SX_FORM_EMPTY;
    if (sx_peek(parser) == SX_TOKEN_SIGIL)
        return parse_sigil(parser, chain);
    if (sx_peek(parser) == SX_TOKEN_OPEN_GROUP)
        parse_group(parser, chain);
    else
        sx_parse_literal(parser, chain);
    return SX_FORM_ARGUMENT;
}
