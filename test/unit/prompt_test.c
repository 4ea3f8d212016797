/* What the prompt rests on, in a runtime without the command. */
#include "builtin/stream.h"
#include "object/brief.h"
#include "unit/fixture.h"

#include <unistd.h>

static int collect(void *screen, const char *bytes, size_t length)
{
    sx_buffer_add(screen, bytes, length);
    return 0;
}

static void feed_standard_input(const char *text)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert_int_eq(write(ends[1], text, strlen(text)), (ssize_t)strlen(text));
    close(ends[1]);
    ck_assert_int_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
}

START_TEST(a_breakpoint_reads_standard_input)
{
    feed_standard_input("x := x *\n2.\nnonesuch.\ncontinue.\n");
    test_runtime runtime = {.vm = test_vm()};
    sx_script_new(runtime.vm, &(sx_launch){.module_folder = TEST_MODULES}, &runtime.script);
    sx_buffer screen = {.heap = &runtime.vm->heap};
    sx_stream_redirect(runtime.vm, STDOUT_FILENO, collect, &screen);
    sx_stream_redirect(runtime.vm, STDERR_FILENO, collect, &screen);

    ck_assert_str_eq(test_show(&runtime, "f := { x := 21. breakpoint. breakpoint. x. }. f."), "42");
    ck_assert_ptr_nonnull(strstr(sx_buffer_text(&screen), "debug(1)>         | 42\ndebug(2)> SlotError"));
}
END_TEST

static void expect_brief(const char *program, size_t limit, const char *expected)
{
    test_runtime runtime = test_runtime_new(false);
    sx_buffer text = {.heap = &runtime.vm->heap};
    sx_add_brief(runtime.vm, &text, test_value(&runtime, program), limit);
    ck_assert_str_eq(sx_buffer_text(&text), expected);
}

START_TEST(a_brief_is_bounded_and_runs_nothing)
{
    expect_brief("[1.5, \"a\", 'b, [=>], [1 => Nil], Array, lexical].", 100,
                 "[1.5, \"a\", 'b, [=>], [1 => Nil], Array, #<Scope>]");
    expect_brief("1000 times to (Array).", 10, "[0, 1, 2, ...]");
    expect_brief("\"éééé\".", 5, "\"éé\"...");
    expect_brief("10 ^ 1000.", 100, "#<an integer of about 1000 digits>");
    expect_brief("a := []. a pushBack (a).", 100, "[[...]]");
    expect_brief("A ::= Object clone. A clone tap { self toString := { Kernel kill. }. }.", 100, "#<A>");
    expect_brief("[Module, operator (1, 2)].", 100, "[Module, #<Operator>]");
    expect_brief("o := Object clone. o parent := o.", 100, "#<non-traditional object>");
}
END_TEST

TEST_SUITE(prompt, a_breakpoint_reads_standard_input, a_brief_is_bounded_and_runs_nothing)
