/* Strings, raw strings and symbols in parentheses. */
#include "base/utf8.h"
#include "syntax/scan.h"

enum { SHORT_ESCAPE_DIGITS = 4, LONG_ESCAPE_DIGITS = 6 };

/* Finds the `close` that ends a text whose contents start at `at`, or returns NULL. Each `open` on the way
 * needs a `close` of its own, unless the two are the same. */
static const char *find_close(const sx_lexer *lexer, const char *at, char open, char close)
{
    size_t depth = 0;
    for (; at < lexer->end; at++) {
        if (*at == '\\' && at + 1 < lexer->end) {
            at++;
        } else if (*at == close) {
            if (depth-- == 0)
                return at;
        } else if (*at == open) {
            depth++;
        }
    }
    return NULL;
}

/* Reads what follows `\u`. Returns its end, or NULL if it is malformed. */
static const char *read_code_point(const char *at, int32_t *character)
{
    bool has_braces = *at == '{';
    const char *digits = has_braces ? at + 1 : at;
    int most = has_braces ? LONG_ESCAPE_DIGITS : SHORT_ESCAPE_DIGITS;
    int count = 0;
    for (*character = 0; count < most && sx_digit_value(digits[count]) < 16; count++)
        *character = *character * 16 + sx_digit_value(digits[count]);
    if (!has_braces)
        return count == most ? digits + count : NULL;
    return count > 0 && digits[count] == '}' ? digits + count + 1 : NULL;
}

static char escaped_byte(char letter)
{
    static const char letters[] = "nrtabfv0";
    static const char bytes[] = "\n\r\t\a\b\f\v\0";
    const char *found = memchr(letters, letter, sizeof letters - 1);
    if (!found)
        return letter;
    return bytes[found - letters];
}

/* Adds what the escape at `at` stands for and returns its end, or reports an error and returns NULL. */
static const char *add_escape(sx_lexer *lexer, sx_buffer *text, const char *at)
{
    if (at[1] != 'u') {
        sx_buffer_add_byte(text, escaped_byte(at[1]));
        return at + 2;
    }
    int32_t character = 0;
    const char *end = read_code_point(at + 2, &character);
    if (end && utf8proc_codepoint_valid(character)) {
        sx_utf8_add(text, character);
        return end;
    }
    sx_scan_to(lexer, at);
    sx_scan_error(lexer, end ? "No Unicode character has this number" : "Malformed Unicode escape",
                  "Write \\u and four hexadecimal digits, or \\u{...} with one to six. A backslash is \\\\.");
    return NULL;
}

static sx_token_kind finish(sx_lexer *lexer, sx_node_kind kind, sx_text text, const char *close)
{
    lexer->token.value.kind = kind;
    lexer->token.value.as.text = text;
    sx_scan_to(lexer, close + 1);
    return SX_TOKEN_CONSTANT;
}

static sx_token_kind scan_escaped(sx_lexer *lexer, sx_node_kind kind, const char *at, const char *close)
{
    size_t length = (size_t)(close - at);
    if (!memchr(at, '\\', length))
        return finish(lexer, kind, (sx_text){sx_copy_text(lexer->heap, at, length), length}, close);

    sx_buffer text = {.heap = lexer->heap};
    sx_buffer_reserve(&text, length);
    while (at && at < close) {
        if (*at == '\\')
            at = add_escape(lexer, &text, at);
        else
            sx_buffer_add_byte(&text, *at++);
    }
    return at ? finish(lexer, kind, (sx_text){sx_buffer_text(&text), text.length}, close) : SX_TOKEN_ERROR;
}

/* A string that lacks its closing quote runs on to a later line, and ends just before the next one's text. */
static void note_runaway(sx_lexer *lexer)
{
    sx_position start = lexer->token.value.position;
    bool spans_lines = lexer->position.line != start.line;
    if (spans_lines && lexer->runaway_string.line == 0 && sx_digit_value(*lexer->at) < 36)
        lexer->runaway_string = start;
}

sx_token_kind sx_scan_string(sx_lexer *lexer)
{
    const char *close = find_close(lexer, lexer->at + 1, '"', '"');
    if (!close) {
        sx_scan_unclosed(lexer, "This string is never closed", "End it with `\"`.");
        if (lexer->runaway_string.line != 0)
            lexer->error.position = lexer->runaway_string;
        return SX_TOKEN_ERROR;
    }
    sx_token_kind kind = scan_escaped(lexer, SX_NODE_STRING, lexer->at + 1, close);
    note_runaway(lexer);
    return kind;
}

sx_token_kind sx_scan_enclosed_symbol(sx_lexer *lexer)
{
    const char *close = find_close(lexer, lexer->at + 2, ')', ')');
    if (!close)
        return sx_scan_unclosed(lexer, "This symbol is never closed", "End it with `)`.");
    return scan_escaped(lexer, SX_NODE_SYMBOL, lexer->at + 2, close);
}

sx_token_kind sx_scan_raw_string(sx_lexer *lexer)
{
    char open = lexer->at[1];
    char close = strchr("\"\"()[]{}", open)[1];
    const char *start = lexer->at + 2;
    const char *end = find_close(lexer, start, open, close);
    if (!end)
        return sx_scan_unclosed(lexer, "This raw string is never closed",
                                "Its own brackets must balance inside it, or have a backslash before them.");

    sx_buffer text = {.heap = lexer->heap};
    sx_buffer_reserve(&text, (size_t)(end - start));
    for (const char *at = start; at < end; at++) {
        if (*at == '\\' && (at[1] == open || at[1] == close || at[1] == '\\'))
            at++;
        sx_buffer_add_byte(&text, *at);
    }
    return finish(lexer, SX_NODE_STRING, (sx_text){sx_buffer_text(&text), text.length}, end);
}
