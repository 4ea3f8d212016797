/* Each function of sextant.h, used as a host would. */
#include "sextant.h"
#include "unit/fixture.h"

#include <gmp.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct capture {
    char text[256];
    size_t length;
    bool refuses;
    atomic_bool has_written;
} capture;

/* Keeps standard error in brackets. */
static bool write_to_capture(void *data, int stream, const char *bytes, size_t length)
{
    capture *kept = data;
    kept->length += (size_t)snprintf(kept->text + kept->length, sizeof kept->text - kept->length,
                                     stream == 2 ? "[%.*s]" : "%.*s", (int)length, bytes);
    atomic_store(&kept->has_written, true);
    return !kept->refuses;
}

static sx_runtime *open_with_capture(capture *kept)
{
    return sx_open(&(sx_config){.write = write_to_capture, .write_data = kept});
}

static sx_ref *run(sx_runtime *runtime, const char *source)
{
    return sx_run(runtime, "test", source);
}

static void expect_shown(sx_runtime *runtime, const sx_ref *value, const char *expected)
{
    const char *text = sx_read_text(runtime, sx_invoke(runtime, value, "toString", 0, NULL), NULL);
    ck_assert_msg(text, "%s", sx_last_failure(runtime)->message);
    ck_assert_str_eq(text, expected);
}

static void expect_result(sx_runtime *runtime, const char *source, const char *expected)
{
    expect_shown(runtime, run(runtime, source), expected);
}

static void expect_failure(sx_runtime *runtime, bool has_succeeded, sx_status status, const char *text)
{
    const sx_failure *failure = sx_last_failure(runtime);
    ck_assert(!has_succeeded);
    ck_assert_msg(strstr(failure->message, text), "%s", failure->message);
    ck_assert_int_eq(failure->status, status);
    expect_result(runtime, "1 + 1.", "2");
}

static void define(sx_runtime *runtime, const char *name, sx_host_method *function, void *data)
{
    ck_assert(sx_set_slot(runtime, sx_top_scope(runtime), name, sx_make_method(runtime, function, data)));
}

static void collect(sx_runtime *runtime)
{
    ck_assert(run(runtime, "3 times do { 20000 times do { [$1 toString]. }. Kernel GC run. }."));
}

/* ---- Runtimes and running ---- */

START_TEST(runtimes_are_independent)
{
    sx_runtime *one = sx_open(NULL);
    sx_runtime *other = sx_open(NULL);
    run(one, "x := 1. Number double := { self * 2. }. Kernel env \"SEXTANT_TEST\" = \"one\".");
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
        ck_assert(run(runtime, "kept := \"x\" repeat 1000000."));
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

    expect_failure(runtime, run(runtime, "(1."), SX_STATUS_THREW, "ParseError");
    expect_failure(runtime, run(runtime, "g := { g + 1. }. g."), SX_STATUS_THREW, "500");
    expect_failure(runtime, run(runtime, "Kernel exit 3."), SX_STATUS_EXITED, "exit");
    ck_assert_int_eq(sx_last_failure(runtime)->exit_status, 3);
    ck_assert_ptr_null(sx_last_failure(runtime)->thrown);
    expect_failure(runtime, run(runtime, "Kernel kill."), SX_STATUS_EXITED, "exit");
    expect_failure(runtime, sx_make_string(runtime, "", SIZE_MAX / 2), SX_STATUS_NO_MEMORY, "MemoryError");
}
END_TEST

START_TEST(null_passes_a_failure_along)
{
    sx_runtime *runtime = sx_open(NULL);
    expect_failure(runtime, sx_retain(runtime, NULL), SX_STATUS_THREW, "NULL");
    sx_ref *items[] = {sx_make_nil(runtime), run(runtime, "absent.")};
    sx_ref *size = sx_invoke(runtime, sx_make_array(runtime, 2, items), "size", 0, NULL);
    expect_failure(runtime, sx_read_integer(runtime, size, &(int64_t){0}), SX_STATUS_THREW, "absent");
}
END_TEST

START_TEST(output_is_redirected)
{
    capture kept = {0};
    sx_runtime *runtime = open_with_capture(&kept);
    run(runtime,
        "puts \"a\". $stderr puts \"b\". use 'thread Thread spawn { puts \"c\". Nil. } join. absent.");
    ck_assert_str_eq(kept.text, "a[b]c");
    kept.refuses = true;
    expect_failure(runtime, run(runtime, "puts \"d\"."), SX_STATUS_THREW, "IOError");
}
END_TEST

/* ---- Values ---- */

START_TEST(slots_are_read_and_written)
{
    sx_runtime *runtime = sx_open(NULL);
    sx_ref *object = run(runtime, "o := Object clone. o f := { $1 - $2. }. o missing := { $1 asText. }. o.");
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
    run(runtime, "o freeze.");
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
        ck_assert_int_eq(sx_type_of(run(runtime, sources[type])), type);
    ck_assert_int_eq(sx_type_of(NULL), SX_TYPE_OTHER);
}
END_TEST

START_TEST(numbers_and_booleans_are_read)
{
    sx_runtime *runtime = sx_open(NULL);
    bool truth = false;
    int64_t integer = 0;
    double real = 0;
    ck_assert(sx_read_boolean(runtime, run(runtime, "1 < 2."), &truth) && truth);
    ck_assert(sx_read_integer(runtime, run(runtime, "2 ^ 63 - 1."), &integer) && integer == INT64_MAX);
    ck_assert(sx_read_float(runtime, run(runtime, "1 / 4."), &real) && real == 0.25);
    expect_failure(runtime, sx_read_boolean(runtime, sx_make_nil(runtime), &truth), SX_STATUS_THREW,
                   "TypeError");
    expect_failure(runtime, sx_read_integer(runtime, run(runtime, "2 ^ 63."), &integer), SX_STATUS_THREW,
                   "fit");
    expect_failure(runtime, sx_read_integer(runtime, run(runtime, "1.0."), &integer), SX_STATUS_THREW,
                   "float");
    expect_failure(runtime, sx_read_float(runtime, run(runtime, "1+2i."), &real), SX_STATUS_THREW, "complex");
}
END_TEST

START_TEST(text_is_read_and_lasts)
{
    sx_runtime *runtime = sx_open(NULL);
    size_t length = 0;
    ck_assert_mem_eq(sx_read_text(runtime, sx_make_string(runtime, "a\0b", 3), &length), "a\0b", 4);
    ck_assert_uint_eq(length, 3);
    ck_assert_str_eq(sx_read_text(runtime, run(runtime, "'name."), NULL), "name");
    const char *text = sx_read_text(runtime, run(runtime, "s := \"x\" repeat 200 ++ \"y\"."), NULL);
    run(runtime, "s ++ \"z\".");
    collect(runtime);
    ck_assert_str_eq(text + 199, "xy");
    expect_failure(runtime, sx_read_text(runtime, sx_make_nil(runtime), NULL), SX_STATUS_THREW, "TypeError");
}
END_TEST

START_TEST(items_are_read)
{
    sx_runtime *runtime = sx_open(NULL);
    sx_ref *items[4] = {0};
    size_t count = 0;
    ck_assert(sx_read_items(runtime, run(runtime, "[1, 2, 3]."), 0, NULL, &count) && count == 3);
    ck_assert(sx_read_items(runtime, run(runtime, "['a => 1, 'b => 2]."), 3, items, &count) && count == 4);
    ck_assert_ptr_null(items[3]);
    expect_shown(runtime, sx_make_array(runtime, 3, items), "['a, 1, 'b]");
    ck_assert(sx_read_items(runtime, run(runtime, "[5, 6]."), 4, items, &count) && count == 2);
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
    define(runtime, "remember", remember, &held[0]);
    expect_result(runtime, "remember: [\"a\" ++ \"b\"], 2, 3.", "3");
    held[1] = run(runtime, "['c => [1]].");
    collect(runtime);
    expect_shown(runtime, sx_make_array(runtime, 2, held), "[[\"ab\"], ['c => [1]]]");
    sx_release(runtime, NULL);
    free((void *)held);
}
END_TEST

/* ---- Methods ---- */

static sx_ref *call_back(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                         void *data)
{
    return sx_invoke(runtime, arguments[0], "call", count - 1, arguments + 1);
}

static sx_ref *try_back(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data)
{
    sx_ref *result = call_back(runtime, self, count, arguments, data);
    return result ? result : sx_make_integer(runtime, sx_last_failure(runtime)->status);
}

static sx_ref *raise_kind(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                          void *data)
{
    return count > 0 ? sx_raise(runtime, sx_read_text(runtime, arguments[0], NULL), "from C") : NULL;
}

static sx_ref *evaluate(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data)
{
    return run(runtime, sx_read_text(runtime, arguments[0], NULL));
}

static sx_runtime *open_with_methods(void)
{
    sx_runtime *runtime = sx_open(NULL);
    define(runtime, "viaHost", call_back, NULL);
    define(runtime, "tryHost", try_back, NULL);
    define(runtime, "raise", raise_kind, NULL);
    define(runtime, "evaluate", evaluate, NULL);
    return runtime;
}

START_TEST(methods_throw)
{
    sx_runtime *runtime = open_with_methods();
    expect_result(runtime,
                  "{ raise 'BoundsError. } catch (err BoundsError) do { [$1 message, $1 stack line]. }.",
                  "[\"from C\", 1]");
    expect_failure(runtime, run(runtime, "err Own ::= Exception clone. raise 'Own."), SX_STATUS_THREW,
                   "Own - from C");
    expect_failure(runtime, run(runtime, "raise 'Absent."), SX_STATUS_THREW, "not a kind");
    expect_failure(runtime, run(runtime, "raise ()."), SX_STATUS_THREW, "nothing had failed");
}
END_TEST

START_TEST(methods_call_back)
{
    sx_runtime *runtime = open_with_methods();
    expect_result(runtime, "viaHost: { viaHost: { $1 + $2. }, $1, 2. }, 40.", "42");
    expect_result(runtime, "#'viaHost call: { $1. }, 5.", "5");
    expect_result(runtime, "{ $depth := 7. viaHost { $depth. }. } call.", "7");
    expect_result(runtime, "{ local 'n = 1. viaHost { n = n + 1. Kernel GC run. }. n. } call.", "2");
    expect_result(runtime, "(evaluate \"later := 5.\") + later.", "10");
    expect_failure(runtime, run(runtime, "f := { viaHost { f. }. }. f."), SX_STATUS_THREW,
                   "StackOverflowError");
}
END_TEST

START_TEST(methods_pass_failures_on_or_absorb_them)
{
    sx_runtime *runtime = open_with_methods();
    expect_result(runtime, "e := Exception clone. { viaHost { e throw. }. } catchAll { $1 === e. }.", "True");
    expect_result(runtime, "[tryHost { absent. }, tryHost { Kernel exit 1. }].", "[1, 4]");
    run(runtime, "log := []. guarded := { #'$1 protect { log pushBack 'after. }. }.");
    expect_failure(runtime, run(runtime, "guarded { viaHost { Kernel kill. }. }."), SX_STATUS_EXITED, "exit");
    expect_result(runtime, "log.", "[]");
    expect_failure(runtime, run(runtime, "guarded { viaHost { Kernel exit 9. }. }."), SX_STATUS_EXITED,
                   "exit");
    ck_assert_int_eq(sx_last_failure(runtime)->exit_status, 9);
    expect_result(runtime, "log.", "['after]");
}
END_TEST

START_TEST(continuations_do_not_cross_a_method)
{
    sx_runtime *runtime = open_with_methods();
    expect_result(runtime, "viaHost { callCC { global inner := $1. $1 call 3. 4. }. }.", "3");
    expect_result(runtime, "{ inner call 1. } catch (err ArgError) do { 'refused. }.", "'refused");
    expect_result(runtime, "{ viaHost { inner call 1. }. } catch (err ArgError) do { 'refused. }.",
                  "'refused");
    expect_result(runtime,
                  "{ callCC { k := $1. viaHost { k call 1. }. }. } catch (err ArgError) do { 'refused. }.",
                  "'refused");
}
END_TEST

/* ---- The host's data ---- */

static void count_finalization(sx_runtime *runtime, void *data)
{
    ++*(int *)data;
}

static void release_reference(sx_runtime *runtime, void *data)
{
    sx_release(runtime, data);
}

static const sx_host_type counted_type = {"Counted", count_finalization};
static const sx_host_type holder_type = {"Holder", release_reference};
static const sx_host_type plain_type = {"Plain", NULL};

START_TEST(data_is_wrapped_and_checked)
{
    sx_runtime *runtime = sx_open(NULL);
    int datum = 0;
    sx_ref *prototype = run(runtime, "Thing ::= Object clone.");
    sx_ref *thing = sx_wrap(runtime, prototype, &plain_type, &datum);
    expect_shown(runtime, thing, "Thing");
    ck_assert_ptr_eq(sx_unwrap(runtime, sx_invoke(runtime, thing, "clone", 0, NULL), &plain_type), &datum);
    expect_failure(runtime, sx_unwrap(runtime, thing, &counted_type), SX_STATUS_THREW, "Counted");
    expect_failure(runtime, sx_unwrap(runtime, prototype, &plain_type), SX_STATUS_THREW, "Plain");
    expect_failure(runtime, sx_wrap(runtime, prototype, &plain_type, NULL), SX_STATUS_THREW, "NULL");
    sx_close(runtime);
}
END_TEST

static sx_ref *make_counted(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                            void *data)
{
    return sx_wrap(runtime, self, &counted_type, data);
}

/* The collector is conservative, so a few of the dead may be finalized only at the end. */
START_TEST(finalizers_run_once)
{
    sx_runtime *runtime = sx_open(NULL);
    int dropped = 0;
    int released = 0;
    int kept = 0;
    define(runtime, "dropped", make_counted, &dropped);
    define(runtime, "kept", make_counted, &kept);
    run(runtime, "survivor := kept clone. 1000 times do { dropped. }.");
    sx_ref *prototype = run(runtime, "Object.");
    for (int i = 0; i < 1000; i++) {
        sx_ref *inner = sx_wrap(runtime, prototype, &counted_type, &released);
        sx_release(runtime, sx_wrap(runtime, prototype, &holder_type, inner));
    }
    collect(runtime);
    collect(runtime);
    ck_assert_int_gt(dropped, 900);
    ck_assert_int_gt(released, 900);
    ck_assert_int_eq(kept, 0);
    sx_close(runtime);
    ck_assert(dropped == 1000 && released == 1000 && kept == 1);
}
END_TEST

/* ---- Threads ---- */

typedef struct watchdog {
    sx_runtime *runtime;
    capture output;
} watchdog;

static void *interrupt_after_output(void *data)
{
    watchdog *dog = data;
    while (!atomic_exchange(&dog->output.has_written, false))
        usleep(1000);
    sx_interrupt(dog->runtime);
    return NULL;
}

START_TEST(scripts_are_interrupted_from_another_thread)
{
    static const char *const endless[] = {
        "puts \".\". loop { }.",
        "puts \".\". viaHost { loop { }. }.",
        "puts \".\". Channel make 1 take.",
        "full := Channel make 1. full put 1. puts \".\". full put 2.",
        "t := Thread spawn { loop { }. }. puts \".\". t join.",
    };
    watchdog dog = {0};
    sx_runtime *runtime = dog.runtime = open_with_capture(&dog.output);
    define(runtime, "viaHost", call_back, NULL);
    run(runtime, "use 'thread import '[Thread, Channel].");
    for (size_t i = 0; i < SX_COUNT(endless); i++) {
        pthread_t thread;
        ck_assert_int_eq(pthread_create(&thread, NULL, interrupt_after_output, &dog), 0);
        sx_ref *result = run(runtime, endless[i]);
        pthread_join(thread, NULL);
        expect_failure(runtime, result, SX_STATUS_INTERRUPTED, "Interrupt");
    }
    sx_close(runtime);
}
END_TEST

typedef struct worker {
    sx_runtime *runtime;
    int64_t seed;
    int64_t total;
} worker;

/* Blocks every signal, as many hosts' threads do. */
static void *work(void *data)
{
    worker *self = data;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, NULL);
    if (!self->runtime) {
        self->runtime = sx_open(NULL);
        sx_set_slot(self->runtime, sx_top_scope(self->runtime), "viaHost",
                    sx_make_method(self->runtime, call_back, NULL));
        run(self->runtime, "add := { n := $1. viaHost { 0 upto 1000 map { [$1 + n, $1 toString]. } map { $1 "
                           "nth 0. } sum. }. }.");
    }
    sx_runtime *runtime = self->runtime;
    sx_ref *scope = sx_top_scope(runtime);
    for (int i = 0; i < 100; i++) {
        sx_ref *seed = sx_make_integer(runtime, self->seed);
        int64_t sum = 0;
        sx_read_integer(runtime, sx_invoke(runtime, scope, "add", 1, &seed), &sum);
        self->total += sum;
    }
    return NULL;
}

/* The main thread makes none of them. In the second round each has a new thread, its first having ended. */
START_TEST(four_runtimes_run_on_four_threads)
{
    worker workers[] = {{.seed = 1}, {.seed = 2}, {.seed = 3}, {.seed = 4}};
    for (int round = 0; round < 2; round++) {
        pthread_t threads[SX_COUNT(workers)];
        for (size_t i = 0; i < SX_COUNT(workers); i++)
            ck_assert_int_eq(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
        for (size_t i = 0; i < SX_COUNT(workers); i++)
            pthread_join(threads[i], NULL);
    }
    for (size_t i = 0; i < SX_COUNT(workers); i++) {
        ck_assert_int_eq(workers[i].total, 200 * (499500 + 1000 * workers[i].seed));
        sx_close(workers[i].runtime);
    }
}
END_TEST

static void *collect_on_thread(void *runtime)
{
    collect(runtime);
    return run(runtime, "6 * 7.");
}

static sx_ref *hand_over(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                         void *data)
{
    pthread_t thread;
    void *result = NULL;
    if (pthread_create(&thread, NULL, collect_on_thread, runtime) == 0)
        pthread_join(thread, &result);
    return result;
}

START_TEST(a_method_may_lend_its_runtime_to_another_thread)
{
    sx_runtime *runtime = sx_open(NULL);
    define(runtime, "elsewhere", hand_over, NULL);
    expect_result(runtime, "[\"a\" ++ \"b\", elsewhere].", "[\"ab\", 42]");
}
END_TEST

TEST_SUITE(api, a_method_may_lend_its_runtime_to_another_thread, runtimes_are_independent,
           closed_runtimes_are_reclaimed, the_host_keeps_its_locale_and_allocator, files_and_modules_run,
           failures_are_described_and_survived, null_passes_a_failure_along, output_is_redirected,
           slots_are_read_and_written, values_are_made, types_are_told, numbers_and_booleans_are_read,
           text_is_read_and_lasts, items_are_read, references_hold_values_from_malloc_memory, methods_throw,
           methods_call_back, methods_pass_failures_on_or_absorb_them, continuations_do_not_cross_a_method,
           data_is_wrapped_and_checked, finalizers_run_once, scripts_are_interrupted_from_another_thread,
           four_runtimes_run_on_four_threads)
