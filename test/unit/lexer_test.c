#include "syntax/lexer.h"

#include "base/buffer.h"
#include "unit/syntax_fixture.h"

#include <math.h>

/* Each token's text, with a letter before it for a name, an operator, a constant or a sigil. */
static const char *tokens_of(const char *text)
{
    static const char *const marks[SX_TOKEN_EQUALS + 1] = {
        [SX_TOKEN_NAME] = "n", [SX_TOKEN_OPERATOR] = "o", [SX_TOKEN_CONSTANT] = "c", [SX_TOKEN_SIGIL] = "s"};
    sx_buffer out = {.heap = test_heap()};
    sx_lexer lexer;
    sx_lexer_start(&lexer, out.heap, (sx_text){text, strlen(text)});
    while (sx_lexer_next(&lexer) != SX_TOKEN_END) {
        if (lexer.token.kind == SX_TOKEN_ERROR)
            return lexer.error.message;
        sx_buffer_format(&out, "%s%s%.*s", out.length > 0 ? " " : "",
                         marks[lexer.token.kind] ? marks[lexer.token.kind] : "",
                         (int)(lexer.at - lexer.token.start), lexer.token.start);
    }
    return sx_buffer_text(&out);
}

static sx_node constant_of(const char *text)
{
    sx_lexer lexer;
    sx_lexer_start(&lexer, test_heap(), (sx_text){text, strlen(text)});
    ck_assert_int_eq(sx_lexer_next(&lexer), SX_TOKEN_CONSTANT);
    ck_assert_ptr_eq(lexer.at, lexer.end);
    return lexer.token.value;
}

START_TEST(the_longest_match_wins)
{
    static const test_example examples[] = {
        {"a+b x= ok? $1 <-x -i", "na+b nx= nok? n$1 n<-x n-i"},
        {"+ <=> _ ⊕ «» =>> %#@~", "o+ o<=> o_ o⊕ o«» o=>> o%#@~"},
        {"<$> ⊕1 λ ² a\u00A0b", "n<$> n⊕1 nλ n² na\u00A0b"},
        {"= <- => := ::= : :: ....", "= <- => := ::= : n:: n... ."},
        {"a:=1.b::=[a,a]", "na := c1 . nb ::= [ na , na ]"},
        {"#'x '[ ~g '~g '9 '=", "#' nx '[ s~g c'~g c'9 c'="},
        {"1/3 x -2 9- 5e 1.e 1.5.25", "c1 n/3 nx c-2 c9 o- c5 ne c1 . ne c1.5 . c25"},
        {"9+2 1+2i 1+inc 0x1g 00x", "c9 c+2 c1+2i c1+i nnc c0x1 ng c00 nx"},
        {"a;b\nc{* {* *} ; *}d{**}{*}*}e", "na nc nd ne"},
        {"#! one\na\n#! two", "na"},
    };
    for (size_t i = 0; i < SX_COUNT(examples); i++)
        ck_assert_str_eq(tokens_of(examples[i].text), examples[i].expected);
}
END_TEST

START_TEST(a_malformed_token_says_what_is_wrong)
{
    static const test_example examples[] = {
        {"0twice", "radix prefix"},
        {"0x", "digit"},
        {"0b12", "digit"},
        {"\"\\u41\"", "Malformed"},
        {"\"\\u{}\"", "Malformed"},
        {"\"\\u{0000041}\"", "Malformed"},
        {"\"\\u{110000}\"", "No Unicode"},
        {"\"\\uD800\"", "No Unicode"},
        {"\"a\\", "never closed"},
        {"'(a", "never closed"},
        {"#(a (b)", "never closed"},
        {"{* {* *}", "never closed"},
        {"' a", "symbol's name"},
        {"'", "symbol's name"},
        {"~", "after `~`"},
        {"#<a>", "cannot be read"},
        {" #! a", "start with `#`"},
        {"@a", "start with `@`"},
        {"a`", "backtick"},
        {"a\\", "backslash"},
        {"a\xFF", "UTF-8"},
        {"'\xC3", "UTF-8"},
    };
    for (size_t i = 0; i < SX_COUNT(examples); i++)
        ck_assert_msg(strstr(tokens_of(examples[i].text), examples[i].expected), "%s gave %s",
                      examples[i].text, tokens_of(examples[i].text));
}
END_TEST

START_TEST(constants_have_their_values)
{
    static const test_example examples[] = {
        {"0089. -0. +12. 0X1f. -0b101. 0o17. 0d19. 0x1e3.", "89, 0, 12, 31, -5, 15, 19, 483"},
        {"9223372036854775807. -9223372036854775808.", "9223372036854775807, -9223372036854775808"},
        {"+9223372036854775808. -0x8000000000000001.", "big10:9223372036854775808, big16:-8000000000000001"},
        {"0e0. -0.0. 15E-1. +1.5e2.", "float:0, float:-0, float:1.5, float:150"},
        {"0i. -0.5i. 3-i. 1e+1-2E+1i.", "complex:0:0, complex:0:-0.5, complex:3:-1, complex:10:-20"},
        {"\"\\t\\\"\\q\\u00e91\\u{1F30D}\\\n\".", "\"\t\"qé1🌍\n\""},
        {"#(a (b) \\) \\\\ \\n). #\"\\\"\\(\". #{* *}.", "\"a (b) ) \\ \\n\", \"\"\\(\", \"* *\""},
        {"'(a ( \\)\\u0041). '(). ~g.", "'a ( )A, ', '~g"},
    };
    for (size_t i = 0; i < SX_COUNT(examples); i++)
        ck_assert_str_eq(test_tree_text(test_parse(examples[i].text)), examples[i].expected);

    sx_text with_nul = constant_of("\"a\\0b\"").as.text;
    ck_assert_uint_eq(with_nul.length, 3);
    ck_assert_mem_eq(with_nul.bytes, "a\0b", 4);
}
END_TEST

START_TEST(floats_are_correctly_rounded)
{
    ck_assert(constant_of("0.1").as.number.real == 0.1);
    ck_assert(constant_of("2.2250738585072011e-308").as.number.real == 2.2250738585072011e-308);
    ck_assert(constant_of("9007199254740993.00000000000000000001").as.number.real == 9007199254740994.0);
    ck_assert(constant_of("0.000000000000000000001e21").as.number.real == 1.0);
    ck_assert(constant_of("1.5e-99999999999999999999999").as.number.real == 0.0);
    ck_assert(isinf(constant_of("1e99999999999999999999999").as.number.real));
}
END_TEST

START_TEST(columns_count_characters)
{
    static const char text[] = "größe\t\"é\né\" {* λ\nλ *} x ; é\n  y ; é";
    static const sx_position expected[] = {{1, 1}, {1, 7}, {3, 6}, {4, 3}, {4, 8}};
    sx_lexer lexer;
    sx_lexer_start(&lexer, test_heap(), (sx_text){text, strlen(text)});
    for (size_t i = 0; i < SX_COUNT(expected); i++) {
        sx_lexer_next(&lexer);
        ck_assert_uint_eq(lexer.token.value.position.line, expected[i].line);
        ck_assert_uint_eq(lexer.token.value.position.column, expected[i].column);
    }
    ck_assert_int_eq(lexer.token.kind, SX_TOKEN_END);
}
END_TEST

START_TEST(only_delimiters_are_not_name_characters)
{
    for (int32_t character = 0; character < 0x100; character++) {
        bool is_delimiter = character != 0 && strchr(" \t\r\n.,:;()[]{}'\"`\\", character);
        ck_assert(sx_is_name_character(character) != is_delimiter);
    }
}
END_TEST

TEST_SUITE(lexer, the_longest_match_wins, a_malformed_token_says_what_is_wrong, constants_have_their_values,
           floats_are_correctly_rounded, columns_count_characters, only_delimiters_are_not_name_characters)
