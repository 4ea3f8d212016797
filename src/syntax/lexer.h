/* Text to tokens. */
#ifndef SX_SYNTAX_LEXER_H
#define SX_SYNTAX_LEXER_H

#include "syntax/parser.h"

/* The parser relies on two runs: the tokens that start a literal, and those from the colon on. */
typedef enum {
    SX_TOKEN_END,
    SX_TOKEN_ERROR,
    SX_TOKEN_NAME,
    SX_TOKEN_OPERATOR,
    SX_TOKEN_CONSTANT,     /* a number, a string or a quoted symbol */
    SX_TOKEN_SIGIL,        /* ~name */
    SX_TOKEN_HOLD,         /* #' */
    SX_TOKEN_OPEN_QUOTED,  /* '[ */
    SX_TOKEN_OPEN_LIST,    /* [ */
    SX_TOKEN_OPEN_METHOD,  /* { */
    SX_TOKEN_OPEN_GROUP,   /* ( */
    SX_TOKEN_CLOSE_LIST,   /* ] */
    SX_TOKEN_CLOSE_METHOD, /* } */
    SX_TOKEN_CLOSE_GROUP,  /* ) */
    SX_TOKEN_STOP,         /* . */
    SX_TOKEN_COMMA,        /* , */
    SX_TOKEN_ARROW,        /* => */
    SX_TOKEN_COLON,        /* : */
    SX_TOKEN_DEFINE,       /* := */
    SX_TOKEN_NAME_DEFINE,  /* ::= */
    SX_TOKEN_BIND,         /* <- */
    SX_TOKEN_EQUALS,       /* = */
} sx_token_kind;

typedef struct sx_token {
    sx_token_kind kind;
    const char *start;
    /* Always has the token's position. For a constant it is the node, and for a name, an operator or a sigil
     * it is the symbol of that spelling. */
    sx_node value;
} sx_token;

enum { SX_RECENT_NAMES = 512 };

/* Points into the text, so it must lie on the C stack. */
typedef struct sx_lexer {
    sx_heap *heap;
    const char *at; /* just after the token */
    const char *end;
    sx_position position; /* of `at` */
    sx_token token;
    sx_syntax_error error;                 /* set with SX_TOKEN_ERROR */
    sx_position runaway_string;            /* the first that seems to end at the next one's opening quote */
    sx_text recent_names[SX_RECENT_NAMES]; /* by hash, so that most uses of a name share one copy */
} sx_lexer;

void sx_lexer_start(sx_lexer *lexer, sx_heap *heap, sx_text text);

/* Reads the next token into `lexer->token`, and returns its kind. Do not go on after an error. */
sx_token_kind sx_lexer_next(sx_lexer *lexer);

/* Whether the character may stand in a name, though perhaps not first. */
bool sx_is_name_character(int32_t character);

#endif
