/* What the library's control structures hand to a program: Conditionals, setters, and the methods that leave
 * a block. The primitives make them at once, and inlined code only if its scopes are observed. */
#ifndef SX_MACHINE_PROVIDED_H
#define SX_MACHINE_PROVIDED_H

#include "machine/continuation.h"

typedef struct sx_conditional {
    sx_record record;
    bool truth;
    sx_value then;
} sx_conditional;

sx_value sx_conditional_new(sx_vm *vm, sx_object *parent, bool truth);

/* NULL if it is not one. */
sx_conditional *sx_as_conditional(sx_value value);

/* The first half of a form such as `while (test) do (body)`. Its `do` is a primitive call of `finish`, whose
 * arguments are the body and then these two. */
typedef struct sx_clause {
    sx_record record;
    sx_function *finish;
    sx_value first;
    sx_value second;
} sx_clause;

extern const sx_record_type sx_clause_type;

sx_value sx_clause_new(sx_vm *vm, sx_function *finish, sx_value first, sx_value second);

/* The setter that `assignable` defines, and the store that all setters end with. */
sx_value sx_setter_new(sx_vm *vm, sx_value target, sx_symbol *name);
sx_value sx_store_by_setter(sx_vm *vm, const sx_setter *setter, sx_value value);

/* `return`, `last` and `next`. */
sx_value sx_return_new(sx_vm *vm, sx_value continuation);
sx_value sx_last_new(sx_vm *vm, sx_continuation *exit);
sx_value sx_next_new(sx_vm *vm, sx_continuation *next_turn);

/* `when` and `else`. The subject is unbound for a `cond`. */
sx_value sx_when_new(sx_vm *vm, sx_continuation *exit, sx_value subject);
sx_value sx_else_new(sx_vm *vm, sx_continuation *exit);

/* What MARK puts in a register. */
typedef struct sx_mark {
    struct sx_handler *handlers;
    sx_thunk *thunks;
} sx_mark;

/* Fills in the variables that an inlined form provides, in the scope that has just been opened for it. */
void sx_provide_exits(sx_vm *vm, sx_frame *frame, const sx_placement *placement);

#endif
