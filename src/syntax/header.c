#include "syntax/header.h"

#include <string.h>

static const char line_mark[] = ";;*";

/* Moves `at` past the next word of its line. The word is a view of the source, and may be empty. */
static sx_text take_word(const char **at)
{
    const char *start = *at + strspn(*at, " \t");
    size_t length = strcspn(start, " \t\r\n");
    *at = start + length;
    return (sx_text){start, length};
}

static void read_field(sx_heap *heap, const char *at, sx_header *header)
{
    sx_text key = take_word(&at);
    sx_text value = take_word(&at);
    sx_text *field = NULL;
    if (sx_text_is(key, "MODULE"))
        field = &header->module;
    else if (sx_text_is(key, "PACKAGE"))
        field = &header->package;
    if (field && value.length > 0)
        *field = (sx_text){sx_copy_text(heap, value.bytes, value.length), value.length};
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

sx_header sx_source_header(sx_heap *heap, const sx_source *source)
{
    sx_header header = {{NULL, 0}, {NULL, 0}};
    const char *line = source->text.bytes ? source->text.bytes : "";
    while (line[strspn(line, " \t\r")] == '\n')
        line = next_line(line);
    for (; strncmp(line, line_mark, strlen(line_mark)) == 0; line = next_line(line))
        read_field(heap, line + strlen(line_mark), &header);
    return header;
}
