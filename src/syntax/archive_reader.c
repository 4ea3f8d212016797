/* A checksum catches accidents only, so the reader trusts nothing in the body either. */
#include "base/utf8.h"
#include "syntax/archive.h"
#include "syntax/archive_format.h"
#include "syntax/scan.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

typedef struct reader {
    sx_heap *heap;
    const char *at;
    const char *end;
    size_t items_left; /* each item takes a byte or more, which bounds the sum of all counts */
    sx_source *source;
    jmp_buf corrupt;
} reader;

/* Depth is counted no faster than the parser counts it: an argument is one level, and so is the inside of a
 * bracket, unless that bracket starts an argument. */
typedef struct place {
    int depth;
    bool starts_argument;
} place;

static sx_node *read_node(reader *in, place where);

static void require(reader *in, bool holds)
{
    if (!holds)
        longjmp(in->corrupt, 1);
}

static const char *take_bytes(reader *in, uint64_t count)
{
    require(in, count <= (uint64_t)(in->end - in->at));
    in->at += count;
    return in->at - count;
}

static uint64_t load_word(const char *at)
{
    uint64_t word = 0;
    for (int i = 0; i < SX_ARCHIVE_WORD_SIZE; i++)
        word |= (uint64_t)(unsigned char)at[i] << (8 * i);
    return word;
}

static uint64_t read_number(reader *in)
{
    uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
        uint64_t byte = (unsigned char)*take_bytes(in, 1);
        require(in, shift < 63 || byte <= 1);
        number |= (byte & 0x7F) << shift;
        if (byte < 0x80)
            return number;
    }
}

static size_t read_count(reader *in)
{
    uint64_t count = read_number(in);
    require(in, count <= in->items_left);
    in->items_left -= count;
    return count;
}

static sx_position read_position(reader *in)
{
    uint64_t line = read_number(in);
    uint64_t column = read_number(in);
    require(in, line >= 1 && line <= UINT32_MAX && column >= 1 && column <= UINT32_MAX);
    return (sx_position){(uint32_t)line, (uint32_t)column};
}

static int64_t read_integer(reader *in)
{
    uint64_t number = read_number(in);
    int64_t half = (int64_t)(number >> 1);
    return number & 1 ? -half - 1 : half;
}

static double read_float(reader *in)
{
    uint64_t bits = load_word(take_bytes(in, SX_ARCHIVE_WORD_SIZE));
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    require(in, !isnan(number));
    return number;
}

static sx_text read_bytes(reader *in)
{
    uint64_t length = read_number(in);
    return (sx_text){sx_copy_text(in->heap, take_bytes(in, length), length), length};
}

static sx_text read_text(reader *in)
{
    sx_text text = read_bytes(in);
    for (size_t at = 0; at < text.length;) {
        int32_t character = 0;
        size_t width = sx_utf8_decode(text.bytes + at, text.length - at, &character);
        require(in, width > 0);
        at += width;
    }
    return text;
}

static sx_text read_optional_text(reader *in)
{
    sx_text text = read_text(in);
    return text.length > 0 ? text : (sx_text){NULL, 0};
}

static void read_big_integer(reader *in, sx_node *node)
{
    uint64_t radix = read_number(in);
    require(in, radix == 2 || radix == 8 || radix == 10 || radix == 16);
    sx_text digits = read_bytes(in);
    for (size_t i = digits.bytes[0] == '-' ? 1 : 0; i < digits.length; i++)
        require(in, sx_digit_value(digits.bytes[i]) < (int)radix);
    errno = 0;
    require(in, strtoll(digits.bytes, NULL, (int)radix) != 0 && errno == ERANGE);
    node->as.big.digits = digits.bytes;
    node->as.big.radix = (int)radix;
}

static sx_nodes read_nodes(reader *in, place where)
{
    size_t count = read_count(in);
    sx_nodes nodes = {count > 0 ? sx_alloc_items(in->heap, count, sizeof(sx_node *)) : NULL, count};
    for (size_t i = 0; i < count; i++)
        nodes.items[i] = read_node(in, where);
    return nodes;
}

static place inside_bracket(place where)
{
    return (place){where.starts_argument ? where.depth : where.depth + 1, false};
}

static sx_block *read_block(reader *in, sx_text name, sx_position position, place inside)
{
    sx_block *block = sx_alloc(in->heap, sizeof *block);
    *block = (sx_block){.source = in->source, .position = position, .name = name};
    block->statements = read_nodes(in, inside);
    return block;
}

static void read_step(reader *in, sx_step *step, int depth)
{
    static const sx_step kinds[] = {
        [SX_TAG_BARE_SEND] = {.kind = SX_STEP_SEND},
        [SX_TAG_HELD_SEND] = {.kind = SX_STEP_SEND, .is_held = true},
        [SX_TAG_SEND_WITH_LIST] = {.kind = SX_STEP_SEND, .has_list = true},
        [SX_TAG_ASSIGNING_SEND] = {.kind = SX_STEP_SEND, .has_list = true, .is_assignment = true},
        [SX_TAG_DEFINE] = {.kind = SX_STEP_DEFINE, .has_list = true, .is_assignment = true},
        [SX_TAG_NAME_DEFINE] = {.kind = SX_STEP_NAME_DEFINE, .has_list = true, .is_assignment = true},
    };
    uint64_t tag = read_number(in);
    require(in, tag < SX_COUNT(kinds));
    *step = kinds[tag];
    step->position = read_position(in);
    step->name = read_text(in);
    require(in, step->name.length > 0);
    if (step->has_list)
        step->arguments = read_nodes(in, (place){depth + 1, true});
    require(in, !step->is_assignment || step->arguments.count > 0);
    require(in, step->kind == SX_STEP_SEND || step->arguments.count == 1);
}

static void read_chain(reader *in, sx_node *node, bool has_head, place where)
{
    if (has_head) {
        /* Checked before it is read, since a head is no level deeper. */
        require(in, in->at < in->end && (unsigned char)*in->at < SX_TAG_SCOPE_CHAIN);
        node->as.chain.head = read_node(in, where);
    }
    node->as.chain.count = read_count(in);
    require(in, node->as.chain.count > 0);
    node->as.chain.steps = sx_alloc_items(in->heap, node->as.chain.count, sizeof(sx_step));
    for (size_t i = 0; i < node->as.chain.count; i++)
        read_step(in, &node->as.chain.steps[i], where.depth);
}

static void read_contents(reader *in, sx_node *node, sx_node_tag tag, place where)
{
    switch (node->kind) {
    case SX_NODE_INTEGER:
        node->as.integer = read_integer(in);
        break;
    case SX_NODE_BIG_INTEGER:
        read_big_integer(in, node);
        break;
    case SX_NODE_FLOAT:
    case SX_NODE_COMPLEX:
        node->as.number.real = read_float(in);
        node->as.number.imaginary = node->kind == SX_NODE_COMPLEX ? read_float(in) : 0.0;
        break;
    case SX_NODE_STRING:
    case SX_NODE_SYMBOL:
        node->as.text = read_text(in);
        break;
    case SX_NODE_METHOD:
        node->as.block = read_block(in, read_optional_text(in), node->position, inside_bracket(where));
        break;
    case SX_NODE_LIST:
    case SX_NODE_DICT:
        node->as.items = read_nodes(in, inside_bracket(where));
        require(in, node->kind == SX_NODE_LIST || node->as.items.count % 2 == 0);
        break;
    case SX_NODE_CHAIN:
        read_chain(in, node, tag == SX_TAG_HEADED_CHAIN, where);
        break;
    }
}

static sx_node *read_node(reader *in, place where)
{
    static const sx_node_kind kinds[] = {
        [SX_TAG_INTEGER] = SX_NODE_INTEGER,    [SX_TAG_BIG_INTEGER] = SX_NODE_BIG_INTEGER,
        [SX_TAG_FLOAT] = SX_NODE_FLOAT,        [SX_TAG_COMPLEX] = SX_NODE_COMPLEX,
        [SX_TAG_STRING] = SX_NODE_STRING,      [SX_TAG_SYMBOL] = SX_NODE_SYMBOL,
        [SX_TAG_METHOD] = SX_NODE_METHOD,      [SX_TAG_LIST] = SX_NODE_LIST,
        [SX_TAG_DICT] = SX_NODE_DICT,          [SX_TAG_SCOPE_CHAIN] = SX_NODE_CHAIN,
        [SX_TAG_HEADED_CHAIN] = SX_NODE_CHAIN,
    };
    /* The parser counts no level for an argument with nothing inside it, such as that of `f 1`. */
    require(in, where.depth <= SX_MAX_NESTING + 1);
    uint64_t tag = read_number(in);
    require(in, tag < SX_COUNT(kinds));
    sx_node *node = sx_alloc(in->heap, sizeof *node);
    node->kind = kinds[tag];
    node->position = read_position(in);
    read_contents(in, node, (sx_node_tag)tag, where);
    return node;
}

static sx_archive_status read_body(reader *in, sx_archive *archive)
{
    if (setjmp(in->corrupt))
        return SX_ARCHIVE_CORRUPT;
    in->source = sx_alloc(in->heap, sizeof *in->source);
    in->source->name = read_bytes(in).bytes;
    archive->header.module = read_optional_text(in);
    archive->header.package = read_optional_text(in);
    archive->program = read_block(in, (sx_text){NULL, 0}, (sx_position){1, 1}, (place){0, false});
    return in->at == in->end ? SX_ARCHIVE_OK : SX_ARCHIVE_CORRUPT;
}

/* Whether the contents match the magic number as far as both go. */
static bool agrees_with_magic(sx_text contents)
{
    size_t length = contents.length < SX_ARCHIVE_MAGIC_SIZE ? contents.length : SX_ARCHIVE_MAGIC_SIZE;
    return length == 0 || memcmp(contents.bytes, SX_ARCHIVE_MAGIC, length) == 0;
}

bool sx_is_archive(sx_text contents)
{
    return contents.length > 0 && agrees_with_magic(contents);
}

static sx_archive_status check_seal(sx_text contents)
{
    if (!agrees_with_magic(contents))
        return SX_ARCHIVE_FOREIGN;
    if (contents.length < SX_ARCHIVE_BODY_AT)
        return SX_ARCHIVE_TRUNCATED;
    uint64_t version = load_word(contents.bytes + SX_ARCHIVE_VERSION_AT);
    if (version != SX_ARCHIVE_VERSION)
        return version > SX_ARCHIVE_VERSION ? SX_ARCHIVE_NEWER : SX_ARCHIVE_CORRUPT;

    size_t length = contents.length - SX_ARCHIVE_BODY_AT;
    uint64_t promised = load_word(contents.bytes + SX_ARCHIVE_LENGTH_AT);
    uint64_t checksum = sx_archive_checksum(contents.bytes + SX_ARCHIVE_BODY_AT, length);
    if (checksum == load_word(contents.bytes + SX_ARCHIVE_CHECKSUM_AT))
        return length == promised ? SX_ARCHIVE_OK : SX_ARCHIVE_CORRUPT;
    return length < promised ? SX_ARCHIVE_TRUNCATED : SX_ARCHIVE_CORRUPT;
}

sx_archive_status sx_archive_read(sx_heap *heap, sx_text contents, sx_archive *archive)
{
    sx_archive_status status = check_seal(contents);
    if (status != SX_ARCHIVE_OK)
        return status;
    reader in = {.heap = heap,
                 .at = contents.bytes + SX_ARCHIVE_BODY_AT,
                 .end = contents.bytes + contents.length,
                 .items_left = contents.length};
    return read_body(&in, archive);
}

const char *sx_archive_problem(sx_archive_status status)
{
    static const char *const problems[] = {
        [SX_ARCHIVE_OK] = NULL,
        [SX_ARCHIVE_FOREIGN] = "is a foreign file, not one compiled by Sextant",
        [SX_ARCHIVE_NEWER] = "was compiled by a newer version of Sextant",
        [SX_ARCHIVE_TRUNCATED] = "is a truncated compiled file",
        [SX_ARCHIVE_CORRUPT] = "is a corrupt compiled file",
    };
    return problems[status];
}
