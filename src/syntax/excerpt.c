#include "syntax/excerpt.h"

#include "base/utf8.h"

#include <string.h>

enum { TAB_WIDTH = 8, CHARACTERS_BESIDE_CARET = 100, REPLACEMENT_CHARACTER = 0xFFFD };

static const char omission[] = "...";

sx_text sx_text_line(sx_text text, uint32_t number)
{
    for (; text.bytes && number > 0; number--) {
        const char *end = memchr(text.bytes, '\n', text.length);
        size_t length = end ? (size_t)(end - text.bytes) : text.length;
        if (number == 1)
            return (sx_text){text.bytes, length};
        text = end ? (sx_text){end + 1, text.length - length - 1} : (sx_text){NULL, 0};
    }
    return (sx_text){NULL, 0};
}

/* Adds a character after `cells` cells of a terminal, and returns how many more it fills. */
static size_t add_visible(sx_buffer *line, int32_t character, size_t cells)
{
    if (character == '\t' || character == '\r') {
        int width = character == '\t' ? TAB_WIDTH - (int)(cells % TAB_WIDTH) : 1;
        sx_buffer_format(line, "%*s", width, "");
        return (size_t)width;
    }
    if (utf8proc_category(character) == UTF8PROC_CATEGORY_CC)
        character = REPLACEMENT_CHARACTER;
    sx_utf8_add(line, character);
    return (size_t)utf8proc_charwidth(character);
}

static int32_t take_character(const char **at, const char *end)
{
    int32_t character = 0;
    size_t width = sx_utf8_decode(*at, (size_t)(end - *at), &character);
    *at += width > 0 ? width : 1;
    return width > 0 ? character : REPLACEMENT_CHARACTER;
}

sx_excerpt sx_source_excerpt(sx_heap *heap, const sx_source *source, sx_position position)
{
    sx_text text = sx_text_line(source->text, position.line);
    if (!text.bytes)
        return (sx_excerpt){NULL, 0};

    const char *at = text.bytes;
    const char *end = at + text.length;
    sx_buffer line = {.heap = heap};
    if (position.column > CHARACTERS_BESIDE_CARET + 1)
        sx_buffer_add_text(&line, omission);
    size_t cells = line.length;
    size_t caret = cells;
    for (int64_t from_caret = 1 - (int64_t)position.column; at < end; from_caret++) {
        if (from_caret > CHARACTERS_BESIDE_CARET) {
            sx_buffer_add_text(&line, omission);
            break;
        }
        int32_t character = take_character(&at, end);
        if (from_caret >= -CHARACTERS_BESIDE_CARET)
            cells += add_visible(&line, character, cells);
        if (from_caret < 0)
            caret = cells;
    }
    return (sx_excerpt){sx_buffer_text(&line), caret};
}
