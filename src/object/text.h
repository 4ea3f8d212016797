/* Strings: immutable bytes, normally UTF-8. A short one is a single block. A long one is a window on a store
 * that may have room at either end, so that joining onto it copies only what is added. */
#ifndef SX_OBJECT_TEXT_H
#define SX_OBJECT_TEXT_H

#include "base/buffer.h"
#include "object/runtime.h"

#include <string.h>

/* In bytes. Making a string longer than SX_LONGEST_STRING exhausts the heap. */
enum { SX_LONGEST_SHORT_STRING = 113, SX_LONGEST_STRING = INT32_MAX };

typedef enum { SX_UNSCANNED, SX_ASCII, SX_UTF8, SX_MALFORMED } sx_encoding;

struct sx_string {
    size_t length;    /* in bytes */
    uint32_t hash;    /* 0 until it is asked for */
    uint8_t encoding; /* an sx_encoding */
    bool is_bytes;    /* a byte string: every byte is a character */
    char text[];      /* of a short string, with a NUL after it; a long one has an sx_window instead */
};

typedef struct sx_window {
    const char *bytes;
    struct sx_store *store;
    size_t character_count; /* once the encoding is known to be well formed */
    const uint32_t *marks;  /* the offsets of evenly spaced characters, once they are needed */
} sx_window;

/* Both copy `bytes`. */
sx_string *sx_string_new(sx_vm *vm, const char *bytes, size_t length);
sx_string *sx_byte_string_new(sx_vm *vm, const char *bytes, size_t length);

/* The same bytes as a byte string. */
sx_string *sx_string_as_bytes(sx_vm *vm, sx_string *string);

/* A string whose `length` bytes the caller is to write at `*bytes`, before anything reads them. */
sx_string *sx_string_alloc(sx_vm *vm, size_t length, char **bytes);

/* Takes time in proportion to what is added, amortised, when a string is built up at either end or both. */
sx_string *sx_string_concat(sx_vm *vm, sx_string *left, sx_string *right);

/* The bytes from `start` up to `end`: a byte string if `string` is one. */
sx_string *sx_string_slice(sx_vm *vm, sx_string *string, size_t start, size_t end);

SX_INLINE sx_value sx_string_value(sx_vm *vm, const char *bytes, size_t length)
{
    return sx_immediate(vm, SX_STRING, sx_string_new(vm, bytes, length));
}

SX_INLINE sx_value sx_text_value(sx_vm *vm, const char *text)
{
    return sx_string_value(vm, text, strlen(text));
}

SX_INLINE sx_value sx_buffer_value(sx_vm *vm, const sx_buffer *buffer)
{
    return sx_string_value(vm, buffer->bytes, buffer->length);
}

SX_INLINE bool sx_string_is_long(const sx_string *string)
{
    return string->length > SX_LONGEST_SHORT_STRING;
}

SX_INLINE sx_window *sx_window_of(sx_string *long_string)
{
    return (sx_window *)(long_string + 1);
}

/* The `length` bytes, perhaps with no NUL after them. Stored in the heap, the pointer keeps nothing alive. */
SX_INLINE const char *sx_string_bytes(sx_vm *vm, sx_string *string)
{
    return sx_string_is_long(string) ? sx_window_of(string)->bytes : string->text;
}

/* The same with a NUL after them, which may take a copy. */
const char *sx_string_text(sx_vm *vm, sx_string *string);

SX_INLINE void sx_buffer_add_string(sx_vm *vm, sx_buffer *buffer, sx_string *string)
{
    sx_buffer_add(buffer, sx_string_bytes(vm, string), string->length);
}

SX_INLINE bool sx_string_equal(sx_vm *vm, sx_string *a, sx_string *b)
{
    return a == b ||
           (a->length == b->length && memcmp(sx_string_bytes(vm, a), sx_string_bytes(vm, b), a->length) == 0);
}

/* Negative, zero or positive, by unsigned bytes. */
int sx_string_compare(sx_vm *vm, sx_string *a, sx_string *b);

/* Has 32 significant bits, and is never 0. */
SX_INLINE uint64_t sx_string_hash(sx_vm *vm, sx_string *string)
{
    if (string->hash == 0) {
        uint32_t hash = (uint32_t)sx_hash_bytes(vm->hash_seed, sx_string_bytes(vm, string), string->length);
        string->hash = hash + (hash == 0);
    }
    return string->hash;
}

#endif
