/* Text to tree. */
#ifndef SX_SYNTAX_PARSER_H
#define SX_SYNTAX_PARSER_H

#include "base/memory.h"
#include "syntax/tree.h"

enum { SX_MAX_NESTING = 1000, SX_DEFAULT_PRECEDENCE = 30, SX_MAX_PRECEDENCE = 255 };

typedef enum { SX_ASSOCIATE_LEFT, SX_ASSOCIATE_RIGHT, SX_ASSOCIATE_NONE } sx_associativity;

typedef struct sx_fixity {
    int precedence; /* outside 0 to SX_MAX_PRECEDENCE, any use of the operator is an error */
    sx_associativity associativity;
} sx_fixity;

typedef struct sx_operator {
    sx_text name;
    sx_fixity fixity;
} sx_operator;

/* An operator that is not listed has the default precedence and associates to the left. */
typedef struct sx_operator_table {
    const sx_operator *entries;
    size_t count;
} sx_operator_table;

typedef struct sx_syntax_error {
    const char *message;
    const char *hint; /* names the likely fix, or NULL */
    sx_position position;
    bool is_unfinished; /* more text could complete it */
} sx_syntax_error;

/* The table that `meta operators` starts with. */
sx_operator_table sx_standard_operators(void);

/* Returns the program, or NULL after filling in `error`. The tree keeps `source`. */
sx_block *sx_parse(sx_heap *heap, const sx_source *source, sx_operator_table operators,
                   sx_syntax_error *error);

#endif
