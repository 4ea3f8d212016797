#include "syntax/archive.h"

#include "base/buffer.h"
#include "syntax/archive_format.h"
#include "unit/syntax_fixture.h"

static const char sample[] = ";;* MODULE sample\n;;* PACKAGE tests\n"
                             "A b := { #'c d () e = [0, -1, 9223372036854775807, -9223372036854775808]. }.\n"
                             "F ::= [-0x10000000000000000 => 0.1, 1-2.5i => \"é\"] g: 'h, '(), { }.";

static sx_text archive_of(const char *text)
{
    return sx_archive_write(test_heap(), test_parse(text));
}

static sx_archive_status status_of(const char *bytes, size_t length)
{
    sx_archive archive;
    return sx_archive_read(test_heap(), (sx_text){bytes, length}, &archive);
}

/* Of a well sealed file that has no names, and these bytes for its statements. */
static sx_archive_status status_of_statements(sx_text statements)
{
    static const char start[SX_ARCHIVE_BODY_AT + 3];
    sx_buffer file = {.heap = test_heap()};
    sx_buffer_add(&file, start, sizeof start);
    sx_buffer_add(&file, statements.bytes, statements.length);
    sx_archive_seal(file.bytes, file.length);
    return status_of(file.bytes, file.length);
}

START_TEST(a_tree_reads_back_the_same)
{
    sx_archive archive;
    ck_assert_int_eq(sx_archive_read(test_heap(), archive_of(sample), &archive), SX_ARCHIVE_OK);
    ck_assert_str_eq(test_tree_text(archive.program), test_tree_text(test_parse(sample)));
    ck_assert_str_eq(archive.header.module.bytes, "sample");
    ck_assert_str_eq(archive.header.package.bytes, "tests");
    ck_assert_str_eq(archive.program->source->name, "test");
    ck_assert_ptr_null(archive.program->source->text.bytes);

    const sx_step *step = &archive.program->statements.items[0]->as.chain.steps[1];
    ck_assert_uint_eq(step->position.line, 3);
    ck_assert_uint_eq(step->position.column, 3);
    ck_assert_ptr_eq(step->arguments.items[0]->as.block->source, archive.program->source);
}
END_TEST

START_TEST(the_deepest_programs_read_back)
{
    for (size_t i = 0; i < TEST_NESTING_COUNT; i++) {
        const char *innermost = strcmp(test_nestings[i][0], "~s ") == 0 ? "1" : "f 1";
        sx_text file =
            archive_of(test_repeat(test_nestings[i][0], innermost, test_nestings[i][1], SX_MAX_NESTING));
        ck_assert_int_eq(status_of(file.bytes, file.length), SX_ARCHIVE_OK);
    }
}
END_TEST

START_TEST(every_cut_is_truncation)
{
    sx_text file = archive_of(sample);
    for (size_t length = 0; length < file.length; length++)
        ck_assert_int_eq(status_of(file.bytes, length), SX_ARCHIVE_TRUNCATED);
    ck_assert_int_eq(status_of(file.bytes, file.length + 1), SX_ARCHIVE_CORRUPT);
}
END_TEST

START_TEST(every_changed_byte_is_noticed)
{
    sx_text file = archive_of(sample);
    for (size_t at = 0; at < file.length; at++) {
        char *changed = sx_copy_text(test_heap(), file.bytes, file.length);
        changed[at] ^= 2;
        sx_archive_status expected = at < SX_ARCHIVE_LENGTH_AT ? SX_ARCHIVE_NEWER : SX_ARCHIVE_CORRUPT;
        ck_assert_int_eq(status_of(changed, file.length),
                         at < SX_ARCHIVE_MAGIC_SIZE ? SX_ARCHIVE_FOREIGN : expected);
    }
}
END_TEST

START_TEST(a_good_checksum_excuses_no_bad_tree)
{
    /* Each has a count of statements, and then for each node and step a tag, a line and a column. */
    static const sx_text bodies[] = {
        BYTES("\1\13\1\1"),                                      /* no such node */
        BYTES("\1\0\0\1\0"),                                     /* line 0 */
        BYTES("\0\0"),                                           /* bytes left over */
        BYTES("\377\377\377\377\17"),                            /* more statements than bytes */
        BYTES("\1\0\1\1\377\377\377\377\377\377\377\377\377\2"), /* more than 64 bits */
        BYTES("\1\1\1\1\12\1"
              "7"), /* a small big integer */
        BYTES("\1\1\1\1\12\25"
              "99999999999999999999z"), /* not a digit */
        BYTES("\1\1\1\1\100\1"
              "7"),                                      /* radix 64 */
        BYTES("\1\2\1\1\0\0\0\0\0\0\370\177"),           /* NaN */
        BYTES("\1\4\1\1\5a"),                            /* a string past the end */
        BYTES("\1\5\1\1\1\377"),                         /* not UTF-8 */
        BYTES("\1\10\1\1\1\0\1\1\0"),                    /* a key with no value */
        BYTES("\1\11\1\1\0"),                            /* a chain with no step */
        BYTES("\1\11\1\1\1\6\1\1\1a"),                   /* no such step */
        BYTES("\1\11\1\1\1\0\1\1\0"),                    /* a step with no name */
        BYTES("\1\11\1\1\1\3\1\1\1a\0"),                 /* `=` with no value */
        BYTES("\1\11\1\1\1\4\1\1\1a\2\0\1\1\0\0\1\1\0"), /* `:=` with two */
        BYTES("\1\12\1\1\11\1\1\1\0\1\1\1a\1\0\1\1\1b"), /* a chain as a head */
    };
    static const sx_text definition = BYTES("\1\11\1\1\1\4\1\1\1a\1\0\1\1\0");
    ck_assert_int_eq(status_of_statements(definition), SX_ARCHIVE_OK);
    for (size_t i = 0; i < SX_COUNT(bodies); i++)
        ck_assert_msg(status_of_statements(bodies[i]) == SX_ARCHIVE_CORRUPT, "body %zu", i);
}
END_TEST

START_TEST(nesting_is_limited)
{
    static const char *const levels[] = {"\1\7\1\1", "\1\11\1\1\1\2\1\1\1f"};
    for (size_t i = 0; i < SX_COUNT(levels); i++) {
        for (size_t depth = 10; depth <= 100000; depth *= 10) {
            const char *text = test_repeat(levels[i], "\1\4\1\1\1", "", depth);
            ck_assert_int_eq(status_of_statements((sx_text){text, strlen(text)}),
                             depth <= SX_MAX_NESTING ? SX_ARCHIVE_OK : SX_ARCHIVE_CORRUPT);
        }
    }
}
END_TEST

TEST_SUITE(archive, a_tree_reads_back_the_same, the_deepest_programs_read_back, every_cut_is_truncation,
           every_changed_byte_is_noticed, a_good_checksum_excuses_no_bad_tree, nesting_is_limited)
