#include "syntax/source.h"

#include "syntax/excerpt.h"
#include "syntax/header.h"
#include "unit/syntax_fixture.h"

static const sx_source *source_of(const char *text)
{
    return sx_source_new(test_heap(), "test", text, strlen(text));
}

START_TEST(every_way_of_saving_gives_the_same_text)
{
    static const sx_text files[] = {
        BYTES("é\n\n🌍"),
        BYTES("\xEF\xBB\xBFé\r\n\r\n🌍"),
        BYTES("é\r\r🌍"),
        BYTES("\xFF\xFE\xE9\0\r\0\n\0\n\0\x3C\xD8\x0D\xDF"),
        BYTES("\xFE\xFF\0\xE9\0\r\0\r\xD8\x3C\xDF\x0D"),
    };
    for (size_t i = 0; i < SX_COUNT(files); i++) {
        sx_syntax_error error;
        const sx_source *source = sx_source_decode(test_heap(), "f", files[i].bytes, files[i].length, &error);
        ck_assert(source && sx_text_is(source->text, "é\n\n🌍"));
    }
}
END_TEST

START_TEST(a_file_may_be_empty)
{
    static const sx_text files[] = {{NULL, 0}, BYTES("\xEF\xBB\xBF"), BYTES("\xFF\xFE")};
    for (size_t i = 0; i < SX_COUNT(files); i++) {
        sx_syntax_error error;
        const sx_source *source = sx_source_decode(test_heap(), "f", files[i].bytes, files[i].length, &error);
        ck_assert(source && sx_text_is(source->text, ""));
    }
}
END_TEST

START_TEST(other_encodings_are_refused_where_they_go_wrong)
{
    static const struct {
        sx_text file;
        sx_position position;
        const char *message;
    } files[] = {
        {BYTES("a\r\né caf\xE9."), {2, 6}, "not valid UTF-8"},
        {BYTES("a\r\xED\xA0\x80"), {2, 1}, "not valid UTF-8"},
        {BYTES("a long line of ASCII\xC3"), {1, 21}, "not valid UTF-8"},
        {BYTES("\xFF\xFEx\0\n\0\x3C\xD8"), {2, 1}, "not valid UTF-16"},
        {BYTES("\xFF\xFEx\0\x0D\xDF"), {1, 2}, "not valid UTF-16"},
        {BYTES("\xFF\xFEx\0y"), {1, 2}, "not valid UTF-16"},
        {BYTES("x\0y\0"), {1, 1}, "not UTF-8 text"},
        {BYTES("\xFF\xFE\0\0x\0\0\0"), {1, 1}, "not UTF-8 text"},
    };
    for (size_t i = 0; i < SX_COUNT(files); i++) {
        sx_syntax_error error;
        ck_assert(!sx_source_decode(test_heap(), "f", files[i].file.bytes, files[i].file.length, &error));
        ck_assert(strstr(error.message, files[i].message));
        ck_assert_mem_eq(&error.position, &files[i].position, sizeof error.position);
    }
}
END_TEST

START_TEST(a_header_is_the_first_run_of_marked_lines)
{
    sx_header header =
        sx_source_header(test_heap(), source_of("\n \n;;* PACKAGE\tp\n;;* OTHER x\n;;*MODULE a/b and more"));
    ck_assert_str_eq(header.module.bytes, "a/b");
    ck_assert_str_eq(header.package.bytes, "p");

    header = sx_source_header(test_heap(), source_of(";;* MODULE\n\n;;* PACKAGE late\n"));
    ck_assert_ptr_null(header.module.bytes);
    ck_assert_ptr_null(header.package.bytes);
}
END_TEST

START_TEST(a_caret_allows_for_tabs_and_wide_characters)
{
    const sx_source *source = source_of("one\na\t变e\u0301 x\x1B\n");
    sx_excerpt excerpt = sx_source_excerpt(test_heap(), source, (sx_position){2, 7});
    ck_assert_str_eq(excerpt.line, "a       变e\u0301 x\uFFFD");
    ck_assert_uint_eq(excerpt.caret, 12);
    ck_assert_uint_eq(sx_source_excerpt(test_heap(), source, (sx_position){1, 4}).caret, 3);
    ck_assert_ptr_null(sx_source_excerpt(test_heap(), source, (sx_position){4, 1}).line);
    ck_assert_ptr_null(sx_source_excerpt(test_heap(), &(sx_source){0}, (sx_position){1, 1}).line);
}
END_TEST

START_TEST(a_long_line_is_cut_around_the_caret)
{
    const sx_source *source = source_of(test_repeat("a", "X", "b", 5000));
    sx_excerpt excerpt = sx_source_excerpt(test_heap(), source, (sx_position){1, 5001});
    ck_assert_uint_lt(strlen(excerpt.line), 250);
    ck_assert_int_eq(excerpt.line[excerpt.caret], 'X');
}
END_TEST

TEST_SUITE(source, every_way_of_saving_gives_the_same_text, a_file_may_be_empty,
           other_encodings_are_refused_where_they_go_wrong, a_header_is_the_first_run_of_marked_lines,
           a_caret_allows_for_tabs_and_wide_characters, a_long_line_is_cut_around_the_caret)
