/* Blocks, and the statements that are more than an expression. */
#include "syntax/grammar.h"

enum { LONGEST_METHOD_NAME = 80 };

static sx_node *parse_whole_statement(sx_parser *parser)
{
    sx_chain chain = sx_chain_start(parser);
    sx_parse_statement(parser, &chain);
    return sx_chain_finish(parser, &chain);
}

sx_block *sx_parse_block(sx_parser *parser, sx_position position)
{
    size_t first = parser->node_count;
    while (sx_peek(parser) != SX_TOKEN_END && sx_peek(parser) != SX_TOKEN_CLOSE_METHOD) {
        sx_push_node(parser, parse_whole_statement(parser));
        if (!sx_accept(parser, SX_TOKEN_STOP))
            sx_fail_unexpected(parser);
    }
    sx_block *block = sx_alloc(parser->heap, sizeof *block);
    block->statements = sx_pop_nodes(parser, first);
    block->source = parser->source;
    block->position = position;
    return block;
}

/* Passes the sign of an assignment, and reads what is on its right. */
static sx_node *parse_assigned(sx_parser *parser)
{
    sx_advance(parser);
    int outer = sx_descend(parser);
    sx_node *value = parse_whole_statement(parser);
    parser->nesting.depth = outer;
    return value;
}

static sx_step *last_step(sx_parser *parser)
{
    return &parser->steps[parser->step_count - 1];
}

/* Makes the last step an assignment, with `value` after any arguments that it has. */
static void assign(sx_parser *parser, sx_node *value)
{
    size_t first = parser->node_count;
    sx_nodes given = last_step(parser)->arguments;
    for (size_t i = 0; i < given.count; i++)
        sx_push_node(parser, given.items[i]);
    sx_push_node(parser, value);
    sx_set_arguments(parser, parser->step_count - 1, sx_pop_nodes(parser, first));
    last_step(parser)->is_assignment = true;
}

/* A target too long for a line of a trace gives only its last name. */
static sx_text method_name(sx_parser *parser, const char *start, const char *end)
{
    size_t length = (size_t)(end - start);
    if (length > LONGEST_METHOD_NAME || length == last_step(parser)->name.length ||
        memchr(start, '\n', length))
        return last_step(parser)->name;
    return (sx_text){sx_copy_text(parser->heap, start, length), length};
}

static SX_NOINLINE void parse_definition(sx_parser *parser, const char *start)
{
    const char *end = parser->previous_end;
    last_step(parser)->kind = sx_peek(parser) == SX_TOKEN_DEFINE ? SX_STEP_DEFINE : SX_STEP_NAME_DEFINE;
    sx_node *value = parse_assigned(parser);
    assign(parser, value);
    if (value->kind == SX_NODE_METHOD)
        value->as.block->name = method_name(parser, start, end);
}

static SX_NOINLINE void parse_setter_call(sx_parser *parser)
{
    assign(parser, parse_assigned(parser));
    sx_text *name = &last_step(parser)->name;
    char *setter = sx_copy_text(parser->heap, name->bytes, name->length + 1);
    setter[name->length] = '=';
    *name = (sx_text){setter, name->length + 1};
}

static SX_NOINLINE void parse_bind(sx_parser *parser)
{
    sx_step *step = last_step(parser);
    sx_node *symbol = sx_node_new(parser, SX_NODE_SYMBOL, step->position);
    symbol->as.text = step->name;
    step->name = parser->lexer.token.value.as.text;
    step->arguments = sx_one_node(parser, symbol);
    assign(parser, parse_assigned(parser));
}

static SX_NOINLINE void parse_colon_call(sx_parser *parser)
{
    sx_advance(parser);
    int outer = sx_descend(parser);
    sx_nodes arguments = {NULL, 0};
    if (sx_peek(parser) != SX_TOKEN_STOP && sx_peek(parser) != SX_TOKEN_CLOSE_GROUP)
        arguments = sx_parse_list(parser, sx_parse_value(parser));
    sx_set_arguments(parser, parser->step_count - 1, arguments);
    parser->nesting.depth = outer;
}

sx_form sx_parse_statement(sx_parser *parser, sx_chain *chain)
{
    const char *start = parser->lexer.token.start;
    sx_form form = sx_parse_expression(parser, chain);
    if (form != SX_FORM_TARGET && (form != SX_FORM_CALL || sx_peek(parser) != SX_TOKEN_EQUALS))
        return form;
    switch (sx_peek(parser)) {
    case SX_TOKEN_DEFINE:
    case SX_TOKEN_NAME_DEFINE:
        parse_definition(parser, start);
        break;
    case SX_TOKEN_EQUALS:
        parse_setter_call(parser);
        break;
    case SX_TOKEN_BIND:
        parse_bind(parser);
        break;
    case SX_TOKEN_COLON:
        parse_colon_call(parser);
        break;
    default:
        return form;
    }
    return SX_FORM_STATEMENT;
}
