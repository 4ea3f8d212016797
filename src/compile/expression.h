/* Compiling expressions. */
#ifndef SX_COMPILE_EXPRESSION_H
#define SX_COMPILE_EXPRESSION_H

#include "compile/variable.h"

/* What becomes of a value. It goes to `at`, and is then stored or tested if the other fields say so; a
 * shortcut may go straight to that and leave `at` alone. */
typedef struct sx_destination {
    sx_register at;
    const sx_place *variable;
    sx_position position; /* of the store */
    sx_label target;      /* where a test jumps */
    sx_label odd;         /* where it goes, with the value in `at`, if it cannot decide */
    uint8_t test;         /* the mode of TEST */
    sx_symbol *expected;
    uint16_t leave; /* a level to return to first, or 0 */
} sx_destination;

/* Any expression, seen as a chain: a literal is one with no steps. */
typedef struct sx_chain {
    const sx_node *head;
    const sx_step *steps;
    size_t count;
    const sx_node *statement;   /* its node, if it is a statement, which may define a variable; else NULL */
    sx_temporaries temporaries; /* in use between its steps */
    sx_register window;         /* for all its calls */
    sx_register value;          /* the window's `self`, where each step leaves its result for the next */
    sx_register result;         /* where the last one does */
} sx_chain;

sx_chain sx_chain_of(const sx_node *node);

SX_INLINE sx_destination sx_into(sx_register at)
{
    return (sx_destination){.at = at};
}

/* Where the result of the steps before `end` goes. */
SX_INLINE sx_register sx_result_at(const sx_chain *chain, size_t end)
{
    return end == chain->count ? chain->result : chain->value;
}

void sx_compile_expression(sx_compiler *compiler, const sx_node *node, sx_destination destination);

/* The same for a statement of the current block. */
void sx_compile_statement(sx_compiler *compiler, const sx_node *node, sx_destination destination);

/* The steps from `from` up to `to`, with no inlined forms. From 0, that includes the head. */
void sx_compile_steps(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t to,
                      sx_destination destination);

/* The same one at a time, with no head: for cold code, which finds any receiver in `value`. */
void sx_compile_general(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t to,
                        sx_register result);

/* A send that a form gives up on after it has evaluated one argument. That may have redefined the slot, but
 * a send retrieves its slot first, so the callee is the one that the guard before the argument stood for. */
typedef struct sx_late_send {
    sx_method *callee; /* NULL if it is not known, as while the core library loads */
    sx_register argument;
    size_t index; /* of that argument; those before it are constants */
} sx_late_send;

/* The same, where the first step is such a send. */
void sx_compile_rest(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t to, sx_late_send send);

/* The library's method for the step: in `holder`, under a fact; or for NULL, under its bare name. */
sx_method *sx_library_method(sx_compiler *compiler, sx_object *holder, const sx_step *step);

/* Compiles the expressions that were nested too deeply to do in their place. */
void sx_compile_postponed(sx_compiler *compiler);
/* Stores or tests the value in `at`. */
void sx_deliver(sx_compiler *compiler, sx_destination destination);

/* Assigns the value of `node` to `place`, and also leaves it in `result`. */
void sx_compile_assignment(sx_compiler *compiler, const sx_place *place, const sx_node *node, bool declares,
                           sx_register result);

sx_send_cache *sx_send_cache_new(sx_compiler *compiler, sx_symbol *name);

#endif
