#include "compile/literal.h"

#include "compile/expression.h"
#include "compile/pattern.h"
#include "object/number.h"
#include "object/text.h"

bool sx_is_constant(const sx_compiler *compiler, const sx_node *node)
{
    bool is_simple = node->kind == SX_NODE_INTEGER || node->kind == SX_NODE_FLOAT ||
                     node->kind == SX_NODE_STRING || sx_is_fixed_symbol(node);
    return is_simple && !sx_is_bound(compiler->code->unit->literal_hook);
}

sx_code *sx_code_of(sx_compiler *compiler, const sx_block *block, sx_role role)
{
    const sx_open_block *outer = compiler->block;
    return sx_code_inside(compiler->vm, outer->placement->code, block, role, outer->defined);
}

sx_value sx_rare_literal(sx_vm *vm, const sx_node *node)
{
    if (node->kind == SX_NODE_BIG_INTEGER)
        return sx_integer_from_digits(vm, node->as.big.digits, node->as.big.radix);
    if (node->kind == SX_NODE_COMPLEX)
        return sx_complex_new(vm, node->as.number.real, node->as.number.imaginary);
    return sx_symbol_value(vm, sx_intern_text(vm, node->as.text));
}

/* The immediate that each evaluation of the node is a copy of; unbound if there is none. */
static sx_value model_of(sx_vm *vm, const sx_node *node)
{
    switch (node->kind) {
    case SX_NODE_INTEGER:
        return sx_int(vm, node->as.integer);
    case SX_NODE_FLOAT:
        return sx_float(vm, node->as.number.real);
    case SX_NODE_STRING:
        return sx_string_value(vm, node->as.text.bytes, node->as.text.length);
    case SX_NODE_SYMBOL:
        return sx_is_fixed_symbol(node) ? sx_rare_literal(vm, node) : SX_NO_VALUE;
    default:
        return sx_rare_literal(vm, node);
    }
}

static void emit_immediate(sx_compiler *compiler, sx_value model, sx_register to)
{
    sx_emit(compiler,
            (sx_instruction){SX_OP_LITERAL, .a = to, .b = sx_kind_of(model), .k.integer = model.as.integer});
}

/* The items wait in registers, so that each re-entry of a continuation among them makes its own collection.
 */
static void compile_collection(sx_compiler *compiler, const sx_node *node, sx_register to)
{
    sx_temporaries before = compiler->temporaries;
    for (size_t i = 0; i < node->as.items.count; i++) {
        sx_register item = sx_reserve(compiler, 1);
        sx_compile_expression(compiler, node->as.items.items[i], sx_into(item));
        sx_keep(compiler, item);
    }
    compiler->temporaries = before;
    compiler->position = node->position;
    sx_emit(compiler, (sx_instruction){node->kind == SX_NODE_LIST ? SX_OP_ARRAY : SX_OP_DICT, .a = to,
                                       .b = before.top, .k.integer = (int64_t)node->as.items.count});
}

static void compile_data(sx_compiler *compiler, const sx_node *node, sx_register to)
{
    if (node->kind == SX_NODE_LIST || node->kind == SX_NODE_DICT) {
        compile_collection(compiler, node, to);
        return;
    }
    sx_value model = model_of(compiler->vm, node);
    if (sx_is_bound(model))
        emit_immediate(compiler, model, to);
    else
        sx_emit(compiler, (sx_instruction){SX_OP_RARE_LITERAL, .a = to, .k.node = node});
}

static void emit_value(sx_compiler *compiler, sx_value value, sx_register to)
{
    if (sx_is_object(value))
        sx_emit_object(compiler, to, value);
    else
        emit_immediate(compiler, value, to);
}

void sx_compile_hook(sx_compiler *compiler, sx_value hook, sx_register argument, sx_symbol *name,
                     sx_register to)
{
    sx_temporaries before = compiler->temporaries;
    sx_register window = sx_reserve(compiler, SX_ARGUMENTS / SX_REGISTER + 2);
    emit_value(compiler, hook, window + SX_CALLEE);
    emit_value(compiler, compiler->code->unit->meta, window + SX_SELF);
    sx_emit_move(compiler, window + SX_ARGUMENTS, argument);
    if (name)
        emit_value(compiler, sx_symbol_value(compiler->vm, name), window + SX_ARGUMENTS + SX_REGISTER);
    compiler->temporaries = before;
    sx_emit(compiler, (sx_instruction){SX_OP_CALL, .a = to, .b = name ? 2 : 1, .c = window});
}

void sx_compile_literal(sx_compiler *compiler, const sx_node *node, sx_register to)
{
    sx_value hook = compiler->code->unit->literal_hook;
    compiler->position = node->position;
    if (node->kind == SX_NODE_METHOD) {
        sx_emit(compiler, (sx_instruction){SX_OP_CLOSURE, .a = to,
                                           .k.code = sx_code_of(compiler, node->as.block, SX_ROLE_BLOCK)});
    } else if (sx_is_bound(hook)) {
        compile_data(compiler, node, SX_DISCARD);
        sx_compile_hook(compiler, hook, SX_DISCARD, NULL, to);
    } else {
        compile_data(compiler, node, to);
    }
}
