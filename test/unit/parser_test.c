#include "syntax/source.h"
#include "unit/syntax_fixture.h"

static void expect_trees(const test_example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ck_assert_str_eq(test_tree_text(test_parse(examples[i].text)), examples[i].expected);
}

static sx_syntax_error error_of(const char *text)
{
    sx_syntax_error error = {0};
    ck_assert_msg(!test_try_parse(text, &error), "%.100s was accepted", text);
    return error;
}

START_TEST(chains_are_flat)
{
    static const test_example examples[] = {
        {"", ""},
        {"f 1 g (2, 3) h () i.", "f(1) g(2, 3) h() i"},
        {"((a b) c) d. (1) e.", "a b c d, 1 e"},
        {"f: a, b c. g:. (h:) i.", "f(a, b c), g(), h() i"},
        {"f (a g: b + c).", "f(a g(b +(c)))"},
        {"[]. [1, [a]]. [=>]. [a => 1, b => 2, =>].", "[], [1, [a]], dict[], dict[a, 1, b, 2]"},
        {"'[a, +, 1, [b => \"c\"], ~g].", "['a, '+, 1, dict['b, \"c\"], '~g]"},
        {"~a ~b 1 c. ~a c. f ~a.", "meta sigil a(meta sigil b(1)) c, '~a c, f('~a)"},
    };
    expect_trees(examples, SX_COUNT(examples));
}
END_TEST

START_TEST(assignments_are_steps)
{
    static const test_example examples[] = {
        {"a b := c ::= d: 1.", "a b:=(c::=(d(1)))"},
        {"a b = 1. a (1, 2) = b 3 = 4.", "a b=!(1), a=!(1, 2, b=!(3, 4))"},
        {"$x <- 1. a + <- 2.", "<-!('$x, 1), a <-!('+, 2)"},
        {"(a := 1) + a.", "a:=(1) +(a)"},
        {"A  b := { }. c := d ::= { }. e = { }.", "A b:=(<A  b>{}), c:=(d::=(<d>{})), e=!({})"},
        {"A\nb := { }.", "A b:=(<b>{})"},
    };
    expect_trees(examples, SX_COUNT(examples));
}
END_TEST

START_TEST(operators_group_by_precedence)
{
    static const test_example examples[] = {
        {"a + b * c - d.", "a +(b *(c)) -(d)"},
        {"a / b * c ^ d ^ e.", "a /(b *(c ^(d ^(e))))"},
        {"a < b && c ++ d.", "a <(b &&(c) ++(d))"},
        {"a + b max (c) abs.", "a +(b max(c) abs)"},
        {"a + (b) c * (d). a + (b := 1).", "a +(b c *(d)), a +(b:=(1))"},
        {"- a ^ 2 + 1. a !. a ! (). a * (1, 2) + 3.", "-(a ^(2)) +(1), a !, a !(), a *(1, 2) +(3)"},
        {"a == - b. a * - b.", "a ==(-(b)), a * -(b)"},
    };
    expect_trees(examples, SX_COUNT(examples));
}
END_TEST

START_TEST(an_operator_target_takes_all_on_its_left)
{
    static const test_example examples[] = {
        {"a + b *: c, d.", "a +(b) *(c, d)"},           {"a + b ^ 1 = c.", "a +(b) ^=!(1, c)"},
        {"a + b ^ (1, 2) = c.", "a +(b) ^=!(1, 2, c)"}, {"a < b < := c.", "a <(b) <:=(c)"},
        {"a + (1, 2) *: c.", "a +(1, 2) *(c)"},         {"+ := 1. f (a *: b).", "+:=(1), f(a *(b))"},
    };
    expect_trees(examples, SX_COUNT(examples));
}
END_TEST

START_TEST(holding_reaches_every_bare_name_inside)
{
    static const test_example examples[] = {
        {"#'a b. f #'- c. #'#'a.", "#a b, f(#-) c, #a"},
        {"#'(a b () c 1 + d !) e.", "#a b() c(1) +(#d) ! e"},
        {"#'{ a := [b]. c:. }. d.", "{a:=([#b]), c()}, d"},
        {"#'~s (a). #'(a b = c).", "meta sigil s(#a), #a b=!(#c)"},
    };
    expect_trees(examples, SX_COUNT(examples));
}
END_TEST

START_TEST(the_operator_table_decides)
{
    static const sx_operator entries[] = {
        {{"+", 1}, {60, SX_ASSOCIATE_RIGHT}},
        {{"-", 1}, {60, SX_ASSOCIATE_LEFT}},
        {{"%", 1}, {256, SX_ASSOCIATE_LEFT}},
    };
    static const test_example examples[] = {
        {"a + b + c * d == e.", "a +(b +(c)) *(d) ==(e)"},
        {"a + b - c.", "`+` and `-` have the same precedence and do not associate"},
        {"a - b + c.", "`-` and `+` have the same precedence and do not associate"},
        {"a % b.", "The precedence of `%` is not an integer from 0 to 255"},
    };
    sx_heap *heap = test_heap();
    for (size_t i = 0; i < SX_COUNT(examples); i++) {
        sx_syntax_error error = {0};
        const sx_source *source = sx_source_new(heap, "test", examples[i].text, strlen(examples[i].text));
        sx_block *program = sx_parse(heap, source, (sx_operator_table){entries, SX_COUNT(entries)}, &error);
        ck_assert_str_eq(program ? test_tree_text(program) : error.message, examples[i].expected);
    }
}
END_TEST

START_TEST(what_the_grammar_lacks_is_an_error)
{
    static const char *const texts[] = {
        ".",
        "1..",
        "().",
        "(1, 2).",
        "1).",
        "}.",
        "x := .",
        "1 := 2.",
        "(x) := 2.",
        "#'x := 2.",
        "1 + 2 x := 3.",
        "a + b = 1.",
        "a + 1 := 2.",
        "x (1) <- 2.",
        "f (1): 2.",
        "f (x := 2).",
        "f (g:).",
        "f (g: 1, 2).",
        "f: g: 1.",
        "f 1 2.",
        "f ~s 2.",
        "[1,].",
        "[a => 1, 2].",
        "[=>, a => 1].",
        "'[(a)].",
        "'[a b].",
        "#'.",
        "1 < 2 < 3.",
        "1 + (2, 3) * 4.",
        "1 + () a.",
        "1 + (a := 2, 3).",
    };
    for (size_t i = 0; i < SX_COUNT(texts); i++)
        ck_assert_msg(!error_of(texts[i]).is_unfinished, "%s", texts[i]);
}
END_TEST

START_TEST(text_that_could_go_on_is_unfinished)
{
    static const char *const texts[] = {
        "1",          "a +", "a :=", "f:",  "f (", "f (1,", "{ a.", "[a =>",
        "[a => 1, b", "'[a", "#'",   "\"a", "#(a", "'(a",   "{* a", "a. b",
    };
    for (size_t i = 0; i < SX_COUNT(texts); i++)
        ck_assert_msg(error_of(texts[i]).is_unfinished, "%s", texts[i]);
}
END_TEST

START_TEST(a_mistake_gets_its_place_and_a_hint)
{
    static const struct {
        const char *text;
        sx_position position;
        const char *hint;
    } mistakes[] = {
        {"f := { 1 }.", {1, 9}, "ends with `.`"},
        {"putln: \"a\"\n\n", {1, 11}, "ends with `.`"},
        {"putln: \"a\" ; note\n\nputln: \"b\".", {3, 6}, "missing at the end of line 1"},
        {"a.\nf := {\n  b.\n", {2, 6}, "Add a `}`"},
        {"f: (1 + 2.\ng.", {1, 4}, "`)` before the `.` at line 1, column 10"},
        {"{ [1, 2 }.", {1, 3}, "`]` before the `}`"},
        {"f: \"one.\ng: \"two\".", {1, 4}, "End it with"},
        {"f: \"one.\ng: \"two: 3.", {2, 8}, "string that opens on line 1"},
        {"f x, y.", {1, 4}, "`f (a, b)`"},
        {"f 1 2.", {1, 5}, "`f (a, b)`"},
        {"9-2.", {1, 2}, "space on each side"},
        {"[1 2].", {1, 4}, "comma"},
        {"[1, 2,].", {1, 7}, "Remove the comma"},
        {"if (a = 1) then { }.", {1, 7}, "`==`"},
        {"if (a) { b. }.", {1, 8}, "then"},
        {"putln “Hello, you”.", {1, 13}, "curly quotes"},
        {"x :=\u00A01 2 3.", {1, 10}, "no-break space"},
        {"f \"“\" 2.", {1, 7}, "`f (a, b)`"},
        {"putln 'hello'.", {1, 13}, "double quotes"},
    };
    for (size_t i = 0; i < SX_COUNT(mistakes); i++) {
        sx_syntax_error error = error_of(mistakes[i].text);
        bool is_placed = memcmp(&error.position, &mistakes[i].position, sizeof error.position) == 0;
        ck_assert_msg(is_placed && error.hint && strstr(error.hint, mistakes[i].hint), "%s gave %u:%u: %s",
                      mistakes[i].text, error.position.line, error.position.column,
                      error.hint ? error.hint : error.message);
    }
}
END_TEST

START_TEST(nesting_stops_at_its_limit)
{
    for (size_t i = 0; i < TEST_NESTING_COUNT; i++) {
        const char *open = test_nestings[i][0];
        const char *close = test_nestings[i][1];
        test_parse(test_repeat(open, "1", close, SX_MAX_NESTING));
        ck_assert(strstr(error_of(test_repeat(open, "1", close, SX_MAX_NESTING + 1)).message, "1000 levels"));
    }
    ck_assert(strstr(error_of(test_repeat("[", "", "", 1000000)).message, "1000 levels"));
}
END_TEST

START_TEST(length_has_no_limit)
{
    const sx_node *sum = test_parse(test_repeat("1 * 2 + ", "3", "", 100000))->statements.items[0];
    ck_assert_uint_eq(sum->as.chain.count, 100001);
    const sx_node *call = test_parse(test_repeat("", "f: 0", ", 1", 300000))->statements.items[0];
    ck_assert_uint_eq(call->as.chain.steps[0].arguments.count, 300001);
    ck_assert_uint_eq(test_parse(test_repeat("a. ", "b", "", 100000))->statements.count, 100001);
    ck_assert_str_eq(test_tree_text(test_parse(test_repeat("#'", "a", "", 100000))), "#a");
}
END_TEST

START_TEST(a_step_is_placed_at_its_name)
{
    const sx_node *chain = test_parse("\n  (a) +\n b.")->statements.items[0];
    ck_assert_uint_eq(chain->position.column, 3);
    ck_assert_uint_eq(chain->as.chain.steps[1].position.line, 2);
    ck_assert_uint_eq(chain->as.chain.steps[1].position.column, 7);
}
END_TEST

TEST_SUITE(parser, chains_are_flat, assignments_are_steps, operators_group_by_precedence,
           an_operator_target_takes_all_on_its_left, holding_reaches_every_bare_name_inside,
           the_operator_table_decides, what_the_grammar_lacks_is_an_error,
           text_that_could_go_on_is_unfinished, a_mistake_gets_its_place_and_a_hint,
           nesting_stops_at_its_limit, length_has_no_limit, a_step_is_placed_at_its_name)
