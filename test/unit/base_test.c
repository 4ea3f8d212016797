#include "base/table.h"
#include "base/utf8.h"
#include "unit/fixture.h"

#include <gc.h>
#include <string.h>

START_TEST(blocks_are_zeroed_when_reused)
{
    sx_heap *heap = test_heap();
    static const char zeros[2 * SX_SMALL_BLOCK];
    for (int round = 0; round < 3; round++) {
        for (size_t size = 1; size < sizeof zeros; size += 7) {
            char *block = sx_alloc(heap, size);
            ck_assert_mem_eq(block, zeros, size);
            memset(block, 0xFF, size);
        }
        GC_gcollect();
    }
}
END_TEST

START_TEST(an_impossible_size_exhausts_the_heap)
{
    sx_heap *heap = test_heap();
    jmp_buf exhausted;
    heap->exhausted = &exhausted;
    if (setjmp(exhausted) == 0) {
        sx_alloc_items(heap, SIZE_MAX / 8 + 2, 8);
        ck_abort_msg("the size wrapped around");
    }
    ck_assert_ptr_nonnull(sx_alloc_items(heap, 2, 8));
}
END_TEST

START_TEST(a_vector_keeps_its_items_as_it_grows)
{
    sx_heap *heap = test_heap();
    size_t *items = NULL;
    for (size_t count = 0; count < 1000; count++) {
        items = sx_grow(heap, items, count, sizeof *items);
        items[count] = count * count;
    }
    for (size_t i = 0; i < 1000; i++)
        ck_assert_uint_eq(items[i], i * i);
}
END_TEST

START_TEST(a_buffer_joins_text_of_any_length)
{
    sx_buffer buffer = {.heap = test_heap()};
    ck_assert_str_eq(sx_buffer_text(&buffer), "");
    sx_buffer_add_text(&buffer, "one");
    sx_buffer_add_byte(&buffer, ' ');
    sx_buffer_format(&buffer, "%d", 2);
    ck_assert_str_eq(sx_buffer_text(&buffer), "one 2");
    sx_buffer_format(&buffer, "%5000s", "end");
    ck_assert_uint_eq(buffer.length, 5005);
    ck_assert_str_eq(sx_buffer_text(&buffer) + 5002, "end");
}
END_TEST

START_TEST(a_table_finds_the_last_value_of_each_key)
{
    sx_heap *heap = test_heap();
    static char values[1001];
    sx_table table = {0};
    ck_assert_ptr_null(sx_table_get(&table, 1));
    for (uint64_t i = 1; i <= 1000; i++) {
        sx_table_put(heap, &table, i << 32, &values[0]);
        sx_table_put(heap, &table, i << 32, &values[i]);
    }
    ck_assert_uint_eq(table.count, 1000);
    for (uint64_t i = 1; i <= 1000; i++)
        ck_assert_ptr_eq(sx_table_get(&table, i << 32), &values[i]);
    ck_assert_ptr_null(sx_table_get(&table, 1));
}
END_TEST

START_TEST(utf8_reads_back_what_it_wrote)
{
    static const int32_t characters[] = {'a', 0xE9, 0x20AC, 0x1F9ED};
    for (size_t i = 0; i < SX_COUNT(characters); i++) {
        sx_buffer buffer = {.heap = test_heap()};
        int32_t read;
        sx_utf8_add(&buffer, characters[i]);
        ck_assert_uint_eq(sx_utf8_decode(buffer.bytes, buffer.length, &read), i + 1);
        ck_assert_int_eq(read, characters[i]);
    }
}
END_TEST

START_TEST(utf8_rejects_malformed_bytes)
{
    static const char *const samples[] = {"\x80", "\xC0\xAF", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80"};
    for (size_t i = 0; i < SX_COUNT(samples); i++) {
        int32_t read;
        ck_assert_uint_eq(sx_utf8_decode(samples[i], strlen(samples[i]), &read), 0);
    }
}
END_TEST

TEST_SUITE(base, blocks_are_zeroed_when_reused, an_impossible_size_exhausts_the_heap,
           a_vector_keeps_its_items_as_it_grows, a_buffer_joins_text_of_any_length,
           a_table_finds_the_last_value_of_each_key, utf8_reads_back_what_it_wrote,
           utf8_rejects_malformed_bytes)
