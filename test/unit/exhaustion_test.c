/* Each allocation of a program fails in turn. The runtime must throw a MemoryError, and be none the worse. */
#include "unit/fixture.h"

#include "base/buffer.h"

#include <stdlib.h>

static sx_value fail_after(sx_vm *vm, sx_value self, sx_value *args)
{
    bool has_failed = vm->heap.allowance == 0;
    memset(vm->heap.free_lists, 0, sizeof vm->heap.free_lists);
    vm->heap.allowance = (size_t)args[0].as.integer;
    return sx_bool(vm, has_failed);
}

static const sx_primitive probes[] = {
    {"failAfter", fail_after, "!ignored: number count", "Sets the allowance. True if the last one ran out."},
};

static test_runtime runtime_with(const char *setup, bool is_plain)
{
    test_runtime runtime = test_runtime_new(is_plain);
    SX_DEFINE_PRIMITIVES(runtime.vm, SX_PROTO(runtime.vm, GLOBAL), probes);
    test_value(&runtime, setup);
    return runtime;
}

/* Returns false if the work made fewer allocations. */
static bool fail_once(const test_runtime *runtime, size_t allowance)
{
    sx_buffer text = {.heap = &runtime->vm->heap};
    sx_buffer_format(&text, "{ failAfter %zu. work. failAfter 0. } catch (err MemoryError) do { True. }.",
                     allowance);
    return sx_is(test_value(runtime, sx_buffer_text(&text)), SX_TRUE);
}

static size_t step_from(size_t allowance)
{
    enum { THOROUGH = 150, THINNING = 16 };
    return getenv("SEXTANT_SEED") ? 1 : test_stride() + allowance / THOROUGH * THINNING;
}

/* `setup` defines `work`, which must give the expected result after each failure. Much is compiled and cached
 * only once, so each has a new runtime. */
static void survives_each_failure(const char *setup, const char *expected)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        bool has_failed = true;
        size_t allowance = 1;
        for (; has_failed; allowance += step_from(allowance)) {
            test_runtime runtime = runtime_with(setup, is_plain);
            has_failed = fail_once(&runtime, allowance);
            const char *shown = test_show(&runtime, "work.");
            ck_assert_msg(strcmp(shown, expected) == 0, "gave %s after allocation %zu failed%s", shown,
                          allowance, is_plain ? " (plain)" : "");
            sx_vm_free(runtime.vm);
        }
        ck_assert_uint_gt(allowance, 10);
    }
}

START_TEST(calls_and_scopes)
{
    survives_each_failure("sum := { takes '[n]. if (n == 0) then { $base. } else { n + sum (n - 1). }. }."
                          "edit := { caller added := 1. }."
                          "work := { $base := 1. local 'x = 0. 2 times do { edit. x = x + added. }."
                          "  Kernel eval (lexical, $dynamic, \"x + sum 150.\"). }.",
                          "11328");
}
END_TEST

START_TEST(throws_and_jumps)
{
    survives_each_failure("work := { log := []. local 'k = Nil."
                          "  thunk ({ log pushBack 1. }, { callCC { k = $1. }. }, { log pushBack 2. })."
                          "  (log size < 4) ifTrue { k call (Nil). }."
                          "  { { nonesuch. } protect { log pushBack 3. }. } catch (err SlotError) do {"
                          "    log pushBack ($1 stack line). }."
                          "  log. }.",
                          "[1, 2, 1, 2, 1, 3]");
}
END_TEST

START_TEST(lasting_data)
{
    survives_each_failure(
        "d := [=>]. a := []. o := Object clone. n := 5. local 's = \"\"."
        "work := { 12 times do { name := (\"k\" ++ $1) intern."
        "    d get [$1] = $1. a pushFront ($1). o slot (name) = $1. n slot (name) = $1. }."
        "  9 times do { Slots delete (o, (\"k\" ++ $1) intern). a popBack. d delete [$1]. }."
        "  [d size, d get [11], a nth 0, Kernel directKeys (o) size, o k10, n k3]. }.",
        "[3, 11, 11, 4, 10, 3]");
}
END_TEST

START_TEST(edits_that_withdraw_shortcuts)
{
    survives_each_failure("add := { $1 + $2. }. add (1, 2). kind := Object clone. kind size := 1."
                          "one := kind clone. read := { one size. }. read."
                          "work := { Number + := { 7. }. one parent := [1, 2]. #'read closure := lexical."
                          "  Slots protect (kind, 'size, [Protection Delete]). kind freeze."
                          "  [add (1, 2), kind frozen?, kind size]. }.",
                          "[7, True, 1]");
}
END_TEST

START_TEST(coroutines)
{
    survives_each_failure("sys := meta sys. kind := Object clone. kind resume := #'(sys resume)."
                          "work := { c := sys coroutine (kind, { $2 (1). { $2 (2). } protect { 0. }. 3. })."
                          "  [c resume 0, c resume 0, c resume 0]. }.",
                          "[1, 2, 3]");
}
END_TEST

TEST_SUITE(exhaustion, calls_and_scopes, throws_and_jumps, lasting_data, edits_that_withdraw_shortcuts,
           coroutines)
