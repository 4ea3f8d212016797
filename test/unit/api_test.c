/* The runtimes, failures and values of sextant.h, used as a host would. */
#include "unit/host_fixture.h"

#include <gmp.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* ---- Runtimes and running ---- */

START_TEST(runtimes_are_independent)
{
    sx_runtime *one = sx_open(NULL);
    sx_runtime *other = sx_open(NULL);
    host_run(one, "x := 1. Number double := { self * 2. }. Kernel env \"SEXTANT_TEST\" = \"one\".");
    expect_result(one, "[x double, Kernel env \"SEXTANT_TEST\"].", "[2, \"one\"]");
    expect_result(other, "[slot? 'x, 1 slot? 'double, Kernel env \"SEXTANT_TEST\"].", "[False, False, Nil]");
    ck_assert_ptr_null(getenv("SEXTANT_TEST"));
    expect_failure(other, sx_retain(other, sx_make_nil(one)), SX_STATUS_THREW, "another runtime");
    sx_close(one);
    expect_result(other, "3.", "3");
    sx_close(other);
    sx_close(NULL);
}
END_TEST

START_TEST(closed_runtimes_are_reclaimed)
{
    for (int i = 0; i < 200; i++) {
        sx_runtime *runtime = sx_open(NULL);
        ck_assert(host_run(runtime, "kept := \"x\" repeat 1000000."));
        sx_close(runtime);
    }
    expect_result(sx_open(NULL), "Kernel GC run. Kernel GC total < 1000000.", "True");
}
END_TEST

START_TEST(the_host_keeps_its_locale_and_allocator)
{
    void *(*before)(size_t);
    void *(*after)(size_t);
    const char *locale = strdup(setlocale(LC_ALL, NULL));
    mp_get_memory_functions(&before, NULL, NULL);
    expect_result(sx_open(NULL), "(2 ^ 200 / 2 ^ 199) * 1.25.", "2.5");
    mp_get_memory_functions(&after, NULL, NULL);
    ck_assert(before == after);
    ck_assert_str_eq(setlocale(LC_ALL, NULL), locale);
    free((void *)locale);
}
END_TEST

START_TEST(files_and_modules_run)
{
    char folder[] = "/tmp/sextant-api-XXXXXX";
    char path[sizeof folder + 16];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/mine.lat", folder);
    FILE *file = fopen(path, "w");
    fputs(";;* MODULE mine\n;;* PACKAGE test\nanswer := 42.\n", file);
    fclose(file);

    sx_runtime *runtime = sx_open(&(sx_config){.module_folder = folder});
    expect_result(runtime, "[use 'mine, use 'os OS class].", "[42, 'posix]");
    expect_shown(runtime, sx_run_file(runtime, path), "42");
    expect_result(runtime, "answer.", "42");
    expect_result(runtime, "", "Nil");
    ck_assert(remove(path) == 0 && remove(folder) == 0);
    expect_failure(runtime, sx_run_file(runtime, path), SX_STATUS_THREW, "IOError");
}
END_TEST

START_TEST(failures_are_described_and_survived)
{
    sx_runtime *runtime = sx_open(&(sx_config){.max_depth = 500});
    ck_assert_int_eq(sx_last_failure(runtime)->status, SX_STATUS_OK);
    sx_ref *result = sx_run(runtime, "place", "f := {\n  err IOError clone throwWith \"lost\".\n}.\nf.");
    expect_failure(runtime, result, SX_STATUS_THREW, "IOError - lost");
    ck_assert_ptr_nonnull(strstr(sx_last_failure(runtime)->trace, "place:2:"));
    ck_assert_int_eq(sx_last_failure(runtime)->exit_status, 1);
    expect_shown(runtime, sx_get_slot(runtime, sx_last_failure(runtime)->thrown, "message"), "\"lost\"");

    expect_failure(runtime, host_run(runtime, "(1."), SX_STATUS_THREW, "ParseError");
    expect_failure(runtime, host_run(runtime, "g := { g + 1. }. g."), SX_STATUS_THREW, "500");
    expect_failure(runtime, host_run(runtime, "Kernel exit 3."), SX_STATUS_EXITED, "exit");
    ck_assert_int_eq(sx_last_failure(runtime)->exit_status, 3);
    ck_assert_ptr_null(sx_last_failure(runtime)->thrown);
    expect_failure(runtime, host_run(runtime, "Kernel kill."), SX_STATUS_EXITED, "exit");
    expect_failure(runtime, sx_make_string(runtime, "", SIZE_MAX / 2), SX_STATUS_NO_MEMORY, "MemoryError");
}
END_TEST

START_TEST(null_passes_a_failure_along)
{
    sx_runtime *runtime = sx_open(NULL);
    expect_failure(runtime, sx_retain(runtime, NULL), SX_STATUS_THREW, "NULL");
    sx_ref *items[] = {sx_make_nil(runtime), host_run(runtime, "absent.")};
    sx_ref *size = sx_invoke(runtime, sx_make_array(runtime, 2, items), "size", 0, NULL);
    expect_failure(runtime, sx_read_integer(runtime, size, &(int64_t){0}), SX_STATUS_THREW, "absent");
}
END_TEST

START_TEST(output_is_redirected)
{
    host_capture kept = {0};
    sx_runtime *runtime = host_open_with_capture(&kept);
    host_run(runtime,
             "puts \"a\". $stderr puts \"b\". use 'thread Thread spawn { puts \"c\". Nil. } join. absent.");
    ck_assert_str_eq(kept.text, "a[b]c");
    kept.refuses = true;
    expect_failure(runtime, host_run(runtime, "puts \"d\"."), SX_STATUS_THREW, "IOError");
}
END_TEST

/* ---- Values ---- */

START_TEST(slots_are_read_and_written)
{
    sx_runtime *runtime = sx_open(NULL);
    sx_ref *object =
        host_run(runtime, "o := Object clone. o f := { $1 - $2. }. o missing := { $1 asText. }. o.");
    ck_assert(sx_set_slot(runtime, object, "x", sx_make_integer(runtime, 7)));
    expect_result(runtime, "o x.", "7");
    expect_shown(runtime, sx_get_slot(runtime, object, "other"), "\"other\"");
    ck_assert_int_eq(sx_type_of(sx_get_slot(runtime, object, "f")), SX_TYPE_METHOD);
    sx_ref *arguments[] = {sx_get_slot(runtime, object, "x"), sx_make_integer(runtime, 2)};
    expect_shown(runtime, sx_invoke(runtime, object, "f", 2, arguments), "5");
    expect_shown(runtime, sx_invoke(runtime, sx_get_slot(runtime, object, "f"), "call", 2, arguments), "5");

    expect_failure(runtime, sx_get_slot(runtime, arguments[0], "absent"), SX_STATUS_THREW, "SlotError");
    expect_failure(runtime, sx_invoke(runtime, arguments[0], "absent", 0, NULL), SX_STATUS_THREW,
                   "SlotError");
    host_run(runtime, "o freeze.");
    expect_failure(runtime, sx_set_slot(runtime, object, "x", object), SX_STATUS_THREW, "ReadOnlyError");
}
END_TEST

START_TEST(values_are_made)
{
    sx_runtime *runtime = sx_open(NULL);
    sx_ref *items[] = {sx_make_symbol(runtime, "key"),      sx_make_nil(runtime),
                       sx_make_integer(runtime, INT64_MIN), sx_make_boolean(runtime, true),
                       sx_make_string(runtime, "é!", 2),    sx_make_float(runtime, 0.5)};
    expect_shown(runtime, sx_make_array(runtime, 6, items),
                 "['key, Nil, -9223372036854775808, True, \"é\", 0.5]");
    expect_shown(runtime, sx_make_dict(runtime, 4, items), "['key => Nil, -9223372036854775808 => True]");
    expect_shown(runtime, sx_make_array(runtime, 0, NULL), "[]");
    expect_failure(runtime, sx_make_dict(runtime, 3, items), SX_STATUS_THREW, "no value");
}
END_TEST

START_TEST(types_are_told)
{
    static const char *const sources[] = {"Object.",     "Nil.", "False.", "2 ^ 70.", "1 / 2.",
                                          "\"\" clone.", "'a.",  "[].",    "[=>].",   "{}."};
    sx_runtime *runtime = sx_open(NULL);
    for (size_t type = 0; type < SX_COUNT(sources); type++)
        ck_assert_int_eq(sx_type_of(host_run(runtime, sources[type])), type);
    ck_assert_int_eq(sx_type_of(NULL), SX_TYPE_OTHER);
}
END_TEST

START_TEST(numbers_and_booleans_are_read)
{
    sx_runtime *runtime = sx_open(NULL);
    bool truth = false;
    int64_t integer = 0;
    double real = 0;
    ck_assert(sx_read_boolean(runtime, host_run(runtime, "1 < 2."), &truth) && truth);
    ck_assert(sx_read_integer(runtime, host_run(runtime, "2 ^ 63 - 1."), &integer) && integer == INT64_MAX);
    ck_assert(sx_read_float(runtime, host_run(runtime, "1 / 4."), &real) && real == 0.25);
    expect_failure(runtime, sx_read_boolean(runtime, sx_make_nil(runtime), &truth), SX_STATUS_THREW,
                   "TypeError");
    expect_failure(runtime, sx_read_integer(runtime, host_run(runtime, "2 ^ 63."), &integer), SX_STATUS_THREW,
                   "fit");
    expect_failure(runtime, sx_read_integer(runtime, host_run(runtime, "1.0."), &integer), SX_STATUS_THREW,
                   "float");
    expect_failure(runtime, sx_read_float(runtime, host_run(runtime, "1+2i."), &real), SX_STATUS_THREW,
                   "complex");
}
END_TEST

START_TEST(text_is_read_and_lasts)
{
    sx_runtime *runtime = sx_open(NULL);
    size_t length = 0;
    ck_assert_mem_eq(sx_read_text(runtime, sx_make_string(runtime, "a\0b", 3), &length), "a\0b", 4);
    ck_assert_uint_eq(length, 3);
    ck_assert_str_eq(sx_read_text(runtime, host_run(runtime, "'name."), NULL), "name");
    const char *text = sx_read_text(runtime, host_run(runtime, "s := \"x\" repeat 200 ++ \"y\"."), NULL);
    host_run(runtime, "s ++ \"z\".");
    host_collect(runtime);
    ck_assert_str_eq(text + 199, "xy");
    expect_failure(runtime, sx_read_text(runtime, sx_make_nil(runtime), NULL), SX_STATUS_THREW, "TypeError");
}
END_TEST

START_TEST(items_are_read)
{
    sx_runtime *runtime = sx_open(NULL);
    sx_ref *items[4] = {0};
    size_t count = 0;
    ck_assert(sx_read_items(runtime, host_run(runtime, "[1, 2, 3]."), 0, NULL, &count) && count == 3);
    ck_assert(sx_read_items(runtime, host_run(runtime, "['a => 1, 'b => 2]."), 3, items, &count) &&
              count == 4);
    ck_assert_ptr_null(items[3]);
    expect_shown(runtime, sx_make_array(runtime, 3, items), "['a, 1, 'b]");
    ck_assert(sx_read_items(runtime, host_run(runtime, "[5, 6]."), 4, items, &count) && count == 2);
    expect_shown(runtime, sx_make_array(runtime, 2, items), "[5, 6]");
    expect_failure(runtime, sx_read_items(runtime, items[0], 0, NULL, &count), SX_STATUS_THREW, "TypeError");
}
END_TEST

static sx_ref *remember(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data)
{
    *(sx_ref **)data = sx_retain(runtime, arguments[0]);
    return sx_make_integer(runtime, (int64_t)count);
}

START_TEST(references_hold_values_from_malloc_memory)
{
    sx_runtime *runtime = sx_open(NULL);
    sx_ref **held = calloc(2, sizeof *held);
    host_define(runtime, "remember", remember, &held[0]);
    expect_result(runtime, "remember: [\"a\" ++ \"b\"], 2, 3.", "3");
    held[1] = host_run(runtime, "['c => [1]].");
    host_collect(runtime);
    expect_shown(runtime, sx_make_array(runtime, 2, held), "[[\"ab\"], ['c => [1]]]");
    sx_release(runtime, NULL);
    free((void *)held);
}
END_TEST

TEST_SUITE(api, runtimes_are_independent, closed_runtimes_are_reclaimed,
           the_host_keeps_its_locale_and_allocator, files_and_modules_run,
           failures_are_described_and_survived, null_passes_a_failure_along, output_is_redirected,
           slots_are_read_and_written, values_are_made, types_are_told, numbers_and_booleans_are_read,
           text_is_read_and_lasts, items_are_read, references_hold_values_from_malloc_memory)
