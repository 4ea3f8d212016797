/* What unit tests share. Each test runs in a process of its own, so it need free nothing. */
#ifndef SX_UNIT_FIXTURE_H
#define SX_UNIT_FIXTURE_H

#include "builtin/boot.h"
#include "builtin/script.h"
#include "unit/suites.h"

/* Ends a file of tests, listing them. */
#define TEST_SUITE(name, ...)                                 \
    Suite *name##_suite(void)                                 \
    {                                                         \
        const TTest *tests[] = {__VA_ARGS__};                 \
        return test_suite_new(#name, tests, SX_COUNT(tests)); \
    }

Suite *test_suite_new(const char *name, const TTest *const *tests, size_t count);

/* A sweep of many trials takes one in so many: fewer where collecting is slow, unless SEXTANT_SEED is set. */
size_t test_stride(void);

/* A heap with no runtime. */
sx_heap *test_heap(void);

/* A runtime, with the scopes of a script. */
typedef struct test_runtime {
    sx_vm *vm;
    sx_script script;
} test_runtime;

test_runtime test_runtime_with(const sx_options *options);
test_runtime test_runtime_new(bool is_plain);

/* A runtime alone, for calling its C functions. */
sx_vm *test_vm(void);

sx_outcome test_run(const test_runtime *runtime, const char *text);

/* The value of the last statement. Fails the test unless there is one. */
sx_value test_value(const test_runtime *runtime, const char *text);

/* The `toString` of that value. */
const char *test_show(const test_runtime *runtime, const char *text);

/* Each runs `text` in two new runtimes, one of them plain. The first expects a value with this `toString`,
 * and the second an uncaught throw whose report holds this text. */
void test_gives(const char *text, const char *expected);
void test_throws(const char *text, const char *expected);

#endif
