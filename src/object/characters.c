/* C libraries older than POSIX.1-2024 hide memmem() without this. */
#define _GNU_SOURCE 1 /* NOLINT */

#include "object/characters.h"

#include "base/utf8.h"

enum { CHARACTERS_PER_MARK = 16 };

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static size_t count_starts(const char *bytes, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += !is_continuation(bytes[i]);
    return count;
}

static size_t ascii_prefix(const char *bytes, size_t length)
{
    size_t offset = 0;
    for (uint64_t word; offset + sizeof word <= length; offset += sizeof word) {
        memcpy(&word, bytes + offset, sizeof word);
        if (word & 0x8080808080808080U)
            break;
    }
    while (offset < length && (unsigned char)bytes[offset] < 0x80)
        offset++;
    return offset;
}

void sx_string_scan(sx_vm *vm, sx_string *string)
{
    const char *bytes = sx_string_bytes(vm, string);
    size_t count = ascii_prefix(bytes, string->length);
    for (size_t offset = count; offset < string->length; count++) {
        int32_t code_point;
        size_t width = sx_utf8_decode(bytes + offset, string->length - offset, &code_point);
        if (width == 0) {
            string->encoding = SX_MALFORMED;
            return;
        }
        offset += width;
    }
    string->encoding = count == string->length ? SX_ASCII : SX_UTF8;
    if (sx_string_is_long(string))
        sx_window_of(string)->character_count = count;
}

size_t sx_code_point_count(sx_string *string)
{
    if (sx_string_is_long(string))
        return sx_window_of(string)->character_count;
    return count_starts(string->text, string->length);
}

/* The offset `count` characters after `offset`, in valid UTF-8 that has so many. */
static size_t skip_forward(const char *bytes, size_t offset, size_t count)
{
    for (; count > 0; count--) {
        unsigned char lead = (unsigned char)bytes[offset];
        offset += (size_t)1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    }
    return offset;
}

static size_t skip_back(const char *bytes, size_t offset, size_t count)
{
    while (count > 0)
        count -= !is_continuation(bytes[--offset]);
    return offset;
}

static const uint32_t *marks_of(sx_vm *vm, sx_window *window)
{
    if (window->marks)
        return window->marks;
    size_t count = window->character_count / CHARACTERS_PER_MARK + 1;
    uint32_t *marks = sx_alloc_bytes(&vm->heap, count * sizeof *marks);
    marks[0] = 0;
    for (size_t i = 1; i < count; i++)
        marks[i] = (uint32_t)skip_forward(window->bytes, marks[i - 1], CHARACTERS_PER_MARK);
    window->marks = marks;
    return marks;
}

size_t sx_string_offset(sx_vm *vm, sx_string *string, size_t index)
{
    if (sx_string_is_narrow(string))
        return index;
    const char *bytes = sx_string_bytes(vm, string);
    if (!sx_string_is_long(string) || index < CHARACTERS_PER_MARK)
        return skip_forward(bytes, 0, index);

    /* The ends need no marks, so looking at the end of a string as it grows does not make them each time. */
    sx_window *window = sx_window_of(string);
    if (window->character_count - index < CHARACTERS_PER_MARK)
        return skip_back(bytes, string->length, window->character_count - index);
    size_t mark = marks_of(vm, window)[index / CHARACTERS_PER_MARK];
    return skip_forward(bytes, mark, index % CHARACTERS_PER_MARK);
}

size_t sx_string_step(sx_vm *vm, sx_string *string, size_t offset)
{
    return sx_string_is_narrow(string) ? offset + 1 : skip_forward(sx_string_bytes(vm, string), offset, 1);
}

size_t sx_string_count(sx_vm *vm, sx_string *string, size_t start, size_t end)
{
    if (sx_string_is_narrow(string))
        return end - start;
    return count_starts(sx_string_bytes(vm, string) + start, end - start);
}

ptrdiff_t sx_string_find_bytes(sx_vm *vm, sx_string *string, sx_string *part, size_t start)
{
    const char *bytes = sx_string_bytes(vm, string);
    const char *sought = sx_string_bytes(vm, part);
    size_t length = string->length - start;
    const char *match = part->length == 1 ? memchr(bytes + start, sought[0], length)
                                          : memmem(bytes + start, length, sought, part->length);
    return match ? match - bytes : -1;
}

ptrdiff_t sx_string_find(sx_vm *vm, sx_string *string, sx_string *part, size_t start)
{
    /* Within valid UTF-8, exactly the valid parts match whole characters. */
    if (!string->is_bytes && !sx_string_is_well_formed(vm, part))
        return -1;
    return sx_string_find_bytes(vm, string, part, start);
}
