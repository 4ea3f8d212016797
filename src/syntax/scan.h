/* What the files of the lexer share. The NUL after the text lets them look one byte past any other. */
#ifndef SX_SYNTAX_SCAN_H
#define SX_SYNTAX_SCAN_H

#include "syntax/lexer.h"

static inline bool sx_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* The value of a digit in any radix up to 36, or 36 for what is no digit or ASCII letter. */
static inline int sx_digit_value(char byte)
{
    if (sx_is_digit(byte))
        return byte - '0';
    int lower = byte | ('a' - 'A');
    return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : 36;
}

/* Moves on to `to`, over any characters. */
void sx_scan_to(sx_lexer *lexer, const char *to);

/* Each reports an error at `lexer->at`. The second is for something that the text ends in the middle of. */
sx_token_kind sx_scan_error(sx_lexer *lexer, const char *message, const char *hint);
sx_token_kind sx_scan_unclosed(sx_lexer *lexer, const char *message, const char *hint);

/* Each reads the token that starts at `lexer->at`. */
sx_token_kind sx_scan_number(sx_lexer *lexer);
sx_token_kind sx_scan_string(sx_lexer *lexer);
sx_token_kind sx_scan_raw_string(sx_lexer *lexer);
sx_token_kind sx_scan_enclosed_symbol(sx_lexer *lexer);

#endif
