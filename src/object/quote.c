#include "object/quote.h"

#include "base/utf8.h"
#include "object/symbol.h"
#include "syntax/lexer.h"

/* The letter that stands for a control character after a backslash, or 0. */
static char escape_letter(char byte)
{
    static const char letters[] = {['\0'] = '0', ['\a'] = 'a', ['\b'] = 'b', ['\t'] = 't',
                                   ['\n'] = 'n', ['\v'] = 'v', ['\f'] = 'f', ['\r'] = 'r'};
    return (unsigned char)byte < sizeof letters ? letters[(unsigned char)byte] : '\0';
}

static void add_delimited(sx_buffer *buffer, const char *bytes, size_t length, char open, char close)
{
    sx_buffer_add_byte(buffer, open);
    size_t added = 0;
    for (size_t i = 0; i < length; i++) {
        char letter = escape_letter(bytes[i]);
        if (bytes[i] == open || bytes[i] == close || bytes[i] == '\\')
            letter = bytes[i];
        if (!letter)
            continue;
        sx_buffer_add(buffer, bytes + added, i - added);
        sx_buffer_add(buffer, (const char[]){'\\', letter}, 2);
        added = i + 1;
    }
    sx_buffer_add(buffer, bytes + added, length - added);
    sx_buffer_add_byte(buffer, close);
}

void sx_string_quote(sx_vm *vm, sx_buffer *buffer, sx_string *string)
{
    add_delimited(buffer, sx_string_bytes(vm, string), string->length, '"', '"');
}

static bool is_bare_name(const char *name, size_t length)
{
    if (length == 0 || (length == 1 && name[0] == '~'))
        return false;
    for (size_t offset = 0; offset < length;) {
        int32_t character;
        size_t width = sx_utf8_decode(name + offset, length - offset, &character);
        if (width == 0 || character == 0 || !sx_is_name_character(character))
            return false;
        offset += width;
    }
    return true;
}

void sx_symbol_quote(sx_buffer *buffer, const sx_symbol *symbol)
{
    bool is_bare = is_bare_name(symbol->text, symbol->length);
    if (!is_bare || !(symbol->flags & SX_SYMBOL_GENERATED))
        sx_buffer_add_byte(buffer, '\'');
    if (is_bare)
        sx_buffer_add(buffer, symbol->text, symbol->length);
    else
        add_delimited(buffer, symbol->text, symbol->length, '(', ')');
}
