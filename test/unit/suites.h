/* The suites of unit tests. A row NAME stands for NAME_test.c, which ends in TEST_SUITE(NAME, ...). */
#ifndef SX_UNIT_SUITES_H
#define SX_UNIT_SUITES_H

#include <check.h>

/* clang-format off */
#define TEST_SUITES(X) \
    X(base)            \
    X(api)             \
    X(api_method)      \
    X(api_thread)      \
    X(number)          \
    X(source)          \
    X(parser)          \
    X(lint)            \
    X(lexer)           \
    X(archive)         \
    X(text)            \
    X(prompt)          \
    X(object)          \
    X(sabotage)        \
    X(exhaustion)      \
    X(machine)         \
    /* one a line, above this one */
/* clang-format on */

#define TEST_AS_DECLARATION(name) Suite *name##_suite(void);
TEST_SUITES(TEST_AS_DECLARATION)

#endif
