/* Starting and ending runs of the machine. */
#ifndef SX_MACHINE_MACHINE_H
#define SX_MACHINE_MACHINE_H

#include "machine/primitive.h"
#include "syntax/tree.h"

typedef enum {
    SX_RUN_RETURNED,
    SX_RUN_THREW,  /* nothing caught a throw */
    SX_RUN_EXITED, /* the program asked to end */
} sx_ending;

typedef struct sx_outcome {
    sx_ending ending;
    sx_value value;     /* the result; what was thrown; or after an exit, whether the `after`s ran */
    int status;         /* for the process: 0, 1 after a throw, 130 after an interrupt, or as asked */
    const char *report; /* after a throw, its kind, message and frames, ending in a newline */
} sx_outcome;

/* Gives a runtime its machine. */
void sx_machine_init(sx_vm *vm);

/* Sets how many activations may be live at once. */
void sx_machine_limit_depth(sx_vm *vm, uint32_t max_depth);

/* Calls `callee` from `global` and runs until that call ends. A primitive may start a run inside the one
 * that called it, but no continuation or handler reaches from one into the other. */
sx_outcome sx_machine_call(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args);

/* The same from another scope, whose dynamic variables the callee then sees. */
sx_outcome sx_machine_call_from(sx_vm *vm, sx_scope *origin, sx_value callee, sx_value self, int count,
                                const sx_value *args);

/* Makes the running program throw `err Interrupt` soon. Safe in a signal handler and on any thread. */
void sx_machine_interrupt(sx_vm *vm);

/* Makes this run and every later one end soon, as by sx_kill(). Safe on any thread. */
void sx_machine_stop(sx_vm *vm);

/* ---- For primitives, which return what these return ---- */

/* Runs the statements of `program` directly in these two scopes. The answer is the last one's value. */
sx_value sx_evaluate(sx_vm *vm, const sx_block *program, sx_object *lexical, sx_object *dynamic,
                     sx_next *next);

/* Ends the run: sx_exit() after the pending `after`s, sx_kill() at once. */
sx_value sx_exit(sx_vm *vm, int status);
sx_value sx_kill(sx_vm *vm);

#endif
