#include "unit/fixture.h"

#include "object/text.h"

#include <gc.h>
#include <stdlib.h>

/* Long enough for a build with sanitizers on a busy machine. */
enum { SECONDS_FOR_A_TEST = 60 };

Suite *test_suite_new(const char *name, const TTest *const *tests, size_t count)
{
    TCase *group = tcase_create(name);
    tcase_set_timeout(group, SECONDS_FOR_A_TEST);
    for (size_t i = 0; i < count; i++)
        tcase_add_test(group, tests[i]);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, group);
    return suite;
}

size_t test_stride(void)
{
    return SX_COLLECTS_OFTEN && !getenv("SEXTANT_SEED") ? 7 : 1;
}

sx_heap *test_heap(void)
{
    sx_memory_start();
    sx_heap *heap = GC_MALLOC_UNCOLLECTABLE(sizeof *heap);
    ck_assert_ptr_nonnull(heap);
    return heap;
}

test_runtime test_runtime_with(const sx_options *options)
{
    test_runtime runtime = {.vm = sx_vm_new(options)};
    ck_assert_ptr_nonnull(runtime.vm);
    sx_outcome outcome = sx_script_new(runtime.vm, &(sx_launch){.name = "test"}, &runtime.script);
    ck_assert_int_eq(outcome.ending, SX_RUN_RETURNED);
    return runtime;
}

test_runtime test_runtime_new(bool is_plain)
{
    return test_runtime_with(&(sx_options){.is_plain = is_plain});
}

sx_vm *test_vm(void)
{
    return test_runtime_new(false).vm;
}

sx_outcome test_run(const test_runtime *runtime, const char *text)
{
    return sx_script_run_text(runtime->vm, &runtime->script, "test", text, strlen(text));
}

static const char *mode_of(const test_runtime *runtime)
{
    return runtime->vm->is_plain ? " (plain)" : "";
}

static sx_value value_of(const test_runtime *runtime, const char *text, sx_outcome outcome)
{
    ck_assert_msg(outcome.ending != SX_RUN_THREW, "%.300s%s threw %.600s", text, mode_of(runtime),
                  outcome.report);
    ck_assert_msg(outcome.ending == SX_RUN_RETURNED && sx_is_bound(outcome.value), "%.300s%s gave no value",
                  text, mode_of(runtime));
    return outcome.value;
}

sx_value test_value(const test_runtime *runtime, const char *text)
{
    return value_of(runtime, text, test_run(runtime, text));
}

const char *test_show(const test_runtime *runtime, const char *text)
{
    sx_vm *vm = runtime->vm;
    sx_value show = test_value(runtime, "{ #'$1 toString. }.");
    sx_value value = test_value(runtime, text);
    sx_value shown = value_of(runtime, text, sx_machine_call(vm, show, sx_nil(vm), 1, &value));
    ck_assert(sx_is(shown, SX_STRING));
    return sx_copy_text(&vm->heap, sx_string_bytes(vm, shown.as.string), shown.as.string->length);
}

void test_gives(const char *text, const char *expected)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        test_runtime runtime = test_runtime_new(is_plain);
        const char *shown = test_show(&runtime, text);
        ck_assert_msg(strcmp(shown, expected) == 0, "%.300s%s gave %.300s, not %.300s", text,
                      mode_of(&runtime), shown, expected);
        sx_vm_free(runtime.vm);
    }
}

void test_throws(const char *text, const char *expected)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        test_runtime runtime = test_runtime_new(is_plain);
        sx_outcome outcome = test_run(&runtime, text);
        const char *report = outcome.ending == SX_RUN_THREW ? outcome.report : "";
        ck_assert_msg(strstr(report, expected), "%.300s%s did not report %.300s: %.600s", text,
                      mode_of(&runtime), expected, report);
        sx_vm_free(runtime.vm);
    }
}
