/* The parser's state: its place in the tokens, its depth, and the parts of the tree that are not finished. */
#include "syntax/grammar.h"

enum { FIRST_CAPACITY = 8 };

void sx_advance(sx_parser *parser)
{
    parser->previous_end = parser->lexer.at;
    parser->gap.before = sx_peek(parser);
    parser->gap.position = parser->lexer.position;
    parser->gap.after = sx_lexer_next(&parser->lexer);
    if (sx_token_position(parser).line != parser->gap.position.line)
        parser->line_break = parser->gap;
    if (sx_peek(parser) == SX_TOKEN_ERROR)
        sx_fail_in_lexer(parser);
}

bool sx_accept(sx_parser *parser, sx_token_kind kind)
{
    if (sx_peek(parser) != kind)
        return false;
    sx_advance(parser);
    return true;
}

int sx_descend(sx_parser *parser)
{
    int outer = parser->nesting.depth;
    if (parser->level_start != parser->lexer.token.start && ++parser->nesting.depth > SX_MAX_NESTING)
        sx_parse_fail(parser, sx_token_position(parser), NULL,
                      "Nesting is deeper than the limit of %d levels", SX_MAX_NESTING);
    parser->level_start = parser->lexer.token.start;
    return outer;
}

sx_nesting sx_open_bracket(sx_parser *parser)
{
    sx_nesting outer = parser->nesting;
    sx_descend(parser);
    parser->nesting.bracket = sx_peek(parser);
    parser->nesting.position = sx_token_position(parser);
    sx_advance(parser);
    return outer;
}

void sx_close_bracket(sx_parser *parser, sx_token_kind closer, sx_nesting outer)
{
    if (sx_peek(parser) != closer)
        sx_fail_unexpected(parser);
    parser->nesting = outer;
    sx_advance(parser);
}

static void *copy_items(sx_heap *heap, const void *items, size_t count, size_t capacity, size_t item_size)
{
    void *copy = sx_alloc_items(heap, capacity, item_size);
    return count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

/* Returns a larger copy of a full stack. */
static void *grow_stack(sx_heap *heap, const void *items, size_t *capacity, size_t item_size)
{
    size_t count = *capacity;
    *capacity = count > 0 ? count * 2 : FIRST_CAPACITY;
    return copy_items(heap, items, count, *capacity, item_size);
}

sx_node *sx_node_new(sx_parser *parser, sx_node_kind kind, sx_position position)
{
    sx_node *node = sx_alloc(parser->heap, sizeof *node);
    node->kind = kind;
    node->position = position;
    return node;
}

void sx_push_node(sx_parser *parser, sx_node *node)
{
    if (parser->node_count == parser->node_capacity)
        parser->nodes = grow_stack(parser->heap, parser->nodes, &parser->node_capacity, sizeof(sx_node *));
    parser->nodes[parser->node_count++] = node;
}

sx_nodes sx_pop_nodes(sx_parser *parser, size_t first)
{
    size_t count = parser->node_count - first;
    if (count == 0)
        return (sx_nodes){NULL, 0};
    parser->node_count = first;
    return (sx_nodes){copy_items(parser->heap, parser->nodes + first, count, count, sizeof(sx_node *)),
                      count};
}

sx_nodes sx_one_node(sx_parser *parser, sx_node *node)
{
    sx_node **items = sx_alloc(parser->heap, sizeof(sx_node *));
    items[0] = node;
    return (sx_nodes){items, 1};
}

size_t sx_push_step(sx_parser *parser, sx_text name, sx_position position)
{
    if (parser->step_count == parser->step_capacity)
        parser->steps = grow_stack(parser->heap, parser->steps, &parser->step_capacity, sizeof(sx_step));
    parser->steps[parser->step_count] = (sx_step){.kind = SX_STEP_SEND, .position = position, .name = name};
    return parser->step_count++;
}

size_t sx_take_step(sx_parser *parser, bool is_held)
{
    size_t step = sx_push_step(parser, parser->lexer.token.value.as.text, sx_token_position(parser));
    parser->steps[step].is_held = is_held;
    sx_advance(parser);
    return step;
}

void sx_set_arguments(sx_parser *parser, size_t step, sx_nodes arguments)
{
    parser->steps[step].arguments = arguments;
    parser->steps[step].has_list = true;
    parser->steps[step].is_held = false;
}

sx_node *sx_chain_finish(sx_parser *parser, const sx_chain *chain)
{
    size_t count = parser->step_count - chain->first_step;
    if (count == 0)
        return chain->head;
    sx_node *node = sx_node_new(parser, SX_NODE_CHAIN, chain->position);
    node->as.chain.head = chain->head;
    node->as.chain.steps =
        copy_items(parser->heap, parser->steps + chain->first_step, count, count, sizeof(sx_step));
    node->as.chain.count = count;
    parser->step_count = chain->first_step;
    return node;
}

static sx_block *parse_program(sx_parser *parser)
{
    if (setjmp(parser->failed))
        return NULL;
    sx_advance(parser);
    sx_block *program = sx_parse_block(parser, (sx_position){1, 1});
    if (sx_peek(parser) != SX_TOKEN_END)
        sx_fail_unexpected(parser);
    return program;
}

sx_block *sx_parse(sx_heap *heap, const sx_source *source, sx_operator_table operators,
                   sx_syntax_error *error)
{
    sx_parser parser = {.heap = heap, .source = source, .operators = operators, .error = error};
    sx_lexer_start(&parser.lexer, heap, source->text);
    return parse_program(&parser);
}
