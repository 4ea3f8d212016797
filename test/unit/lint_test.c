#include "syntax/lint.h"

#include "unit/syntax_fixture.h"

static sx_warnings warnings_of(const char *text)
{
    return sx_lint(test_heap(), test_parse(text));
}

START_TEST(each_trap_gets_one_warning)
{
    static const test_example traps[] = {
        {"if (a) then { b. }.", "`else`"},
        {"global if (a) or { b. } and { c. } then: { d. }.", "`else`"},
        {"f := { if (a) then { b. }. }. cond { else { c. }. }.", "`else`"},
        {"[{ if (a) then { b. }. c. }]. d else { e. }.", "`else`"},
        {"if (a) then { b. }\nc := 1.", "`else`"},
        {"while (i < 3) do { a. }.", "only once"},
        {"x := while* (running) do { a. }.", "only once"},
        {"while (a empty? not) do { b. }.", "only once"},
        {"while (a has? (b)) do: { c. }.", "only once"},
        {"while 1 do { a. }.", "only once"},
    };
    for (size_t i = 0; i < SX_COUNT(traps); i++) {
        sx_warnings warnings = warnings_of(traps[i].text);
        ck_assert_msg(warnings.count == 1 && strstr(warnings.items[0].message, traps[i].expected), "%s",
                      traps[i].text);
    }
}
END_TEST

START_TEST(code_that_works_gets_none)
{
    static const char *const texts[] = {
        "if (a) then { b. } else { c. }.",
        "(if (a) then { b. }) else: { c. }.",
        "c := if (a) then { b. }.",
        "f (if (a) then { b. }).",
        "f := { if (a) then { b. }. }. f else { c. }.",
        "query if (a) then { b. }.",
        "if := { Rule clone. }. if (a) then { b. }.",
        "while { a. } do { b. }.",
        "while #'test do { a. }. while (#'(a b)) do { c. }.",
        "while (a slot 'test) do { b. }.",
        "test := { { a. }. }. while (test) do { b. }.",
        "while (True) do { a. }.",
        "items while (a < b) do { c. }.",
        "while := { Rule clone. }. while (a < b) do { c. }.",
        "while. while () do { a. }. if. global.",
    };
    for (size_t i = 0; i < SX_COUNT(texts); i++)
        ck_assert_msg(warnings_of(texts[i]).count == 0, "%s", texts[i]);
}
END_TEST

START_TEST(warnings_come_in_order)
{
    sx_warnings warnings = warnings_of("while (a) do {\n  if (b) then { c. }.\n}.");
    ck_assert_uint_eq(warnings.count, 2);
    ck_assert_uint_eq(warnings.items[0].position.line, 1);
    ck_assert_uint_eq(warnings.items[1].position.line, 2);
    ck_assert_uint_eq(warnings.items[1].position.column, 3);
}
END_TEST

TEST_SUITE(lint, each_trap_gets_one_warning, code_that_works_gets_none, warnings_come_in_order)
