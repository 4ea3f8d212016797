#include "syntax/source.h"

#include "base/utf8.h"

#include <string.h>

enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATE_COUNT = 0x400 };

static sx_source *source_of(sx_heap *heap, const char *name, sx_text text)
{
    sx_source *source = sx_alloc(heap, sizeof *source);
    source->name = sx_copy_text(heap, name, strlen(name));
    source->text = text;
    return source;
}

sx_source *sx_source_new(sx_heap *heap, const char *name, const char *bytes, size_t length)
{
    return source_of(heap, name, (sx_text){sx_copy_text(heap, bytes, length), length});
}

static bool is_surrogate(int32_t unit, int32_t first)
{
    return unit >= first && unit < first + SURROGATE_COUNT;
}

static int32_t read_unit(const char *bytes, bool is_big_endian)
{
    return (unsigned char)bytes[!is_big_endian] << 8 | (unsigned char)bytes[is_big_endian];
}

/* Adds the characters after the byte order mark, and returns false at the first malformed one. */
static bool add_utf16(sx_buffer *text, const char *bytes, size_t length)
{
    bool is_big_endian = bytes[0] == '\xFE';
    for (size_t at = 2; at + 2 <= length; at += 2) {
        int32_t character = read_unit(bytes + at, is_big_endian);
        if (is_surrogate(character, LOW_SURROGATES))
            return false;
        if (is_surrogate(character, HIGH_SURROGATES)) {
            at += 2;
            int32_t low = at + 2 <= length ? read_unit(bytes + at, is_big_endian) : 0;
            if (!is_surrogate(low, LOW_SURROGATES))
                return false;
            character = 0x10000 + (character - HIGH_SURROGATES) * SURROGATE_COUNT + (low - LOW_SURROGATES);
        }
        sx_utf8_add(text, character);
    }
    return length % 2 == 0;
}

/* Adds the characters, and returns false at the first malformed one. */
static bool add_utf8(sx_buffer *text, const char *bytes, size_t length)
{
    size_t valid = 0;
    while (valid < length) {
        int32_t character = 0;
        size_t width = sx_utf8_decode(bytes + valid, length - valid, &character);
        if (width == 0)
            break;
        valid += width;
    }
    sx_buffer_add(text, bytes, valid);
    return valid == length;
}

static void unify_line_ends(sx_buffer *text)
{
    char *bytes = sx_buffer_text(text);
    if (!memchr(bytes, '\r', text->length))
        return;
    size_t kept = 0;
    for (size_t at = 0; at < text->length; at++) {
        if (bytes[at] != '\r')
            bytes[kept++] = bytes[at];
        else if (bytes[at + 1] != '\n')
            bytes[kept++] = '\n';
    }
    text->length = kept;
}

static sx_position position_after(const sx_buffer *text)
{
    sx_position position = {1, 1};
    for (size_t at = 0; at < text->length; at++)
        sx_position_pass(&position, text->bytes[at]);
    return position;
}

static bool starts_with(const char *bytes, size_t length, const char *mark)
{
    return length >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

/* Adds as much as is well formed. Returns NULL if that is everything, or else what is wrong. */
static const char *add_decoded(sx_buffer *text, const char *bytes, size_t length)
{
    const char *problem = NULL;
    if (starts_with(bytes, length, "\xFF\xFE") || starts_with(bytes, length, "\xFE\xFF")) {
        if (!add_utf16(text, bytes, length))
            problem = "This line is not valid UTF-16";
    } else {
        size_t mark = starts_with(bytes, length, "\xEF\xBB\xBF") ? 3 : 0;
        if (length > 0 && !add_utf8(text, bytes + mark, length - mark))
            problem = "This line is not valid UTF-8";
    }
    /* UTF-32, and UTF-16 with no mark, would pass for names that are full of NULs. */
    if (memchr(sx_buffer_text(text), '\0', text->length < 2 ? text->length : 2)) {
        text->length = 0;
        return "This file is not UTF-8 text";
    }
    return problem;
}

sx_source *sx_source_decode(sx_heap *heap, const char *name, const char *bytes, size_t length,
                            sx_syntax_error *error)
{
    sx_buffer text = {.heap = heap};
    const char *problem = add_decoded(&text, bytes, length);
    unify_line_ends(&text);
    if (problem) {
        *error = (sx_syntax_error){problem, "Save the file as UTF-8.", position_after(&text), false};
        return NULL;
    }
    return source_of(heap, name, (sx_text){sx_buffer_text(&text), text.length});
}
