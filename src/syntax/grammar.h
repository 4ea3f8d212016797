/* What the files of the parser share. A function that meets an error does not return. */
#ifndef SX_SYNTAX_GRAMMAR_H
#define SX_SYNTAX_GRAMMAR_H

#include "syntax/lexer.h"

typedef struct sx_nesting {
    int depth;
    sx_token_kind bracket; /* the innermost open one, or SX_TOKEN_END */
    sx_position position;  /* of that bracket */
} sx_nesting;

/* The space between two tokens. */
typedef struct sx_gap {
    sx_token_kind before;
    sx_token_kind after;
    sx_position position; /* where it starts */
} sx_gap;

typedef struct sx_parser {
    sx_heap *heap;
    const sx_source *source;
    sx_operator_table operators;
    sx_syntax_error *error;
    jmp_buf failed;

    /* The steps and nodes of everything unfinished, innermost last. Each run is copied out when it ends. */
    sx_step *steps;
    size_t step_count;
    size_t step_capacity;
    sx_node **nodes;
    size_t node_count;
    size_t node_capacity;

    sx_nesting nesting;
    const char *level_start; /* the token at which the last level was entered */
    bool is_holding;
    sx_step target; /* an operator that turned out to be a statement's target, if it has a name */

    const char *previous_end; /* just after the token before this one */
    sx_gap gap;               /* before this token */
    sx_gap line_break;        /* before the first token of this line */
    sx_lexer lexer;
} sx_parser;

/* A chain that can still grow. Its steps are those of the parser from `first_step` on. */
typedef struct sx_chain {
    sx_node *head;
    size_t first_step;
    sx_position position;
} sx_chain;

/* What was just read, as far as it decides what may follow. */
typedef enum {
    SX_FORM_EMPTY,
    SX_FORM_ARGUMENT,  /* a lone literal or parenthesised statement */
    SX_FORM_TARGET,    /* ends in a name, which any kind of statement may take */
    SX_FORM_CALL,      /* ends in a name and its arguments, which `=` may take */
    SX_FORM_OTHER,     /* any other expression */
    SX_FORM_STATEMENT, /* an assignment or a colon call */
} sx_form;

/* parser.c: tokens, nesting, and building the tree */

static inline sx_token_kind sx_peek(const sx_parser *parser)
{
    return parser->lexer.token.kind;
}

static inline sx_position sx_token_position(const sx_parser *parser)
{
    return parser->lexer.token.value.position;
}

void sx_advance(sx_parser *parser);
bool sx_accept(sx_parser *parser, sx_token_kind kind);

/* Enters a level of nesting at this token, and returns the depth to restore. Levels entered at one token
 * count once, so each of `x := { ... }` and `a + (...)` is a single level. */
int sx_descend(sx_parser *parser);

/* Passes an opening bracket, and returns what closing it restores. */
sx_nesting sx_open_bracket(sx_parser *parser);
void sx_close_bracket(sx_parser *parser, sx_token_kind closer, sx_nesting outer);

sx_node *sx_node_new(sx_parser *parser, sx_node_kind kind, sx_position position);
void sx_push_node(sx_parser *parser, sx_node *node);
sx_nodes sx_pop_nodes(sx_parser *parser, size_t first);
sx_nodes sx_one_node(sx_parser *parser, sx_node *node);

/* Adds a send with no arguments to the innermost chain, and returns its index in `steps`. */
size_t sx_push_step(sx_parser *parser, sx_text name, sx_position position);

/* The same for this token, a name or an operator, which it passes. */
size_t sx_take_step(sx_parser *parser, bool is_held);
void sx_set_arguments(sx_parser *parser, size_t step, sx_nodes arguments);

static inline sx_chain sx_chain_start(const sx_parser *parser)
{
    return (sx_chain){NULL, parser->step_count, sx_token_position(parser)};
}

/* Ends the innermost chain. Returns NULL if it is empty. */
sx_node *sx_chain_finish(sx_parser *parser, const sx_chain *chain);

/* statement.c */

sx_block *sx_parse_block(sx_parser *parser, sx_position position);
sx_form sx_parse_statement(sx_parser *parser, sx_chain *chain);

/* operators.c */

/* Reads the operators and operands after the first chain of an expression. */
sx_form sx_parse_operations(sx_parser *parser);

/* chain.c */

sx_form sx_parse_chain(sx_parser *parser, sx_chain *chain);

/* Reads the names after a primary of the given form. */
sx_form sx_parse_names(sx_parser *parser, sx_form form);
sx_form sx_parse_expression(sx_parser *parser, sx_chain *chain);
sx_node *sx_parse_value(sx_parser *parser);

/* Reads the rest of a list of expressions after the first. */
sx_nodes sx_parse_list(sx_parser *parser, sx_node *first);

/* literal.c */

/* Reads a literal, a sigil or a parenthesised statement into an empty chain, if one starts here. */
sx_form sx_parse_primary(sx_parser *parser, sx_chain *chain);
bool sx_starts_literal(sx_token_kind kind);
void sx_parse_literal(sx_parser *parser, sx_chain *chain);

/* diagnosis.c */

_Noreturn void sx_parse_fail(sx_parser *parser, sx_position position, const char *hint, const char *format,
                             ...) SX_PRINTF(4, 5);
_Noreturn void sx_fail_in_lexer(sx_parser *parser);

/* Reports that this token is not the `expected` thing. */
_Noreturn void sx_fail_expecting(sx_parser *parser, const char *expected);

/* Reports that this token cannot follow a whole expression or statement. */
_Noreturn void sx_fail_unexpected(sx_parser *parser);

#endif
