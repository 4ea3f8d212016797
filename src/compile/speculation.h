/* Guards, which cost nothing while they hold.
 *
 * A guard is one instruction and the assumptions that make it, and the code after it, sound. The object
 * layer reports each edit that could falsify one. The instruction is then overwritten, for good, with a
 * general one or with a DETOUR to general code. A frame can only be suspended at an instruction that calls,
 * so each shortcut that follows a call has a guard of its own. */
#ifndef SX_COMPILE_SPECULATION_H
#define SX_COMPILE_SPECULATION_H

#include "compile/code.h"

typedef enum {
    SX_ASSUME_FACTS,    /* these facts hold */
    SX_ASSUME_PATH,     /* from `from`, `name` is found in `holder`; for no name, parents lead there */
    SX_ASSUME_ORIGINAL, /* from `object`, `name` is the library's method */
    SX_ASSUME_METHOD,   /* from `object`, `name` is `method` */
    SX_ASSUME_IMPORTED, /* from `object`, `name` is missing, and `importAll` asks `module` for it first */
} sx_assumption_kind;

typedef struct sx_assumption {
    sx_assumption_kind kind;
    uint32_t guard;
    unsigned facts;
    sx_symbol *name;
    const sx_code *from;
    const sx_code *holder;
    sx_object *object;
    union {
        const sx_method *method;
        const sx_object *module;
    };
} sx_assumption;

typedef struct sx_guard {
    int32_t at; /* labels while compiling, then indices of instructions */
    int32_t detour;
    sx_opcode replacement;
    bool has_failed;
    bool may_be_copied; /* it is the only guard of its instruction, and covers the copies that are listed */
    uint32_t copy_count;
    int32_t *copies;
} sx_guard;

typedef struct sx_speculation {
    sx_guard *guards; /* of two on one instruction, the earlier prevails */
    uint32_t guard_count;
    sx_assumption *assumptions;
    uint32_t assumption_count;
} sx_speculation;

bool sx_assumption_holds(sx_vm *vm, const sx_assumption *assumption);

/* The module that `importAll` makes the first to have a name that `scope` lacks; or NULL. */
sx_object *sx_import_source(sx_vm *vm, sx_object *scope, sx_symbol *name);
/* Checks newly compiled code, and keeps it under review. */
void sx_speculation_begin(sx_vm *vm, sx_code *code);

/* The upcalls of the same names. */
void sx_review_code(sx_vm *vm, sx_layout *layout);
void sx_closure_changed(sx_vm *vm, sx_method *method);

#endif
