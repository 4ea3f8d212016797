/* A host's methods and data. */
#include "api/host.h"
#include "unit/host_fixture.h"

/* ---- Methods ---- */

static sx_ref *try_back(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data)
{
    sx_ref *result = host_call_back(runtime, self, count, arguments, data);
    return result ? result : sx_make_integer(runtime, sx_last_failure(runtime)->status);
}

static sx_ref *raise_kind(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                          void *data)
{
    return count > 0 ? sx_raise(runtime, sx_read_text(runtime, arguments[0], NULL), "from C") : NULL;
}

static sx_ref *evaluate(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data)
{
    return host_run(runtime, sx_read_text(runtime, arguments[0], NULL));
}

static sx_runtime *open_with_methods(void)
{
    sx_runtime *runtime = sx_open(NULL);
    host_define(runtime, "viaHost", host_call_back, NULL);
    host_define(runtime, "tryHost", try_back, NULL);
    host_define(runtime, "raise", raise_kind, NULL);
    host_define(runtime, "evaluate", evaluate, NULL);
    return runtime;
}

START_TEST(methods_throw)
{
    sx_runtime *runtime = open_with_methods();
    expect_result(runtime,
                  "{ raise 'BoundsError. } catch (err BoundsError) do { [$1 message, $1 stack line]. }.",
                  "[\"from C\", 1]");
    expect_failure(runtime, host_run(runtime, "err Own ::= Exception clone. raise 'Own."), SX_STATUS_THREW,
                   "Own - from C");
    expect_failure(runtime, host_run(runtime, "raise 'Absent."), SX_STATUS_THREW, "not a kind");
    expect_failure(runtime, host_run(runtime, "raise ()."), SX_STATUS_THREW, "nothing had failed");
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
    expect_failure(runtime, host_run(runtime, "f := { viaHost { f. }. }. f."), SX_STATUS_THREW,
                   "StackOverflowError");
}
END_TEST

START_TEST(methods_pass_failures_on_or_absorb_them)
{
    sx_runtime *runtime = open_with_methods();
    expect_result(runtime, "e := Exception clone. { viaHost { e throw. }. } catchAll { $1 === e. }.", "True");
    expect_result(runtime, "[tryHost { absent. }, tryHost { Kernel exit 1. }].", "[1, 4]");
    host_run(runtime, "log := []. guarded := { #'$1 protect { log pushBack 'after. }. }.");
    expect_failure(runtime, host_run(runtime, "guarded { viaHost { Kernel kill. }. }."), SX_STATUS_EXITED,
                   "exit");
    expect_result(runtime, "log.", "[]");
    expect_failure(runtime, host_run(runtime, "guarded { viaHost { Kernel exit 9. }. }."), SX_STATUS_EXITED,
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
    sx_ref *prototype = host_run(runtime, "Thing ::= Object clone.");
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
    host_define(runtime, "dropped", make_counted, &dropped);
    host_define(runtime, "kept", make_counted, &kept);
    host_run(runtime, "survivor := kept clone. 1000 times do { dropped. }.");
    sx_ref *prototype = host_run(runtime, "Object.");
    for (int i = 0; i < 1000; i++) {
        sx_ref *inner = sx_wrap(runtime, prototype, &counted_type, &released);
        sx_release(runtime, sx_wrap(runtime, prototype, &holder_type, inner));
    }
    host_collect(runtime);
    host_collect(runtime);
    ck_assert_int_gt(dropped, 900);
    ck_assert_int_gt(released, 900);
    ck_assert_int_eq(kept, 0);
    sx_close(runtime);
    ck_assert(dropped == 1000 && released == 1000 && kept == 1);
}
END_TEST

/* ---- Lack of memory ---- */

static bool use_everything(sx_runtime *runtime, int *finalized, int *wrapped)
{
    sx_ref *items[] = {sx_make_symbol(runtime, "key"), sx_make_string(runtime, "text", 4)};
    sx_ref *scope = sx_top_scope(runtime);
    sx_ref *object = sx_wrap(runtime, scope, &counted_type, finalized);
    *wrapped += object != NULL;
    return object && sx_set_slot(runtime, scope, "dict", sx_make_dict(runtime, 2, items)) &&
           sx_read_text(runtime, host_run(runtime, "viaHost { channel put (dict). channel take get 'key. }."),
                        NULL);
}

START_TEST(any_allocation_may_fail)
{
    sx_runtime *runtime = open_with_methods();
    sx_heap *heap = &runtime->vm->heap;
    int finalized = 0;
    int wrapped = 0;
    host_run(runtime, "channel := use 'thread Channel make 100000.");
    size_t failures = 0;
    for (bool has_failed = true; has_failed; failures += has_failed) {
        memset((void *)heap->free_lists, 0, sizeof heap->free_lists);
        heap->allowance = failures + 1;
        bool has_succeeded = use_everything(runtime, &finalized, &wrapped);
        has_failed = heap->allowance == 0;
        heap->allowance = 0;
        if (!has_succeeded)
            expect_failure(runtime, false, SX_STATUS_NO_MEMORY, "MemoryError");
    }
    ck_assert_uint_gt(failures, 50);
    sx_close(runtime);
    ck_assert_int_eq(finalized, wrapped);
}
END_TEST

TEST_SUITE(api_method, methods_throw, methods_call_back, methods_pass_failures_on_or_absorb_them,
           continuations_do_not_cross_a_method, data_is_wrapped_and_checked, finalizers_run_once,
           any_allocation_may_fail)
