/* String: finding parts, splitting at them and replacing them. */
#include "builtin/builtin.h"
#include "builtin/string.h"
#include "object/array.h"

static bool expect_not_empty(sx_vm *vm, const sx_string *part)
{
    if (part->length == 0)
        sx_throw(vm, SX_PROTO_ARG_ERROR, "The String to look for is empty");
    return part->length > 0;
}

/* ---- Finding ---- */

typedef struct match {
    ptrdiff_t offset; /* -1 if there is none */
    size_t index;
} match;

static bool search(sx_vm *vm, sx_string *string, sx_string *part, sx_value from, match *found)
{
    size_t start;
    if (!sx_expect_characters(vm, string) || !sx_expect_start(vm, from, sx_string_size(string), &start))
        return false;
    *found = (match){.offset = -1};
    if (start > sx_string_size(string))
        return true;
    size_t offset = sx_string_offset(vm, string, start);
    found->offset = sx_string_find(vm, string, part, offset);
    if (found->offset >= 0)
        found->index = start + sx_string_count(vm, string, offset, (size_t)found->offset);
    return true;
}

static sx_value string_find(sx_vm *vm, sx_value self, sx_value *args)
{
    match found;
    if (!search(vm, self.as.string, args[0].as.string, args[1], &found))
        return SX_THROWN;
    return found.offset < 0 ? sx_nil(vm) : sx_int(vm, (int64_t)found.index);
}

static sx_value string_find_first(sx_vm *vm, sx_value self, sx_value *args)
{
    return string_find(vm, self, (sx_value[]){args[0], sx_int(vm, 0)});
}

static sx_value string_find_bytes(sx_vm *vm, sx_value self, sx_value *args)
{
    int64_t start;
    if (!sx_expect_position(vm, args[1], &start))
        return SX_THROWN;
    if (start < 0 || start > (int64_t)self.as.string->length)
        return sx_nil(vm);
    ptrdiff_t offset = sx_string_find_bytes(vm, self.as.string, args[0].as.string, (size_t)start);
    return offset < 0 ? sx_nil(vm) : sx_int(vm, offset);
}

static sx_value string_find_all(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    sx_string *part = args[0].as.string;
    if (!expect_not_empty(vm, part) || !sx_expect_characters(vm, string))
        return SX_THROWN;
    sx_array *indices = sx_array_new(vm, 0);
    size_t index = 0;
    size_t counted = 0;
    for (ptrdiff_t offset = -1; (offset = sx_string_find(vm, string, part, (size_t)(offset + 1))) >= 0;) {
        if (sx_is_interrupted(vm))
            return sx_throw_interrupt(vm);
        index += sx_string_count(vm, string, counted, (size_t)offset);
        counted = (size_t)offset;
        sx_array_push(vm, indices, sx_int(vm, (int64_t)index));
    }
    return sx_array_value(indices);
}

static sx_value has_part_at(sx_vm *vm, sx_string *string, sx_string *part, size_t offset)
{
    return sx_bool(vm, part->length <= string->length && !memcmp(sx_string_bytes(vm, string) + offset,
                                                                 sx_string_bytes(vm, part), part->length));
}

static sx_value string_starts_with(sx_vm *vm, sx_value self, sx_value *args)
{
    return has_part_at(vm, self.as.string, args[0].as.string, 0);
}

static sx_value string_ends_with(sx_vm *vm, sx_value self, sx_value *args)
{
    return has_part_at(vm, self.as.string, args[0].as.string,
                       self.as.string->length - args[0].as.string->length);
}

/* ---- Splitting. None of these counts characters, so all work on text that is not valid UTF-8. ---- */

enum { LIKELY_PIECES = 4 };

static sx_value string_split(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    sx_string *separator = args[0].as.string;
    if (!expect_not_empty(vm, separator))
        return SX_THROWN;
    sx_array *pieces = sx_array_new(vm, LIKELY_PIECES);
    size_t start = 0;
    for (ptrdiff_t end; (end = sx_string_find_bytes(vm, string, separator, start)) >= 0;) {
        sx_array_push(vm, pieces, sx_slice_value(vm, string, start, (size_t)end));
        start = (size_t)end + separator->length;
    }
    sx_array_push(vm, pieces, sx_slice_value(vm, string, start, string->length));
    return sx_array_value(pieces);
}

static sx_value string_lines(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    const char *bytes = sx_string_bytes(vm, string);
    sx_array *lines = sx_array_new(vm, LIKELY_PIECES);
    for (size_t start = 0; start < string->length;) {
        const char *line_feed = memchr(bytes + start, '\n', string->length - start);
        size_t end = line_feed ? (size_t)(line_feed - bytes) : string->length;
        bool has_return = line_feed && end > start && bytes[end - 1] == '\r';
        sx_array_push(vm, lines, sx_slice_value(vm, string, start, end - has_return));
        start = end + 1;
    }
    return sx_array_value(lines);
}

SX_INLINE bool is_space(char byte)
{
    return (byte == ' ') | ((unsigned char)(byte - '\t') <= '\r' - '\t');
}

static size_t count_words(const char *bytes, size_t length)
{
    size_t count = 0;
    bool follows_space = true;
    for (size_t i = 0; i < length; i++) {
        bool at_space = is_space(bytes[i]);
        count += follows_space & !at_space;
        follows_space = at_space;
    }
    return count;
}

static sx_value string_words(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_string *string = self.as.string;
    const char *bytes = sx_string_bytes(vm, string);
    size_t length = string->length;
    sx_array *words = sx_array_new(vm, count_words(bytes, length));
    for (size_t end = 0; end < length; end++) {
        size_t start = end;
        while (end < length && !is_space(bytes[end]))
            end++;
        if (end > start)
            sx_array_push(vm, words, sx_slice_value(vm, string, start, end));
    }
    return sx_array_value(words);
}

static sx_value string_trim(sx_vm *vm, sx_value self, sx_value *args)
{
    const char *bytes = sx_string_bytes(vm, self.as.string);
    size_t start = 0;
    size_t end = self.as.string->length;
    while (start < end && is_space(bytes[start]))
        start++;
    while (start < end && is_space(bytes[end - 1]))
        end--;
    return sx_slice_value(vm, self.as.string, start, end);
}

/* ---- Replacing ---- */

/* The locals of a replacement, which follow its arguments. What is DONE stands for the receiver up to the end
 * of the last match, where the REST starts. `map` is a replacement whose PART is Nil, matching any character.
 */
enum { PART, MAKER, GOES_ON, DONE, REST, REPLACEMENT_LOCALS };

static sx_value replace_match(sx_vm *vm, sx_string *string, sx_value *state, ptrdiff_t offset);

static void add_done(sx_vm *vm, sx_value *state, sx_string *text)
{
    state[DONE] = sx_immediate(vm, SX_STRING, sx_string_concat(vm, state[DONE].as.string, text));
}

static ptrdiff_t next_match(sx_vm *vm, sx_string *string, const sx_value *state)
{
    size_t rest = (size_t)state[REST].as.integer;
    if (!sx_is(state[GOES_ON], SX_TRUE) || rest == string->length)
        return -1;
    if (sx_is(state[PART], SX_NIL))
        return (ptrdiff_t)rest;
    return sx_string_find_bytes(vm, string, state[PART].as.string, rest);
}

static sx_value insert_replacement(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    sx_value *state = args + sx_argument_count(vm);
    sx_string *text = sx_expect_text(vm, answer, "stringify");
    if (!text)
        return SX_THROWN;
    add_done(vm, state, text);
    return replace_match(vm, self.as.string, state, next_match(vm, self.as.string, state));
}

static sx_value stringify_replacement(sx_vm *vm, sx_value self, sx_value *args, sx_value replacement)
{
    return sx_stringify(vm, replacement, insert_replacement);
}

static sx_value replace_match(sx_vm *vm, sx_string *string, sx_value *state, ptrdiff_t offset)
{
    size_t start = offset < 0 ? string->length : (size_t)offset;
    if (start > (size_t)state[REST].as.integer)
        add_done(vm, state, sx_string_slice(vm, string, (size_t)state[REST].as.integer, start));
    if (offset < 0) {
        sx_string *done = state[DONE].as.string;
        return sx_immediate(vm, SX_STRING, string->is_bytes ? sx_string_as_bytes(vm, done) : done);
    }
    size_t end = sx_is(state[PART], SX_NIL) ? sx_string_step(vm, string, start)
                                            : start + state[PART].as.string->length;
    state[REST] = sx_int(vm, (int64_t)end);
    sx_value matched = sx_slice_value(vm, string, start, end);
    return sx_call(vm, state[MAKER], state[MAKER], 1, &matched, stringify_replacement);
}

static sx_value *begin_replacement(sx_vm *vm, sx_value part, sx_value maker, bool goes_on)
{
    sx_value *state = sx_add_locals(vm, REPLACEMENT_LOCALS);
    state[PART] = part;
    state[MAKER] = maker;
    state[GOES_ON] = sx_bool(vm, goes_on);
    state[DONE] = sx_text_value(vm, "");
    state[REST] = sx_int(vm, 0);
    return state;
}

static sx_value string_replace(sx_vm *vm, sx_value self, sx_value *args)
{
    match found;
    if (!search(vm, self.as.string, args[0].as.string, args[1], &found))
        return SX_THROWN;
    return replace_match(vm, self.as.string, begin_replacement(vm, args[0], args[2], false), found.offset);
}

static sx_value string_replace_first(sx_vm *vm, sx_value self, sx_value *args)
{
    ptrdiff_t offset = sx_string_find_bytes(vm, self.as.string, args[0].as.string, 0);
    return replace_match(vm, self.as.string, begin_replacement(vm, args[0], args[1], false), offset);
}

static sx_value replace_all_with_text(sx_vm *vm, sx_string *string, sx_string *part, const sx_buffer *text)
{
    const char *bytes = sx_string_bytes(vm, string);
    sx_buffer result = {.heap = &vm->heap};
    size_t start = 0;
    for (ptrdiff_t end; (end = sx_string_find_bytes(vm, string, part, start)) >= 0;) {
        if (result.length + text->length > SX_LONGEST_STRING)
            sx_heap_exhausted(&vm->heap);
        sx_buffer_add(&result, bytes + start, (size_t)end - start);
        sx_buffer_add(&result, text->bytes, text->length);
        start = (size_t)end + part->length;
    }
    sx_buffer_add(&result, bytes + start, string->length - start);
    return sx_string_like(vm, string, result.bytes, result.length);
}

static sx_value string_replace_all(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!expect_not_empty(vm, args[0].as.string))
        return SX_THROWN;
    sx_buffer text = {.heap = &vm->heap};
    if (sx_add_plain_text(vm, &text, args[1], SX_NAME(vm, stringify)))
        return replace_all_with_text(vm, self.as.string, args[0].as.string, &text);
    sx_value *state = begin_replacement(vm, args[0], args[1], true);
    return replace_match(vm, self.as.string, state, next_match(vm, self.as.string, state));
}

static sx_value string_map(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_expect_characters(vm, self.as.string))
        return SX_THROWN;
    sx_value *state = begin_replacement(vm, sx_nil(vm), args[0], true);
    return replace_match(vm, self.as.string, state, next_match(vm, self.as.string, state));
}

static const sx_primitive string_primitives[] = {
    {"find", string_find, "string: string part, number start",
     "The index of the first `part` at or after `start`, or Nil."},
    {"findFirst", string_find_first, "string: string part", "The index of the first `part`, or Nil."},
    {"findBytes", string_find_bytes, "string: string part, number start",
     "As `find`, counting bytes. A negative `start` finds nothing."},
    {"findAll", string_find_all, "string: string part",
     "An Array of the index of every `part`, overlapping ones included."},
    {"startsWith?", string_starts_with, "string: string part", "Whether it begins with `part`."},
    {"endsWith?", string_ends_with, "string: string part", "Whether it ends with `part`."},
    {"split", string_split, "string: string separator",
     "An Array of the pieces between separators, empty ones included."},
    {"lines", string_lines, "string:", "An Array of the lines, each without its LF or CRLF."},
    {"words", string_words, "string:", "An Array of the pieces between runs of ASCII white space."},
    {"trim", string_trim, "string:", "The string without ASCII white space at either end."},
    {"replace", string_replace, "string: string part, number start, held replacement",
     "Replaces the first `part` at or after `start`. A replacement that is a method is called with the "
     "match."},
    {"replaceFirst", string_replace_first, "string: string part, held replacement",
     "As `replace`, from the start."},
    {"replaceAll", string_replace_all, "string: string part, held replacement",
     "As `replace`, for every `part` from left to right. What is inserted is not searched."},
    {"map", string_map, "string: held replacement", "Joins what a method answers for each character."},
};

void sx_install_string_search(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
}
