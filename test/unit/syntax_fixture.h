/* What the tests of src/syntax share. */
#ifndef SX_UNIT_SYNTAX_FIXTURE_H
#define SX_UNIT_SYNTAX_FIXTURE_H

#include "syntax/parser.h"
#include "unit/fixture.h"

/* Initialises an sx_text that may hold NULs. */
#define BYTES(literal)               \
    {                                \
        literal, sizeof(literal) - 1 \
    }

typedef struct test_example {
    const char *text;
    const char *expected;
} test_example;

/* Parses with the standard operators. Returns NULL after filling in `error`. */
sx_block *test_try_parse(const char *text, sx_syntax_error *error);

/* The same, but fails the test on an error. */
sx_block *test_parse(const char *text);

/* A tree as text that shows its shape. Every argument list is in parentheses, `#` marks a held step, and `!`
 * an assigning send. */
const char *test_tree_text(const sx_block *program);

/* The statement `open open ... middle ... close close.`, with `count` of each. */
const char *test_repeat(const char *open, const char *middle, const char *close, size_t count);

/* Each way to go one level deeper, as the `open` and `close` of test_repeat(). */
enum { TEST_NESTING_COUNT = 13 };
extern const char *const test_nestings[TEST_NESTING_COUNT][2];

#endif
