/* The syntax tree. It is immutable once parsed and refers to no runtime, so runtimes may share it. */
#ifndef SX_SYNTAX_TREE_H
#define SX_SYNTAX_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Bytes in collected memory with a NUL after them. They may contain NULs too. */
typedef struct sx_text {
    const char *bytes;
    size_t length;
} sx_text;

static inline bool sx_text_is(sx_text text, const char *word)
{
    return text.length == strlen(word) && memcmp(text.bytes, word, text.length) == 0;
}

typedef struct sx_source {
    const char *name;
    sx_text text;    /* UTF-8 with LF line ends; `bytes` is NULL if the text is not available */
    bool is_library; /* part of the core library or of a standard module */
} sx_source;

/* Both count from 1. A column counts characters. */
typedef struct sx_position {
    uint32_t line;
    uint32_t column;
} sx_position;

typedef struct sx_node sx_node;

typedef struct sx_nodes {
    sx_node **items;
    size_t count;
} sx_nodes;

/* The statements of a method literal or of a whole file. */
typedef struct sx_block {
    sx_nodes statements;
    const sx_source *source;
    sx_position position;
    sx_text name; /* the text left of the `:=` or `::=` that it stands right of; else `bytes` is NULL */
} sx_block;

typedef enum {
    SX_STEP_SEND,        /* `name (arguments)`; `name (a) = b` sends `name=`, and `name <- b` sends `<-` */
    SX_STEP_DEFINE,      /* `name := argument` */
    SX_STEP_NAME_DEFINE, /* `name ::= argument` */
} sx_step_kind;

/* One link of a chain. Operators are steps like any other, already grouped by precedence. */
typedef struct sx_step {
    sx_step_kind kind;
    bool has_list;      /* an argument list was written, even an empty one */
    bool is_held;       /* retrieved and not called; never set with `has_list` */
    bool is_assignment; /* written with `:=`, `::=`, `=` or `<-` */
    sx_position position;
    sx_text name;
    sx_nodes arguments;
} sx_step;

typedef enum {
    SX_NODE_INTEGER,
    SX_NODE_BIG_INTEGER, /* one that does not fit 64 bits */
    SX_NODE_FLOAT,
    SX_NODE_COMPLEX,
    SX_NODE_STRING,
    SX_NODE_SYMBOL,
    SX_NODE_METHOD,
    SX_NODE_LIST,
    SX_NODE_DICT,
    SX_NODE_CHAIN,
} sx_node_kind;

/* Parentheses, quoting, holding and sigils leave no node of their own: `(a b) c` is the chain `a b c`, and
 * `~name x` is `meta sigil name (x)`. So the tree is only as deep as the source is nested. */
struct sx_node {
    sx_node_kind kind;
    sx_position position;
    union {
        int64_t integer;
        struct {
            const char *digits; /* with a leading `-` if negative, and no prefix */
            int radix;
        } big;
        struct {
            double real;
            double imaginary;
        } number;     /* a float or a complex number */
        sx_text text; /* a string, or a symbol's name with any leading `~` */
        sx_block *block;
        sx_nodes items; /* a list's items, or a dict's keys and values in turn */
        struct {
            sx_node *head; /* never a chain; NULL if the first step goes to the scope */
            sx_step *steps;
            size_t count; /* at least 1 */
        } chain;
    } as;
};

#endif
