#include "unit/syntax_fixture.h"

#include "base/buffer.h"
#include "syntax/source.h"

#include <inttypes.h>

const char *const test_nestings[TEST_NESTING_COUNT][2] = {
    {"(", ")"},      {"[", "]"},     {"{", ".}"},       {"f (", ")"},   {"a ^ ", ""},
    {"a := ", ""},   {"a b = ", ""}, {"~s ", ""},       {"a + (", ")"}, {"f := {", ".} x"},
    {"f {", ".} x"}, {"f #'[", "]"}, {"[1 => ", "] x"},
};

sx_block *test_try_parse(const char *text, sx_syntax_error *error)
{
    sx_heap *heap = test_heap();
    return sx_parse(heap, sx_source_new(heap, "test", text, strlen(text)), sx_standard_operators(), error);
}

sx_block *test_parse(const char *text)
{
    sx_syntax_error error = {0};
    sx_block *program = test_try_parse(text, &error);
    ck_assert_msg(program, "%.100s: %s", text, error.message);
    return program;
}

static void add_node(sx_buffer *out, const sx_node *node);

static void add_nodes(sx_buffer *out, const char *open, sx_nodes nodes, const char *close)
{
    sx_buffer_add_text(out, open);
    for (size_t i = 0; i < nodes.count; i++) {
        sx_buffer_add_text(out, i > 0 ? ", " : "");
        add_node(out, nodes.items[i]);
    }
    sx_buffer_add_text(out, close);
}

static void add_chain(sx_buffer *out, const sx_node *node)
{
    if (node->as.chain.head)
        add_node(out, node->as.chain.head);
    for (size_t i = 0; i < node->as.chain.count; i++) {
        static const char *const signs[] = {
            [SX_STEP_SEND] = "!", [SX_STEP_DEFINE] = ":=", [SX_STEP_NAME_DEFINE] = "::="};
        const sx_step *step = &node->as.chain.steps[i];
        sx_buffer_format(out, "%s%s%s%s", i > 0 || node->as.chain.head ? " " : "", step->is_held ? "#" : "",
                         step->name.bytes, step->is_assignment ? signs[step->kind] : "");
        if (step->has_list)
            add_nodes(out, "(", step->arguments, ")");
    }
}

static void add_node(sx_buffer *out, const sx_node *node)
{
    switch (node->kind) {
    case SX_NODE_INTEGER:
        sx_buffer_format(out, "%" PRId64, node->as.integer);
        break;
    case SX_NODE_BIG_INTEGER:
        sx_buffer_format(out, "big%d:%s", node->as.big.radix, node->as.big.digits);
        break;
    case SX_NODE_FLOAT:
        sx_buffer_format(out, "float:%g", node->as.number.real);
        break;
    case SX_NODE_COMPLEX:
        sx_buffer_format(out, "complex:%g:%g", node->as.number.real, node->as.number.imaginary);
        break;
    case SX_NODE_STRING:
        sx_buffer_format(out, "\"%s\"", node->as.text.bytes);
        break;
    case SX_NODE_SYMBOL:
        sx_buffer_format(out, "'%s", node->as.text.bytes);
        break;
    case SX_NODE_METHOD:
        if (node->as.block->name.bytes)
            sx_buffer_format(out, "<%s>", node->as.block->name.bytes);
        add_nodes(out, "{", node->as.block->statements, "}");
        break;
    case SX_NODE_LIST:
    case SX_NODE_DICT:
        add_nodes(out, node->kind == SX_NODE_LIST ? "[" : "dict[", node->as.items, "]");
        break;
    case SX_NODE_CHAIN:
        add_chain(out, node);
        break;
    }
}

const char *test_tree_text(const sx_block *program)
{
    sx_buffer out = {.heap = test_heap()};
    add_nodes(&out, "", program->statements, "");
    return sx_buffer_text(&out);
}

const char *test_repeat(const char *open, const char *middle, const char *close, size_t count)
{
    sx_buffer text = {.heap = test_heap()};
    for (size_t i = 0; i < count; i++)
        sx_buffer_add_text(&text, open);
    sx_buffer_add_text(&text, middle);
    for (size_t i = 0; i < count; i++)
        sx_buffer_add_text(&text, close);
    sx_buffer_add_text(&text, ".");
    return sx_buffer_text(&text);
}
