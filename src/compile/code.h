/* Code: what all the methods made from one literal, or one primitive, have in common. */
#ifndef SX_COMPILE_CODE_H
#define SX_COMPILE_CODE_H

#include "compile/instruction.h"
#include "object/scope.h"

/* A top-level statement, and all the code written inside it. */
typedef struct sx_unit {
    sx_scope *root;
    const sx_source *source;
    sx_table codes;                         /* by block */
    struct sx_method_list *inlined_methods; /* of the root, which has no dynamic scope of its own */
    bool is_last;                           /* so its value is not dropped */
    sx_value meta;
    sx_value literal_hook; /* each is unbound unless it was set when the statement started */
    sx_value discard_hook;
} sx_unit;

typedef enum {
    SX_ROLE_BLOCK,
    SX_ROLE_STATEMENT, /* at the top level: its scopes are the root's */
    SX_ROLE_ESCAPE,    /* the block of a `callCC` */
    SX_ROLE_COND,      /* these two bodies begin with the variables `when` and `else` */
    SX_ROLE_CASE,
    SX_ROLE_LAYER,  /* no block: the scopes above those of a starred loop, with `next`, `last` and their `$`
                       twins */
    SX_ROLE_SHIM,   /* no block: scopes for hooks to edit, on the way to a primitive, which has none */
    SX_ROLE_SETTER, /* a primitive whose data is an sx_setter */
    SX_ROLE_IMPORT, /* the `missing` of `importAll`, whose data is an sx_open_module */
} sx_role;

typedef struct sx_setter {
    sx_value target;
    sx_symbol *name;
} sx_setter;
typedef struct sx_open_module {
    sx_value module;
    sx_object *link; /* holds the `missing` */
} sx_open_module;

/* Too large to fit on the stack, so that the first call takes the slow way in. */
#define SX_NOT_COMPILED UINT32_MAX

struct sx_code {
    sx_layout layout; /* first, so that a scope's layout leads to its code */
    const sx_instruction *start;
    uint32_t frame_size; /* in bytes */
    int32_t parameter_count;
    sx_role role;
    const struct sx_signature *signature; /* only of a primitive, which has no more fields than these */

    const sx_block *block;
    sx_unit *unit;
    sx_code *outer;
    sx_code *first_inner;
    sx_code *next_inner;
    uint32_t outer_defined; /* how many variables `outer` has defined when the literal is evaluated */
    uint32_t *declared;     /* how many its own statements have, each by its end; NULL until needed */

    sx_instruction *instructions; /* the first is a LANDING, at which hooks run */
    sx_site *sites;               /* one for each instruction */
    uint32_t instruction_count;
    uint32_t cold_start; /* the general code behind the shortcuts comes last */
    struct sx_speculation *speculation;
};

/* The code of one statement, to be run in `root` under the hooks that its `meta` now has. */
sx_code *sx_code_for_statement(sx_vm *vm, const sx_block *program, size_t index, sx_scope *root);

/* The one code for a literal written directly in `outer`, made with this role if it is new. `key` is the
 * block, or for a layer another address that stands for the loop. */
sx_code *sx_code_inside(sx_vm *vm, sx_code *outer, const void *key, sx_role role, uint32_t outer_defined);

/* Fills in the instructions. */
void sx_compile(sx_vm *vm, sx_code *code);

SX_INLINE const sx_site *sx_site_of(const sx_code *code, const sx_instruction *instruction)
{
    return &code->sites[instruction - code->instructions];
}

#endif
