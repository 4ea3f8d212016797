#include "base/buffer.h"
#include "syntax/archive.h"
#include "syntax/archive_format.h"

static void write_node(sx_buffer *file, const sx_node *node);

static void store_word(char *at, uint64_t word)
{
    for (int i = 0; i < SX_ARCHIVE_WORD_SIZE; i++)
        at[i] = (char)(word >> (8 * i) & 0xFF);
}

void sx_archive_seal(char *file, size_t length)
{
    size_t body_length = length - SX_ARCHIVE_BODY_AT;
    memcpy(file, SX_ARCHIVE_MAGIC, SX_ARCHIVE_MAGIC_SIZE);
    store_word(file + SX_ARCHIVE_VERSION_AT, SX_ARCHIVE_VERSION);
    store_word(file + SX_ARCHIVE_LENGTH_AT, body_length);
    store_word(file + SX_ARCHIVE_CHECKSUM_AT, sx_archive_checksum(file + SX_ARCHIVE_BODY_AT, body_length));
}

static void write_number(sx_buffer *file, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        sx_buffer_add_byte(file, (char)((number & 0x7F) | 0x80));
    sx_buffer_add_byte(file, (char)number);
}

static void write_float(sx_buffer *file, double number)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    store_word(sx_buffer_reserve(file, SX_ARCHIVE_WORD_SIZE), bits);
    file->length += SX_ARCHIVE_WORD_SIZE;
}

static void write_text(sx_buffer *file, sx_text text)
{
    write_number(file, text.length);
    if (text.length > 0)
        sx_buffer_add(file, text.bytes, text.length);
}

static void write_c_text(sx_buffer *file, const char *text)
{
    write_text(file, (sx_text){text, strlen(text)});
}

static void write_tag(sx_buffer *file, unsigned tag, sx_position position)
{
    write_number(file, tag);
    write_number(file, position.line);
    write_number(file, position.column);
}

static void write_nodes(sx_buffer *file, sx_nodes nodes)
{
    write_number(file, nodes.count);
    for (size_t i = 0; i < nodes.count; i++)
        write_node(file, nodes.items[i]);
}

static sx_step_tag tag_of_step(const sx_step *step)
{
    if (step->kind != SX_STEP_SEND)
        return step->kind == SX_STEP_DEFINE ? SX_TAG_DEFINE : SX_TAG_NAME_DEFINE;
    if (step->has_list)
        return step->is_assignment ? SX_TAG_ASSIGNING_SEND : SX_TAG_SEND_WITH_LIST;
    return step->is_held ? SX_TAG_HELD_SEND : SX_TAG_BARE_SEND;
}

static void write_chain(sx_buffer *file, const sx_node *node)
{
    write_tag(file, node->as.chain.head ? SX_TAG_HEADED_CHAIN : SX_TAG_SCOPE_CHAIN, node->position);
    if (node->as.chain.head)
        write_node(file, node->as.chain.head);
    write_number(file, node->as.chain.count);
    for (size_t i = 0; i < node->as.chain.count; i++) {
        const sx_step *step = &node->as.chain.steps[i];
        write_tag(file, tag_of_step(step), step->position);
        write_text(file, step->name);
        if (step->has_list)
            write_nodes(file, step->arguments);
    }
}

static void write_numeral(sx_buffer *file, const sx_node *node)
{
    if (node->kind == SX_NODE_INTEGER) {
        uint64_t doubled = (uint64_t)node->as.integer << 1;
        write_tag(file, SX_TAG_INTEGER, node->position);
        write_number(file, node->as.integer < 0 ? ~doubled : doubled);
    } else if (node->kind == SX_NODE_BIG_INTEGER) {
        write_tag(file, SX_TAG_BIG_INTEGER, node->position);
        write_number(file, (uint64_t)node->as.big.radix);
        write_c_text(file, node->as.big.digits);
    } else {
        write_tag(file, node->kind == SX_NODE_FLOAT ? SX_TAG_FLOAT : SX_TAG_COMPLEX, node->position);
        write_float(file, node->as.number.real);
        if (node->kind == SX_NODE_COMPLEX)
            write_float(file, node->as.number.imaginary);
    }
}

static void write_node(sx_buffer *file, const sx_node *node)
{
    switch (node->kind) {
    case SX_NODE_INTEGER:
    case SX_NODE_BIG_INTEGER:
    case SX_NODE_FLOAT:
    case SX_NODE_COMPLEX:
        write_numeral(file, node);
        break;
    case SX_NODE_STRING:
    case SX_NODE_SYMBOL:
        write_tag(file, node->kind == SX_NODE_STRING ? SX_TAG_STRING : SX_TAG_SYMBOL, node->position);
        write_text(file, node->as.text);
        break;
    case SX_NODE_METHOD:
        write_tag(file, SX_TAG_METHOD, node->position);
        write_text(file, node->as.block->name);
        write_nodes(file, node->as.block->statements);
        break;
    case SX_NODE_LIST:
    case SX_NODE_DICT:
        write_tag(file, node->kind == SX_NODE_LIST ? SX_TAG_LIST : SX_TAG_DICT, node->position);
        write_nodes(file, node->as.items);
        break;
    case SX_NODE_CHAIN:
        write_chain(file, node);
        break;
    }
}

sx_text sx_archive_write(sx_heap *heap, const sx_block *program)
{
    sx_header header = sx_source_header(heap, program->source);
    sx_buffer file = {.heap = heap};
    sx_buffer_reserve(&file, SX_ARCHIVE_BODY_AT);
    file.length = SX_ARCHIVE_BODY_AT;
    write_c_text(&file, program->source->name);
    write_text(&file, header.module);
    write_text(&file, header.package);
    write_nodes(&file, program->statements);
    sx_archive_seal(file.bytes, file.length);
    return (sx_text){sx_buffer_text(&file), file.length};
}
