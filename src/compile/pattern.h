/* Recognising the forms of a chain by their spelling. Whether the names mean what they seem to is for
 * guards to establish. */
#ifndef SX_COMPILE_PATTERN_H
#define SX_COMPILE_PATTERN_H

#include "object/symbol.h"
#include "syntax/tree.h"

#include <string.h>

SX_INLINE bool sx_is_named(const sx_step *step, const char *name)
{
    return step->name.length == strlen(name) && memcmp(step->name.bytes, name, step->name.length) == 0;
}

/* Whether the step calls `name` with just so many arguments; for none, with no list either. */
SX_INLINE bool sx_is_send(const sx_step *step, const char *name, size_t argument_count)
{
    return step->kind == SX_STEP_SEND && !step->is_held && step->arguments.count == argument_count &&
           step->has_list == (argument_count > 0) && sx_is_named(step, name);
}

SX_INLINE const sx_node *sx_argument(const sx_step *step, size_t index)
{
    return step->arguments.items[index];
}

/* The block, if the step sends `name` with a method literal as its one argument; else NULL. */
SX_INLINE const sx_block *sx_block_sent(const sx_step *step, const char *name)
{
    bool matches = sx_is_send(step, name, 1) && sx_argument(step, 0)->kind == SX_NODE_METHOD;
    return matches ? sx_argument(step, 0)->as.block : NULL;
}

/* The first step of a chain that starts at the scope; else NULL. */
SX_INLINE const sx_step *sx_bare_step(const sx_node *node)
{
    return node->kind == SX_NODE_CHAIN && !node->as.chain.head ? node->as.chain.steps : NULL;
}

/* Whether the node starts with a bare `:=` or `::=`. */
SX_INLINE bool sx_is_definition(const sx_node *node)
{
    return sx_bare_step(node) && sx_bare_step(node)->kind != SX_STEP_SEND;
}

/* Whether the node is a symbol literal that is the same symbol each time. */
SX_INLINE bool sx_is_fixed_symbol(const sx_node *node)
{
    return node->kind == SX_NODE_SYMBOL && node->as.text.bytes[0] != '~';
}

SX_INLINE sx_symbol *sx_intern_text(sx_vm *vm, sx_text text)
{
    return sx_intern_bytes(vm, text.bytes, text.length);
}

#endif
