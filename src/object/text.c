#include "object/text.h"

#include "object/characters.h"

/* Blocks up to this size come quicker from the free lists than as pointer-free memory. */
enum { LARGEST_SCANNED_BLOCK = 64 };

/* The bytes from `low` up to `high` belong to strings and never change. The rest are free. */
typedef struct sx_store {
    size_t low;
    size_t high;
    size_t capacity;
    char bytes[];
} sx_store;

/* ---- Making strings ---- */

SX_INLINE sx_string *alloc_short(sx_vm *vm, size_t length)
{
    size_t size = offsetof(sx_string, text) + length + 1;
    sx_string *string;
    if (size <= LARGEST_SCANNED_BLOCK) {
        string = sx_new(vm, size);
    } else {
        string = memset(sx_alloc_bytes(&vm->heap, size), 0, sizeof(sx_string));
        string->text[length] = '\0';
    }
    string->length = length;
    return string;
}

static sx_store *store_new(sx_vm *vm, size_t room_before, size_t length, size_t room_after)
{
    if (length > SX_LONGEST_STRING)
        sx_heap_exhausted(&vm->heap);
    size_t capacity = room_before + length + room_after;
    sx_store *store = sx_alloc_bytes(&vm->heap, sizeof(sx_store) + capacity);
    store->low = room_before;
    store->high = room_before + length;
    store->capacity = capacity;
    return store;
}

static sx_string *window_new(sx_vm *vm, sx_store *store, const char *bytes, size_t length)
{
    sx_string *string = sx_new(vm, sizeof(sx_string) + sizeof(sx_window));
    string->length = length;
    *sx_window_of(string) = (sx_window){.bytes = bytes, .store = store};
    return string;
}

sx_string *sx_string_alloc(sx_vm *vm, size_t length, char **bytes)
{
    if (length <= SX_LONGEST_SHORT_STRING) {
        sx_string *string = alloc_short(vm, length);
        *bytes = string->text;
        return string;
    }
    sx_store *store = store_new(vm, 0, length, 0);
    *bytes = store->bytes;
    return window_new(vm, store, store->bytes, length);
}

SX_INLINE sx_string *copy_of(sx_vm *vm, const char *bytes, size_t length)
{
    char *copy;
    sx_string *string = sx_string_alloc(vm, length, &copy);
    if (length > 0)
        memcpy(copy, bytes, length);
    return string;
}

sx_string *sx_string_new(sx_vm *vm, const char *bytes, size_t length)
{
    if (length != 1 || (unsigned char)bytes[0] >= SX_COUNT(vm->ascii_strings))
        return copy_of(vm, bytes, length);
    sx_string **shared = &vm->ascii_strings[(unsigned char)bytes[0]];
    if (!*shared) {
        *shared = copy_of(vm, bytes, 1);
        (*shared)->encoding = SX_ASCII;
    }
    return *shared;
}

sx_string *sx_byte_string_new(sx_vm *vm, const char *bytes, size_t length)
{
    sx_string *string = copy_of(vm, bytes, length);
    string->is_bytes = true;
    return string;
}

sx_string *sx_string_as_bytes(sx_vm *vm, sx_string *string)
{
    if (!sx_string_is_long(string))
        return sx_byte_string_new(vm, string->text, string->length);
    const sx_window *window = sx_window_of(string);
    sx_string *bytes = window_new(vm, window->store, window->bytes, string->length);
    bytes->is_bytes = true;
    return bytes;
}

sx_string *sx_string_slice(sx_vm *vm, sx_string *string, size_t start, size_t end)
{
    const char *bytes = sx_string_bytes(vm, string) + start;
    if (string->is_bytes)
        return sx_byte_string_new(vm, bytes, end - start);
    return sx_string_new(vm, bytes, end - start);
}

/* ---- Joining ---- */

static size_t room_before(sx_string *string)
{
    if (!sx_string_is_long(string))
        return 0;
    const sx_window *window = sx_window_of(string);
    return window->bytes == window->store->bytes + window->store->low ? window->store->low : 0;
}

static size_t room_after(sx_string *string)
{
    if (!sx_string_is_long(string))
        return 0;
    const sx_window *window = sx_window_of(string);
    const sx_store *store = window->store;
    return window->bytes + string->length == store->bytes + store->high ? store->capacity - store->high : 0;
}

static sx_string *append_in_place(sx_vm *vm, sx_string *left, sx_string *right)
{
    sx_store *store = sx_window_of(left)->store;
    memcpy(store->bytes + store->high, sx_string_bytes(vm, right), right->length);
    store->high += right->length;
    return window_new(vm, store, sx_window_of(left)->bytes, left->length + right->length);
}

static sx_string *prepend_in_place(sx_vm *vm, sx_string *left, sx_string *right)
{
    sx_store *store = sx_window_of(right)->store;
    store->low -= left->length;
    memcpy(store->bytes + store->low, sx_string_bytes(vm, left), left->length);
    return window_new(vm, store, store->bytes + store->low, left->length + right->length);
}

/* The longer operand is taken to be growing: its growing end gets room in proportion to it, and its other
 * end keeps what it had. So no string holds on to a store of more than twice its size. */
static sx_string *join_in_new_store(sx_vm *vm, sx_string *left, sx_string *right)
{
    size_t length = left->length + right->length;
    bool appends = left->length >= right->length;
    size_t before = appends ? room_before(left) : length / 2;
    size_t after = appends ? length / 2 : room_after(right);
    sx_store *store = store_new(vm, before, length, after);
    char *bytes = store->bytes + before;
    memcpy(bytes, sx_string_bytes(vm, left), left->length);
    memcpy(bytes + left->length, sx_string_bytes(vm, right), right->length);
    return window_new(vm, store, bytes, length);
}

static sx_string *join_long(sx_vm *vm, sx_string *left, sx_string *right)
{
    if (left->length + right->length > SX_LONGEST_STRING)
        sx_heap_exhausted(&vm->heap);
    if (sx_string_is_long(left) && right->length <= room_after(left))
        return append_in_place(vm, left, right);
    if (sx_string_is_long(right) && left->length <= room_before(right))
        return prepend_in_place(vm, left, right);
    return join_in_new_store(vm, left, right);
}

/* Once the longer part has been counted, the whole is too: asking a growing string its size stays cheap. */
static void carry_count(sx_vm *vm, sx_string *whole, sx_string *left, sx_string *right)
{
    const sx_string *longer = left->length >= right->length ? left : right;
    if (longer->encoding == SX_UNSCANNED || !sx_string_is_well_formed(vm, left) ||
        !sx_string_is_well_formed(vm, right))
        return;
    whole->encoding = left->encoding == SX_ASCII && right->encoding == SX_ASCII ? SX_ASCII : SX_UTF8;
    sx_window_of(whole)->character_count = sx_code_point_count(left) + sx_code_point_count(right);
}

sx_string *sx_string_concat(sx_vm *vm, sx_string *left, sx_string *right)
{
    if (right->length == 0 && !left->is_bytes)
        return left;
    if (left->length == 0 && !right->is_bytes)
        return right;
    if (left->length + right->length > SX_LONGEST_SHORT_STRING) {
        sx_string *whole = join_long(vm, left, right);
        carry_count(vm, whole, left, right);
        return whole;
    }
    sx_string *whole = alloc_short(vm, left->length + right->length);
    memcpy(whole->text, left->text, left->length);
    memcpy(whole->text + left->length, right->text, right->length);
    return whole;
}

/* ---- Reading ---- */

const char *sx_string_text(sx_vm *vm, sx_string *string)
{
    if (!sx_string_is_long(string))
        return string->text;
    return sx_copy_text(&vm->heap, sx_window_of(string)->bytes, string->length);
}

int sx_string_compare(sx_vm *vm, sx_string *a, sx_string *b)
{
    size_t shared = a->length < b->length ? a->length : b->length;
    int order = memcmp(sx_string_bytes(vm, a), sx_string_bytes(vm, b), shared);
    return order != 0 ? order : (a->length > b->length) - (a->length < b->length);
}
