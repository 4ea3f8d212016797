#include "syntax/lexer.h"

#include "base/utf8.h"
#include "syntax/scan.h"
#include "syntax/source.h"

typedef enum { LETTER, MARK, DELIMITER, UNUSUAL } character_class;

/* A name made only of marks is an operator. */
static const uint8_t ascii_classes[128] = {
    ['\0'] = UNUSUAL,  [' '] = DELIMITER, ['\t'] = DELIMITER, ['\r'] = DELIMITER, ['\n'] = DELIMITER,
    ['.'] = DELIMITER, [','] = DELIMITER, [':'] = DELIMITER,  [';'] = DELIMITER,  ['('] = DELIMITER,
    [')'] = DELIMITER, ['['] = DELIMITER, [']'] = DELIMITER,  ['{'] = DELIMITER,  ['}'] = DELIMITER,
    ['"'] = DELIMITER, ['`'] = DELIMITER, ['\''] = DELIMITER, ['\\'] = DELIMITER, ['!'] = MARK,
    ['#'] = MARK,      ['%'] = MARK,      ['&'] = MARK,       ['*'] = MARK,       ['+'] = MARK,
    ['-'] = MARK,      ['/'] = MARK,      ['<'] = MARK,       ['='] = MARK,       ['>'] = MARK,
    ['?'] = MARK,      ['@'] = MARK,      ['^'] = MARK,       ['_'] = MARK,       ['|'] = MARK,
    ['~'] = MARK,
};

static character_class class_of_byte(char byte)
{
    return (unsigned char)byte < SX_COUNT(ascii_classes) ? ascii_classes[(unsigned char)byte] : UNUSUAL;
}

static bool is_mark(int32_t character)
{
    utf8proc_category_t category = utf8proc_category(character);
    return character != '$' && category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_SO;
}

bool sx_is_name_character(int32_t character)
{
    return character >= 0 && (character >= 0x80 || ascii_classes[character] != DELIMITER);
}

void sx_lexer_start(sx_lexer *lexer, sx_heap *heap, sx_text text)
{
    *lexer = (sx_lexer){.heap = heap, .at = text.bytes, .end = text.bytes + text.length, .position = {1, 1}};
}

void sx_scan_to(sx_lexer *lexer, const char *to)
{
    sx_position position = lexer->position;
    for (const char *at = lexer->at; at < to; at++)
        sx_position_pass(&position, *at);
    lexer->position = position;
    lexer->at = to;
}

/* Moves over ASCII characters of one line. */
static void skip(sx_lexer *lexer, size_t count)
{
    lexer->at += count;
    lexer->position.column += (uint32_t)count;
}

sx_token_kind sx_scan_error(sx_lexer *lexer, const char *message, const char *hint)
{
    lexer->error = (sx_syntax_error){message, hint, lexer->position, false};
    return SX_TOKEN_ERROR;
}

sx_token_kind sx_scan_unclosed(sx_lexer *lexer, const char *message, const char *hint)
{
    lexer->error = (sx_syntax_error){message, hint, lexer->position, true};
    return SX_TOKEN_ERROR;
}

static void skip_line(sx_lexer *lexer)
{
    const char *line_end = memchr(lexer->at, '\n', (size_t)(lexer->end - lexer->at));
    if (line_end)
        lexer->at = line_end; /* The column is stale only until the line end is passed. */
    else
        sx_scan_to(lexer, lexer->end);
}

static bool skip_block_comment(sx_lexer *lexer)
{
    size_t depth = 0;
    for (const char *at = lexer->at; at < lexer->end; at++) {
        if (at[0] == '{' && at[1] == '*') {
            depth++;
            at++;
        } else if (at[0] == '*' && at[1] == '}') {
            at++;
            if (--depth == 0) {
                sx_scan_to(lexer, at + 1);
                return true;
            }
        }
    }
    return false;
}

/* Skips white space and comments, and stops at a block comment that never ends. */
static void skip_blanks(sx_lexer *lexer)
{
    for (;;) {
        const char *at = lexer->at;
        while (*at == ' ' || *at == '\t' || *at == '\r')
            at++;
        skip(lexer, (size_t)(at - lexer->at));
        if (*at == '\n')
            sx_position_pass(&lexer->position, *lexer->at++);
        else if (*at == ';' || (*at == '#' && at[1] == '!' && lexer->position.column == 1))
            skip_line(lexer);
        else if (*at != '{' || at[1] != '*' || !skip_block_comment(lexer))
            return;
    }
}

/* Makes the token's value the symbol spelt from `start` up to `lexer->at`. */
static void set_name(sx_lexer *lexer, const char *start)
{
    size_t length = (size_t)(lexer->at - start);
    size_t hash = length * 67 + (unsigned char)start[0] * (size_t)31 +
                  (unsigned char)start[length / 2] * (size_t)131 + (unsigned char)start[length - 1];
    sx_text *recent = &lexer->recent_names[hash % SX_RECENT_NAMES];
    if (recent->length != length || memcmp(recent->bytes, start, length) != 0)
        *recent = (sx_text){sx_copy_text(lexer->heap, start, length), length};
    lexer->token.value.kind = SX_NODE_SYMBOL;
    lexer->token.value.as.text = *recent;
}

/* The slow part of skip_name, for a name with characters outside ASCII. */
static sx_token_kind skip_unusual_name(sx_lexer *lexer, bool is_operator)
{
    while (lexer->at < lexer->end && class_of_byte(*lexer->at) != DELIMITER) {
        int32_t character = 0;
        size_t width = sx_utf8_decode(lexer->at, (size_t)(lexer->end - lexer->at), &character);
        if (width == 0)
            return sx_scan_error(lexer, "This name is not valid UTF-8", NULL);
        is_operator = is_operator && is_mark(character);
        sx_scan_to(lexer, lexer->at + width);
    }
    return is_operator ? SX_TOKEN_OPERATOR : SX_TOKEN_NAME;
}

/* Moves over a run of name characters, and tells whether they make a name, an operator or an error. */
static sx_token_kind skip_name(sx_lexer *lexer)
{
    const char *at = lexer->at;
    while (class_of_byte(*at) == MARK)
        at++;
    bool is_operator = class_of_byte(*at) != LETTER;
    while (class_of_byte(*at) <= MARK)
        at++;
    skip(lexer, (size_t)(at - lexer->at));
    if (class_of_byte(*at) == UNUSUAL)
        return skip_unusual_name(lexer, is_operator);
    return is_operator ? SX_TOKEN_OPERATOR : SX_TOKEN_NAME;
}

static sx_token_kind scan_name(sx_lexer *lexer)
{
    sx_token_kind kind = skip_name(lexer);
    if (kind == SX_TOKEN_ERROR)
        return kind;
    set_name(lexer, lexer->token.start);
    if (kind == SX_TOKEN_NAME)
        return kind;

    sx_text name = lexer->token.value.as.text;
    if (sx_text_is(name, "="))
        return SX_TOKEN_EQUALS;
    if (sx_text_is(name, "<-"))
        return SX_TOKEN_BIND;
    return sx_text_is(name, "=>") ? SX_TOKEN_ARROW : kind;
}

/* Reads `'name` as a constant or `~name` as a sigil. */
static sx_token_kind scan_prefixed_name(sx_lexer *lexer, sx_token_kind kind)
{
    const char *name = lexer->at + 1;
    if (name == lexer->end || class_of_byte(*name) == DELIMITER) {
        if (kind == SX_TOKEN_SIGIL)
            return sx_scan_error(lexer, "Expected a name after `~`", NULL);
        return sx_scan_error(lexer, "Expected a symbol's name after `'`",
                             "A string goes in double quotes. A symbol has one quote, in front: 'name.");
    }
    skip(lexer, 1);
    if (skip_name(lexer) == SX_TOKEN_ERROR)
        return SX_TOKEN_ERROR;
    set_name(lexer, kind == SX_TOKEN_SIGIL ? lexer->token.start : name);
    return kind;
}

static sx_token_kind punctuation(sx_lexer *lexer, size_t length, sx_token_kind kind)
{
    skip(lexer, length);
    return kind;
}

/* Reads `...` or `::`. */
static sx_token_kind scan_dotted_name(sx_lexer *lexer, size_t length)
{
    skip(lexer, length);
    set_name(lexer, lexer->token.start);
    return SX_TOKEN_NAME;
}

static sx_token_kind scan_after_colon(sx_lexer *lexer)
{
    if (lexer->at[1] == '=')
        return punctuation(lexer, 2, SX_TOKEN_DEFINE);
    if (lexer->at[1] != ':')
        return punctuation(lexer, 1, SX_TOKEN_COLON);
    return lexer->at[2] == '=' ? punctuation(lexer, 3, SX_TOKEN_NAME_DEFINE) : scan_dotted_name(lexer, 2);
}

static sx_token_kind scan_after_quote(sx_lexer *lexer)
{
    if (lexer->at[1] == '[')
        return punctuation(lexer, 2, SX_TOKEN_OPEN_QUOTED);
    if (lexer->at[1] == '(')
        return sx_scan_enclosed_symbol(lexer);
    return scan_prefixed_name(lexer, SX_TOKEN_CONSTANT);
}

static sx_token_kind scan_after_hash(sx_lexer *lexer)
{
    switch (lexer->at[1]) {
    case '\'':
        return punctuation(lexer, 2, SX_TOKEN_HOLD);
    case '"':
    case '(':
    case '[':
    case '{':
        return sx_scan_raw_string(lexer);
    case '<':
        return sx_scan_error(lexer, "`#<` opens the printed form of an object that cannot be read back",
                             NULL);
    default:
        return sx_scan_error(lexer, "A name cannot start with `#`", "A comment starts with `;`.");
    }
}

/* Reads a token whose first character is not enough to tell its kind. */
static sx_token_kind scan_by_prefix(sx_lexer *lexer)
{
    const char *at = lexer->at;
    switch (*at) {
    case '.':
        return at[1] == '.' && at[2] == '.' ? scan_dotted_name(lexer, 3)
                                            : punctuation(lexer, 1, SX_TOKEN_STOP);
    case '{':
        if (at[1] == '*')
            return sx_scan_unclosed(lexer, "This comment is never closed",
                                    "End it with `*}`. A method that starts with `*` needs a space: `{ *`.");
        return punctuation(lexer, 1, SX_TOKEN_OPEN_METHOD);
    case ':':
        return scan_after_colon(lexer);
    case '\'':
        return scan_after_quote(lexer);
    case '#':
        return scan_after_hash(lexer);
    case '+':
    case '-':
        return sx_is_digit(at[1]) ? sx_scan_number(lexer) : scan_name(lexer);
    default:
        if (at == lexer->end)
            return SX_TOKEN_END;
        return sx_is_digit(*at) ? sx_scan_number(lexer) : scan_name(lexer);
    }
}

static sx_token_kind scan(sx_lexer *lexer)
{
    if (class_of_byte(*lexer->at) == LETTER && !sx_is_digit(*lexer->at))
        return scan_name(lexer);
    switch (*lexer->at) {
    case ',':
        return punctuation(lexer, 1, SX_TOKEN_COMMA);
    case '(':
        return punctuation(lexer, 1, SX_TOKEN_OPEN_GROUP);
    case ')':
        return punctuation(lexer, 1, SX_TOKEN_CLOSE_GROUP);
    case '[':
        return punctuation(lexer, 1, SX_TOKEN_OPEN_LIST);
    case ']':
        return punctuation(lexer, 1, SX_TOKEN_CLOSE_LIST);
    case '}':
        return punctuation(lexer, 1, SX_TOKEN_CLOSE_METHOD);
    case '"':
        return sx_scan_string(lexer);
    case '~':
        return scan_prefixed_name(lexer, SX_TOKEN_SIGIL);
    case '@':
        return sx_scan_error(lexer, "A name cannot start with `@`", NULL);
    case '`':
        return sx_scan_error(lexer, "A backtick can stand only in a string or a comment", NULL);
    case '\\':
        return sx_scan_error(lexer, "A backslash can stand only in a string or a comment", NULL);
    default:
        return scan_by_prefix(lexer);
    }
}

sx_token_kind sx_lexer_next(sx_lexer *lexer)
{
    skip_blanks(lexer);
    lexer->token.start = lexer->at;
    lexer->token.value = (sx_node){.position = lexer->position};
    lexer->token.kind = scan(lexer);
    return lexer->token.kind;
}
