/* Scopes as objects. A call has none until something observes it (machine/activation.h).
 *
 * The compiler gives the variables that a block's text declares fixed places, described by a layout. While
 * the block runs they are in its frame's registers, and the scope is *open*; otherwise they are in the scope
 * itself. Any other slot is an ordinary one. An edit that compiled code could not foresee is noted in the
 * layout, and the shortcuts that it spoils are withdrawn. */
#ifndef SX_OBJECT_SCOPE_H
#define SX_OBJECT_SCOPE_H

#include "object/slots.h"

typedef enum {
    SX_VARIABLE_PLAIN,
    SX_VARIABLE_METHOD,   /* starts as a method literal */
    SX_VARIABLE_PROVIDED, /* a method that the library provides, such as a setter; code may inline it */
} sx_variable_kind;

typedef struct sx_variable {
    sx_symbol *name; /* NULL in one that the machine keeps for itself */
    sx_variable_kind kind;
} sx_variable;

enum {
    SX_LAYOUT_HAS_DYNAMICS = 1 << 0,
    SX_LAYOUT_LEXICAL_REPARENTED = 1 << 1,
    SX_LAYOUT_DYNAMIC_REPARENTED = 1 << 2,
    SX_LAYOUT_ALL_EDITED = 1 << 3,
    SX_LAYOUT_CLOSURE_REPLACED = 1 << 4,
    SX_LAYOUT_REPEATED = 1 << 5, /* inlined as a part of a loop */
};

/* What all the scopes of one block have in common. */
struct sx_layout {
    sx_variable *variables; /* in the order in which the block defines them */
    uint32_t count;
    unsigned flags;
    sx_symbol **edited;
    size_t edited_count;
};

enum {
    SX_SCOPE_ROOT = 1 << 0,  /* stands for the two given objects in which a file or a text is evaluated */
    SX_SCOPE_LAYER = 1 << 1, /* is not a call's: it has its variables and nothing else */
    SX_SCOPE_LOST_CALLER = 1 << 2,
    SX_SCOPE_DYNAMIC_REPARENTED = 1 << 3,
    SX_SCOPE_DYNAMIC_EDITED = 1 << 4, /* leaving it changes what some `$` name means */
    SX_SCOPE_WALKED = 1 << 5,         /* a remembered search has passed through its dynamic scope */
};

/* The lexical scope of a call, and all that its dynamic scope needs. */
struct sx_scope {
    sx_object object;
    sx_layout *layout;
    sx_value *variables; /* the first `parameter_count` arguments come just before them */
    sx_scope *outer;     /* where the block was written, whatever the parent has become */
    sx_scope *caller;
    sx_object *dynamic; /* NULL until asked for */
    sx_method *again;   /* in an inlined block, NULL until asked for */
    sx_value self;      /* in an inlined block, perhaps lazy; in a root, the lexical object */
    uint32_t argument_count;
    uint32_t counted_arguments; /* `$argCount` */
    uint32_t offset;            /* of the variables in a frame, in bytes */
    uint16_t parameter_count;
    uint16_t flags;
    sx_value storage[]; /* the parameters, the variables, then the remaining arguments */
};

typedef struct sx_dynamic_scope {
    sx_object object;
    sx_scope *scope;
    struct sx_memo *memos;
    struct sx_method_list *inlined_methods;
} sx_dynamic_scope;

/* The index of a declared variable, or -1. */
int sx_layout_find(const sx_layout *layout, const sx_symbol *name);

/* Whether a scope of this layout has had `name` added, removed or protected. */
bool sx_layout_is_edited(const sx_layout *layout, const sx_symbol *name);
void sx_layout_note_name(sx_vm *vm, sx_layout *layout, sx_symbol *name);
void sx_layout_note(sx_vm *vm, sx_layout *layout, unsigned flags);

sx_scope *sx_scope_new_root(sx_vm *vm, sx_object *lexical, sx_object *dynamic);

SX_INLINE sx_object *sx_scope_lexical(sx_scope *scope)
{
    return SX_UNLIKELY(scope->flags & SX_SCOPE_ROOT) ? scope->self.as.object : &scope->object;
}

sx_object *sx_scope_dynamic(sx_vm *vm, sx_scope *scope);

SX_INLINE bool sx_is_scope(const sx_object *object)
{
    return object->kind == SX_SCOPE || object->kind == SX_DYNAMIC_SCOPE;
}

/* The call that a lexical or dynamic scope belongs to. */
SX_INLINE sx_scope *sx_scope_of(sx_object *object)
{
    return object->kind == SX_SCOPE ? (sx_scope *)object : ((sx_dynamic_scope *)object)->scope;
}

/* The place of a declared variable or an argument, bound or not, on one side of a call; or NULL. */
sx_value *sx_scope_cell(sx_scope *scope, const sx_symbol *name, bool is_dynamic);

/* Removes the arguments of a call, so that those of its caller show through. */
void sx_scope_hide_arguments(sx_vm *vm, sx_scope *scope);

/* ---- For slots.c: the part of each operation that is peculiar to scopes ---- */

/* Whether the call itself binds `name` in this scope, as it does `self`; and the value. */
bool sx_scope_binds(const sx_vm *vm, const sx_scope *scope, const sx_symbol *name, bool is_dynamic);
sx_value sx_scope_binding(sx_vm *vm, sx_scope *scope, const sx_symbol *name);

/* Whether `name` is an unbound variable or argument that would not come last in the order of the layout. */
bool sx_scope_is_out_of_turn(sx_object *object, const sx_symbol *name);

/* Stores into a declared variable or an argument. False if `name` is neither. */
bool sx_scope_store(sx_vm *vm, sx_object *object, sx_symbol *name, sx_value value);

/* Calls `visit` with the name of each variable and argument that is bound, in order. */
void sx_scope_each_variable(sx_vm *vm, sx_object *object, void (*visit)(sx_vm *, sx_object *, sx_symbol *));

/* Reports that `name` was added, removed or protected; `parent` was assigned; or, for NULL, anything. */
void sx_scope_edited(sx_vm *vm, sx_object *object, sx_symbol *name);

#endif
