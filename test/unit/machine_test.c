#include "unit/fixture.h"

#include <gc.h>
#include <pthread.h>
#include <unistd.h>

/* ---- Primitives that use each way of calling back ---- */

static sx_value add_results(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return sx_int(vm, args[1].as.integer + result.as.integer);
}

static sx_value call_again(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    args[1] = result;
    return sx_call(vm, args[0], self, 1, &result, add_results);
}

/* f (n) + f (f (n)) */
static sx_value twice(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_call(vm, args[0], self, 1, &args[1], call_again);
}

/* Whether a run of its own, inside the current one, ends in a throw. */
static sx_value fails_alone(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_machine_call(vm, args[0], sx_nil(vm), 0, NULL).ending == SX_RUN_THREW);
}

static sx_value interrupt(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_machine_interrupt(vm);
    return sx_nil(vm);
}

static const sx_primitive probes[] = {
    {"twice", twice, "held: held f, number n", "Calls back twice."},
    {"failsAlone?", fails_alone, "ignored: held f", "Starts a run."},
    {"interrupt", interrupt, "ignored:", "Interrupts the run."},
};

static void probes_give(const char *text, const char *expected)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        test_runtime runtime = test_runtime_new(is_plain);
        SX_DEFINE_PRIMITIVES(runtime.vm, SX_PROTO(runtime.vm, GLOBAL), probes);
        const char *shown = test_show(&runtime, text);
        ck_assert_str_eq(shown, expected);
    }
}

START_TEST(a_call_from_c_passes_self_and_arguments)
{
    test_runtime runtime = test_runtime_new(false);
    sx_vm *vm = runtime.vm;
    sx_value args[] = {sx_int(vm, 20), sx_int(vm, 3)};
    sx_value method = test_value(&runtime, "{ self + $1 - $2. }.");
    sx_outcome outcome = sx_machine_call(vm, method, sx_int(vm, 100), 2, args);
    ck_assert_int_eq(outcome.ending, SX_RUN_RETURNED);
    ck_assert_int_eq(outcome.value.as.integer, 117);
    ck_assert(sx_identical(sx_machine_call(vm, args[0], sx_nil(vm), 0, NULL).value, args[0]));
}
END_TEST

START_TEST(a_runtime_works_after_each_kind_of_ending)
{
    test_runtime runtime = test_runtime_new(false);
    sx_outcome outcome = test_run(&runtime, "local 'x = 1. { 42 throw. } protect { x = x + 1. }.");
    ck_assert_int_eq(outcome.ending, SX_RUN_THREW);
    ck_assert_int_eq(outcome.status, 1);
    ck_assert_int_eq(outcome.value.as.integer, 42);

    outcome = test_run(&runtime, "{ Kernel exit 3. } protect { x = x + 1. }.");
    ck_assert_int_eq(outcome.ending, SX_RUN_EXITED);
    ck_assert_int_eq(outcome.status, 3);

    outcome = test_run(&runtime, "{ Kernel kill. } protect { x = x + 1. }.");
    ck_assert_int_eq(outcome.ending, SX_RUN_EXITED);
    ck_assert_int_eq(outcome.status, 0);
    ck_assert_str_eq(test_show(&runtime, "x."), "3");
}
END_TEST

START_TEST(a_primitive_checks_its_arguments_and_calls_back)
{
    probes_give("twice ({ $1 * 10. }, 2).", "220");
    probes_give("twice ({ $1 * 10. }, { 2 clone. }).", "220");
    probes_give("{ twice ({ $1. }, 'two). } catch (err TypeError) do { 'refused. }.", "'refused");
    probes_give("f := { twice { $1 * 10. }. }. f (0, 2).", "220");
}
END_TEST

START_TEST(a_continuation_re_enters_a_primitive)
{
    probes_give(
        "local 'back = Nil. sums := []."
        "do {"
        "  sums pushBack: twice ({ if ($1 == 0) then { callCC { back = $1. 1. }. } else { 100. }. }, 0)."
        "  (sums size < 3) ifTrue { back call: sums size + 1. }."
        "}. sums.",
        "[101, 102, 103]");
}
END_TEST

START_TEST(no_handler_reaches_into_an_inner_run)
{
    probes_give("{ [failsAlone? { nonesuch. }, failsAlone? { 1. }]. } catchAll { 'caught. }.",
                "[True, False]");
    probes_give("callCC { out := $1. failsAlone? { out call 'jumped. }. }.", "True");
}
END_TEST

START_TEST(an_interrupt_stops_every_kind_of_loop)
{
#define STOPPED(loop) \
    "{ { interrupt. " loop " } catchAll { 'swallowed. }. } catch (err Interrupt) do { 'stopped. }."
    probes_give(STOPPED("loop { }."), "'stopped");
    probes_give(STOPPED("while { True. } do { }."), "'stopped");
    probes_give(STOPPED("0 upto (Number inf) do { }."), "'stopped");
    probes_give(STOPPED("k := callCC { $1. }. k call (k)."), "'stopped");
}
END_TEST

static void *interrupt_soon(void *vm)
{
    usleep(20000);
    sx_machine_interrupt(vm);
    return NULL;
}

START_TEST(another_thread_can_interrupt)
{
    test_runtime runtime = test_runtime_new(false);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, interrupt_soon, runtime.vm), 0);
    ck_assert_int_eq(test_run(&runtime, "loop { }.").status, 130);
    pthread_join(thread, NULL);
    ck_assert_str_eq(test_show(&runtime, "1 + 2."), "3");
}
END_TEST

/* ---- Depth. Each of these would overflow the C stack, or take quadratic time, in a simpler machine. ---- */

#define DOWN(bottom, step) "down := { takes '[n]. if (n == 0) then { " bottom " } else { " step " }. }. "

START_TEST(depth_costs_no_c_stack)
{
    test_gives(DOWN("0.", "1 + down (n - 1).") "down 200000.", "200000");
    test_gives(DOWN("0.", "[n - 1] map { 1 + down ($1). } nth 0.") "down 50000.", "50000");
    test_gives(
        DOWN("0.",
             "ghost := Object clone. ghost missing := { 1 + down (n - 1). }. ghost nonesuch.") "down 50000.",
        "50000");
}
END_TEST

START_TEST(dynamic_variables_and_captures_cost_the_same_at_any_depth)
{
    test_gives("$step := 2." DOWN("0.", "$step + down (n - 1).") "down 200000.", "400000");
    test_gives(DOWN("0.", "callCC { $1. 1. } + down (n - 1).") "down 200000.", "200000");
}
END_TEST

START_TEST(the_depth_limit_leaves_room_for_handlers)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        test_runtime runtime = test_runtime_with(&(sx_options){.is_plain = is_plain, .max_depth = 1000});
        test_value(&runtime, DOWN("0.", "1 + down (n - 1)."));
        for (int round = 0; round < 3; round++) {
            const char *text = "{ down 5000. } catch (err StackOverflowError) do { down 10. }.";
            ck_assert_str_eq(test_show(&runtime, text), "10");
            ck_assert_str_eq(test_show(&runtime, "down 100."), "100");
        }
    }
}
END_TEST

START_TEST(a_full_heap_is_a_catchable_error)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        test_runtime runtime = test_runtime_new(is_plain);
        const char *text = "{ items := []. loop { items pushBack [1, 2, 3]. }. }"
                           "  catch (err MemoryError) do { True. }.";
        GC_set_max_heap_size(GC_get_heap_size() + (32 << 20));
        ck_assert(sx_is(test_value(&runtime, text), SX_TRUE));
        GC_set_max_heap_size(0);
    }
}
END_TEST

/* ---- Control and scopes ---- */

START_TEST(a_continuation_keeps_temporaries_and_shares_variables)
{
    test_gives("do { local 'n = 0. local 'back = Nil."
               "  pair := [n, callCC { back = $1. 0. }]. n = n + 1."
               "  if (n < 3) then { back call (n). } else { [pair, n]. }. }.",
               "[[0, 2], 3]");
}
END_TEST

START_TEST(a_handler_runs_before_anything_unwinds)
{
    test_gives("log := []."
               "{ { $place := 'inner. nonesuch. } protect { log pushBack 'after. }. }"
               "  catchAll { log pushBack: $place. }."
               "log.",
               "['inner, 'after]");
}
END_TEST

START_TEST(a_callee_edits_the_scope_of_a_running_loop)
{
    test_gives("x := 1. shadow := { caller parent x := 10. }."
               "do { seen := []. 3 times do { seen pushBack: x. shadow. }. seen. }.",
               "[1, 10, 10]");
}
END_TEST

START_TEST(a_redefinition_takes_effect_in_mid_loop)
{
    test_gives(
        "change := { Number * := { 'changed. }. }."
        "do { seen := []. 3 times do { seen pushBack: $1 * 2. ($1 == 1) ifTrue { change. }. }. seen. }.",
        "[0, 2, 'changed]");
}
END_TEST

START_TEST(a_report_places_each_frame)
{
    const char *text = "f := {\n  if (True) then { nonesuch. } else { }.\n}.\n1 + f.";
    test_throws(text, "SlotError");
    test_throws(text, "test:2:20");
    test_throws(text, "test:4:5");
}
END_TEST

TEST_SUITE(machine, a_call_from_c_passes_self_and_arguments, a_runtime_works_after_each_kind_of_ending,
           a_primitive_checks_its_arguments_and_calls_back, a_continuation_re_enters_a_primitive,
           no_handler_reaches_into_an_inner_run, an_interrupt_stops_every_kind_of_loop,
           another_thread_can_interrupt, depth_costs_no_c_stack,
           dynamic_variables_and_captures_cost_the_same_at_any_depth,
           the_depth_limit_leaves_room_for_handlers, a_full_heap_is_a_catchable_error,
           a_continuation_keeps_temporaries_and_shares_variables, a_handler_runs_before_anything_unwinds,
           a_callee_edits_the_scope_of_a_running_loop, a_redefinition_takes_effect_in_mid_loop,
           a_report_places_each_frame)
