#include "base/utf8.h"
#include "builtin/stream.h"
#include "object/characters.h"
#include "unit/fixture.h"

#include <errno.h>
#include <gc.h>

static size_t random_below(uint64_t *seed, size_t limit)
{
    return sx_hash_word(++*seed) % limit;
}

static sx_string *random_string(sx_vm *vm, uint64_t *seed, size_t size)
{
    static const int32_t alphabet[] = {0, 'a', 'z', 0xF1, 0x20AC, 0x1F600};
    sx_buffer text = {.heap = &vm->heap};
    for (size_t i = 0; i < size; i++)
        sx_utf8_add(&text, alphabet[random_below(seed, SX_COUNT(alphabet))]);
    return sx_string_new(vm, text.bytes, text.length);
}

/* Joins strings that share stores in every order, and keeps a copy of each that shares nothing. */
START_TEST(joining_changes_no_earlier_string)
{
    enum { COUNT = 3000, RECENT = 4, LONGEST = 4000 };
    sx_vm *vm = test_vm();
    uint64_t seed = 1;
    sx_string *strings[COUNT];
    sx_string *copies[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        strings[i] = copies[i] = random_string(vm, &seed, random_below(&seed, 30));
        size_t other = i < RECENT ? i : i - random_below(&seed, RECENT);
        if (strings[other]->length > LONGEST)
            continue;
        size_t left = random_below(&seed, 2) ? i : other;
        size_t right = i + other - left;
        sx_buffer text = {.heap = &vm->heap};
        sx_buffer_add_string(vm, &text, copies[left]);
        sx_buffer_add_string(vm, &text, copies[right]);
        strings[i] = sx_string_concat(vm, strings[left], strings[right]);
        copies[i] = sx_string_new(vm, text.bytes, text.length);
        ck_assert(sx_string_has_characters(vm, strings[i]) && sx_string_has_characters(vm, copies[i]));
    }
    GC_gcollect();
    for (size_t i = 0; i < COUNT; i++) {
        ck_assert(sx_string_equal(vm, strings[i], copies[i]));
        ck_assert_uint_eq(sx_string_hash(vm, strings[i]), sx_string_hash(vm, copies[i]));
        ck_assert_uint_eq(sx_string_size(strings[i]), sx_string_size(copies[i]));
    }
}
END_TEST

START_TEST(growing_at_both_ends_allocates_in_proportion)
{
    enum { ROUNDS = 100000, BYTES_A_ROUND = 300 };
    sx_vm *vm = test_vm();
    sx_string *piece = sx_string_new(vm, "ab", 2);
    sx_string *whole = piece;
    size_t before = GC_get_total_bytes();
    for (int i = 0; i < ROUNDS; i++)
        whole = sx_string_concat(vm, sx_string_concat(vm, piece, whole), piece);
    ck_assert_uint_eq(whole->length, 2 + 4 * ROUNDS);
    ck_assert_uint_lt(GC_get_total_bytes() - before, ROUNDS * BYTES_A_ROUND);
}
END_TEST

START_TEST(every_index_has_the_offset_that_stepping_reaches)
{
    sx_vm *vm = test_vm();
    uint64_t seed = 2;
    for (size_t size = 0; size < 150; size++) {
        sx_string *string = random_string(vm, &seed, size);
        ck_assert(sx_string_has_characters(vm, string));
        ck_assert_uint_eq(sx_string_size(string), size);
        for (size_t index = 0, offset = 0; index < size; index++, offset = sx_string_step(vm, string, offset))
            ck_assert_uint_eq(sx_string_offset(vm, string, index), offset);
        ck_assert_uint_eq(sx_string_offset(vm, string, size), string->length);
    }
}
END_TEST

START_TEST(one_ascii_character_is_made_once)
{
    sx_vm *vm = test_vm();
    ck_assert_ptr_eq(sx_string_new(vm, "a", 1), sx_string_slice(vm, sx_string_new(vm, "cat", 3), 1, 2));
}
END_TEST

static int add_to_buffer(void *buffer, const char *bytes, size_t length)
{
    sx_buffer_add(buffer, bytes, length);
    return 0;
}

static int refuse_output(void *context, const char *bytes, size_t length)
{
    return ENOSPC;
}

START_TEST(a_host_can_take_the_output)
{
    test_runtime runtime = test_runtime_new(false);
    sx_buffer output = {.heap = &runtime.vm->heap};
    sx_stream_redirect(runtime.vm, 1, add_to_buffer, &output);
    sx_stream_redirect(runtime.vm, 2, refuse_output, NULL);
    test_value(&runtime, "puts \"a\". println: [1].");
    ck_assert_str_eq(sx_buffer_text(&output), "a[1]\n");
    ck_assert_str_eq(test_show(&runtime, "{ $stderr puts \"b\". } catchAll { $1. }."), "IOError");
}
END_TEST

TEST_SUITE(text, joining_changes_no_earlier_string, growing_at_both_ends_allocates_in_proportion,
           every_index_has_the_offset_that_stepping_reaches, one_ascii_character_is_made_once,
           a_host_can_take_the_output)
