/* Methods written in C, and how they call back into the language.
 *
 * C never runs language code by recursion. A primitive that needs a call returns the result of sx_call()
 * or one of its relatives, naming the step that is to receive the answer. Whatever the step needs must be
 * in `args`: a continuation copies those values, and may run the step any number of times. */
#ifndef SX_MACHINE_PRIMITIVE_H
#define SX_MACHINE_PRIMITIVE_H

#include "object/error.h"
#include "object/lookup.h"
#include "object/slots.h"
#include "object/symbol.h"

/* Each returns a result, SX_THROWN, or what sx_call() or a relative returned. `args` is valid until then. */
typedef sx_value sx_function(sx_vm *vm, sx_value self, sx_value *args);
typedef sx_value sx_next(sx_vm *vm, sx_value self, sx_value *args, sx_value result);

/* A signature reads "receiver: type name, type name", as in "array: number index, held value". The machine
 * supplies arguments that the call inherits, calls methods given for evaluated ones, and checks types.
 *
 *   held                     any value, untouched
 *   any                      evaluated: a method is called, and its result used
 *   number, string, symbol   evaluated, then an immediate of that kind (a clone gives its primitive)
 *   array, dict              evaluated, then of that kind
 *   ignored                  a receiver that is not used; this spares a bare call making its scope
 *
 * A `?` after a name makes it optional: unbound unless `$argCount` covers it. A `~` after a name makes it
 * Nil if no such argument is in sight. A last `...` keeps further arguments for sx_argument_count() and
 * forwarding. A leading `!` marks a method with effects, which halts on an error value that a pure one
 * would return. */
typedef struct sx_primitive {
    const char *name;
    sx_function *function;
    const char *signature;
    const char *note; /* one or two sentences, shown by `help` and in the library reference */
} sx_primitive;

void sx_define_primitives(sx_vm *vm, sx_object *holder, const sx_primitive *table, size_t count);
#define SX_DEFINE_PRIMITIVES(vm, holder, table) sx_define_primitives(vm, holder, table, SX_COUNT(table))

/* A new method for a row of static storage, whose calls find `data` with sx_primitive_data(). */
sx_value sx_primitive_new(sx_vm *vm, const sx_primitive *primitive, void *data);
void *sx_primitive_data(const sx_vm *vm);

/* The row that `value` was made from, or NULL. */
const sx_primitive *sx_primitive_of(sx_value value);

/* ---- The running primitive's own call ---- */

/* How many of `args` are arguments: those declared, or with `...` all that were passed, if more. */
int sx_argument_count(const sx_vm *vm);

/* Adds `count` Nil values after the arguments, for the steps to keep state in; at most SX_MAX_LOCALS. */
enum { SX_MAX_LOCALS = 16 };
sx_value *sx_add_locals(sx_vm *vm, int count);

/* The scopes of the call site. Asking makes them, and those of their callers, real objects. */
sx_object *sx_caller_lexical(sx_vm *vm);
sx_object *sx_caller_dynamic(sx_vm *vm);

/* The `self` of the call site, or SX_NO_VALUE. Seldom makes a scope. */
sx_value sx_caller_self(sx_vm *vm);
/* The `$` variable in sight at the call site, uncalled and without `missing`; or SX_NO_VALUE. */
sx_value sx_dynamic_value(sx_vm *vm, sx_symbol *name);

/* ---- Calling back ----
 *
 * A primitive has no scopes of its own, so what it calls sees the arguments of its call site, never its
 * own. A NULL `next` makes the answer the primitive's result. A callee that is not a method is its own
 * answer. `count` may be SX_NO_LIST for a call with no argument list, or SX_FORWARD, in a primitive whose
 * signature ends in `...`, to pass on the arguments that it was given. */
enum { SX_NO_LIST = -1, SX_FORWARD = -2 };

sx_value sx_call(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args, sx_next *next);

/* Runs `block` on `self` with no new arguments. */
sx_value sx_run_on(sx_vm *vm, sx_value block, sx_value self, sx_next *next);

/* A full lookup, with `missing`, then a call. */
sx_value sx_send(sx_vm *vm, sx_value receiver, sx_symbol *name, int count, const sx_value *args,
                 sx_next *next);

/* A full lookup alone: the answer is the slot's value, uncalled. */
sx_value sx_retrieve(sx_vm *vm, sx_value receiver, sx_symbol *name, sx_next *next);

/* Sends `call` to a Method or a Proc, by the shortest way. */
sx_value sx_callback(sx_vm *vm, sx_value procedure, int count, const sx_value *args, sx_next *next);

/* Asks `toBool`; the answer is True or False itself. */
sx_value sx_test(sx_vm *vm, sx_value value, sx_next *next);

/* The same where it takes no call, which is nearly always. */
typedef enum { SX_FALSY, SX_TRUTHY, SX_MUST_ASK } sx_truth;
sx_truth sx_truth_of(sx_vm *vm, sx_value value);

/* Goes on to `next` with `value`, by way of the machine: for loops that must not grow the C stack. */
sx_value sx_continue(sx_vm *vm, sx_value value, sx_next *next);

/* Throws any value, untouched. */
sx_value sx_rethrow(sx_vm *vm, sx_value thrown);

/* Whether the machine has been asked to stop. A primitive that blocks or loops for long checks this, and
 * then returns sx_throw_interrupt(). */
bool sx_is_interrupted(const sx_vm *vm);
sx_value sx_throw_interrupt(sx_vm *vm);

#endif
