/* The wording of syntax errors, and guesses at what was meant. */
#include "syntax/diagnosis.h"

#include "base/buffer.h"
#include "syntax/grammar.h"
#include "syntax/scan.h"

#include <inttypes.h>

enum { LONGEST_QUOTED_TOKEN = 40 };

const char *sx_pasted_character_hint(const char *text)
{
    if (strstr(text, "\u201C") || strstr(text, "\u201D"))
        return "Replace the curly quotes with straight ones: \".";
    if (strstr(text, "\u2018") || strstr(text, "\u2019"))
        return "Replace the curly quote with a straight one: '.";
    if (strstr(text, "\u00A0") || strstr(text, "\u202F"))
        return "Replace the no-break space with an ordinary space.";
    if (strstr(text, "\u200B") || strstr(text, "\uFEFF"))
        return "Delete the invisible zero-width space.";
    return NULL;
}

static const char *hint_about_line(sx_parser *parser, const char *opening, uint32_t line)
{
    sx_buffer hint = {.heap = parser->heap};
    sx_buffer_format(&hint, "%s line %" PRIu32 ".", opening, line);
    return sx_buffer_text(&hint);
}

/* Whether the line of the error has a pasted character outside its strings and comments. */
static const char *pasted_name_hint(sx_parser *parser, uint32_t line)
{
    sx_lexer *lexer = &parser->lexer;
    sx_lexer_start(lexer, parser->heap, parser->source->text);
    const char *hint = NULL;
    while (!hint && sx_lexer_next(lexer) > SX_TOKEN_ERROR && sx_token_position(parser).line <= line) {
        bool is_name = sx_peek(parser) == SX_TOKEN_NAME || sx_peek(parser) == SX_TOKEN_OPERATOR;
        if (is_name && sx_token_position(parser).line == line)
            hint = sx_pasted_character_hint(lexer->token.value.as.text.bytes);
    }
    return hint;
}

/* A lost quote or a pasted character makes nonsense of what follows, so its hint replaces any other. */
static _Noreturn void fail(sx_parser *parser, sx_syntax_error error)
{
    uint32_t runaway = parser->lexer.runaway_string.line;
    const char *pasted = pasted_name_hint(parser, error.position.line);
    if (pasted)
        error.hint = pasted;
    else if (runaway != 0 && runaway != error.position.line)
        error.hint =
            hint_about_line(parser, "A closing `\"` may be missing from the string that opens on", runaway);
    *parser->error = error;
    longjmp(parser->failed, 1);
}

_Noreturn void sx_fail_in_lexer(sx_parser *parser)
{
    fail(parser, parser->lexer.error);
}

static const char *format_message(sx_parser *parser, const char *format, va_list arguments) SX_PRINTF(2, 0);

static const char *format_message(sx_parser *parser, const char *format, va_list arguments)
{
    sx_buffer message = {.heap = parser->heap};
    sx_buffer_vformat(&message, format, arguments);
    return sx_buffer_text(&message);
}

_Noreturn void sx_parse_fail(sx_parser *parser, sx_position position, const char *hint, const char *format,
                             ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = format_message(parser, format, arguments);
    va_end(arguments);
    fail(parser, (sx_syntax_error){message, hint, position, false});
}

static const char *describe_token(sx_parser *parser)
{
    const sx_token *token = &parser->lexer.token;
    size_t length = (size_t)(parser->lexer.at - token->start);
    if (token->kind == SX_TOKEN_CONSTANT && token->value.kind == SX_NODE_STRING)
        return "a string";
    if (length > LONGEST_QUOTED_TOKEN || memchr(token->start, '\n', length))
        return token->kind == SX_TOKEN_CONSTANT ? "a literal" : "a name";
    sx_buffer text = {.heap = parser->heap};
    sx_buffer_format(&text, "`%.*s`", (int)length, token->start);
    return sx_buffer_text(&text);
}

static bool is_closer(sx_token_kind kind)
{
    return kind == SX_TOKEN_CLOSE_GROUP || kind == SX_TOKEN_CLOSE_LIST || kind == SX_TOKEN_CLOSE_METHOD;
}

static bool is_among_statements(const sx_parser *parser)
{
    return parser->nesting.bracket == SX_TOKEN_END || parser->nesting.bracket == SX_TOKEN_OPEN_METHOD;
}

/* The innermost bracket is still open at a token that cannot be inside it. */
static _Noreturn void fail_unclosed(sx_parser *parser)
{
    const char *pair = "[]";
    if (parser->nesting.bracket == SX_TOKEN_OPEN_GROUP)
        pair = "()";
    else if (parser->nesting.bracket == SX_TOKEN_OPEN_METHOD)
        pair = "{}";

    bool is_unfinished = sx_peek(parser) == SX_TOKEN_END;
    sx_buffer message = {.heap = parser->heap};
    sx_buffer hint = {.heap = parser->heap};
    sx_buffer_format(&message, "This `%c` is never closed", pair[0]);
    if (is_unfinished)
        sx_buffer_format(&hint, "Add a `%c`.", pair[1]);
    else
        sx_buffer_format(&hint, "Expected `%c` before the %s at line %" PRIu32 ", column %" PRIu32 ".",
                         pair[1], describe_token(parser), sx_token_position(parser).line,
                         sx_token_position(parser).column);
    fail(parser, (sx_syntax_error){sx_buffer_text(&message), sx_buffer_text(&hint), parser->nesting.position,
                                   is_unfinished});
}

static _Noreturn void fail_at_end(sx_parser *parser, const char *expected, const char *hint)
{
    if (parser->nesting.bracket != SX_TOKEN_END)
        fail_unclosed(parser);
    sx_buffer message = {.heap = parser->heap};
    sx_buffer_format(&message, "Expected %s, but the text ends", expected);
    fail(parser, (sx_syntax_error){sx_buffer_text(&message), hint, parser->gap.position, true});
}

static const char *missing_expression_hint(const sx_parser *parser)
{
    if (parser->gap.before == SX_TOKEN_COMMA && is_closer(sx_peek(parser)))
        return "Remove the comma after the last item.";
    if (parser->gap.before == SX_TOKEN_STOP && sx_peek(parser) == SX_TOKEN_STOP)
        return "Remove the extra full stop.";
    if (sx_peek(parser) == SX_TOKEN_STOP && sx_is_digit(*parser->lexer.at))
        return "A fraction needs a digit before its point: 0.5.";
    if (parser->gap.before == SX_TOKEN_COLON && sx_peek(parser) == SX_TOKEN_EQUALS)
        return "Write `:=` with no space.";
    return NULL;
}

_Noreturn void sx_fail_expecting(sx_parser *parser, const char *expected)
{
    if (sx_peek(parser) == SX_TOKEN_END)
        fail_at_end(parser, expected, NULL);
    sx_parse_fail(parser, sx_token_position(parser), missing_expression_hint(parser),
                  "Expected %s, but found %s", expected, describe_token(parser));
}

/* Whether this line could start a statement, and the one before could end one but has no full stop. */
static bool follows_unstopped_line(const sx_parser *parser)
{
    sx_gap gap = parser->line_break;
    bool could_end = gap.before == SX_TOKEN_NAME || gap.before == SX_TOKEN_CONSTANT || is_closer(gap.before);
    bool could_start =
        gap.after == SX_TOKEN_NAME || gap.after == SX_TOKEN_OPEN_GROUP || sx_starts_literal(gap.after);
    return could_end && could_start && is_among_statements(parser);
}

static const char *misplaced_sign_hint(const sx_parser *parser)
{
    if (sx_peek(parser) == SX_TOKEN_COLON)
        return "A colon follows a name, and a colon call inside an expression needs parentheses of its own.";
    if (sx_peek(parser) == SX_TOKEN_EQUALS && !is_among_statements(parser))
        return "Compare with `==`. An assignment inside an expression needs parentheses of its own.";
    return "An assignment needs a name on its left, and inside an expression, parentheses of its own.";
}

static const char *extra_value_hint(const sx_parser *parser)
{
    const sx_token *token = &parser->lexer.token;
    if (token->kind == SX_TOKEN_CONSTANT && (*token->start == '+' || *token->start == '-'))
        return "An operator needs a space on each side: `a - 1`.";
    if (token->kind == SX_TOKEN_OPEN_METHOD && parser->gap.before == SX_TOKEN_CLOSE_GROUP)
        return "A name must come before this method, as in `if (test) then { ... } else { ... }`.";
    if (!is_among_statements(parser))
        return "A comma may be missing before it.";
    return "A name takes one literal or one list: write `f (a, b)` or `f: a, b`.";
}

static const char *unexpected_token_hint(sx_parser *parser)
{
    if (follows_unstopped_line(parser))
        return hint_about_line(parser, "A full stop may be missing at the end of",
                               parser->line_break.position.line);
    if (sx_peek(parser) == SX_TOKEN_COMMA)
        return "Arguments go in parentheses or after a colon: write `f (a, b)` or `f: a, b`.";
    if (sx_peek(parser) == SX_TOKEN_ARROW)
        return "A Dict is written [key => value, key => value], with a key for every item.";
    return sx_peek(parser) >= SX_TOKEN_COLON ? misplaced_sign_hint(parser) : extra_value_hint(parser);
}

_Noreturn void sx_fail_unexpected(sx_parser *parser)
{
    static const char stop_hint[] = "Every statement ends with `.`, the last one too.";
    sx_token_kind kind = sx_peek(parser);
    if (kind == SX_TOKEN_END)
        fail_at_end(parser, "a full stop", stop_hint);
    if (kind == SX_TOKEN_CLOSE_METHOD && parser->nesting.bracket == SX_TOKEN_OPEN_METHOD)
        sx_parse_fail(parser, parser->gap.position, stop_hint, "Expected a full stop before `}`");
    if (is_closer(kind) && is_among_statements(parser))
        sx_parse_fail(parser, sx_token_position(parser), NULL, "This %s closes nothing",
                      describe_token(parser));
    if (is_closer(kind) || kind == SX_TOKEN_STOP)
        fail_unclosed(parser);
    sx_parse_fail(parser, sx_token_position(parser), unexpected_token_hint(parser), "Did not expect %s here",
                  describe_token(parser));
}
