/* A host's threads. */
#include "unit/host_fixture.h"

#include <pthread.h>
#include <signal.h>
#include <unistd.h>

typedef struct watchdog {
    sx_runtime *runtime;
    host_capture output;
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
    sx_runtime *runtime = dog.runtime = host_open_with_capture(&dog.output);
    host_define(runtime, "viaHost", host_call_back, NULL);
    host_run(runtime, "use 'thread import '[Thread, Channel].");
    for (size_t i = 0; i < SX_COUNT(endless); i++) {
        pthread_t thread;
        ck_assert_int_eq(pthread_create(&thread, NULL, interrupt_after_output, &dog), 0);
        sx_ref *result = host_run(runtime, endless[i]);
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
                    sx_make_method(self->runtime, host_call_back, NULL));
        host_run(self->runtime,
                 "add := { n := $1. viaHost { 0 upto 1000 map { [$1 + n, $1 toString]. } map { $1 "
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
    host_collect(runtime);
    return host_run(runtime, "6 * 7.");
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
    host_define(runtime, "elsewhere", hand_over, NULL);
    expect_result(runtime, "[\"a\" ++ \"b\", elsewhere].", "[\"ab\", 42]");
}
END_TEST

TEST_SUITE(api_thread, scripts_are_interrupted_from_another_thread, four_runtimes_run_on_four_threads,
           a_method_may_lend_its_runtime_to_another_thread)
