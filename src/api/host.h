/* What lies behind sextant.h. A function of that header touches collected memory only inside sx_serve(). */
#ifndef SX_API_HOST_H
#define SX_API_HOST_H

/* The library is compiled with hidden visibility, so these are all that it exports. */
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
#include "sextant.h"
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#include "builtin/script.h"

#include <pthread.h>

/* A link in a ring, which keeps it alive wherever the host stores its address. */
struct sx_ref {
    sx_value value;
    const sx_runtime *owner;
    const char *text; /* what sx_read_text() gave, or NULL */
    sx_ref *previous;
    sx_ref *next;
};

/* The state of one of the host's running methods, or of the host outside them all. */
typedef struct sx_level {
    sx_ref refs; /* the head of the ring of those made here; it comes first, to be the start of the block */
    sx_failure failure;
    sx_outcome outcome; /* that `failure` describes; it has no report if no script threw it */
    sx_ref thrown;
    sx_registers caller; /* so that a census finds its frames, on whichever thread the method goes on */
    sx_ref **arguments;
    sx_scope *origin; /* from which the host's calls are made */
    struct sx_level *outer;
} sx_level;

/* Reachable from its `vm`, and so is all that it holds. */
struct sx_runtime {
    sx_vm *vm;
    sx_script script;
    sx_level *outermost;
    sx_level *level;
    bool is_serving;
    pthread_t server; /* which the collector knows while `is_serving` */
    sx_value runner;  /* the primitive that takes `step` */
    struct sx_sending *step;
    struct sx_wrapping *wrappings;
    size_t swept_at; /* the number of the collection */
    struct sx_outlet *outlet;
};

/* ---- Errands (errand.c) ---- */

/* One call from the host. Each kind of work uses the fields that it needs. */
typedef struct sx_errand {
    /* Returns a value to give the host, SX_NO_VALUE to give none, SX_THROWN after sx_throw(), or SX_REFUSED.
     * It may allocate, but must run the machine only by way of a function that gives an outcome. */
    sx_value (*work)(sx_runtime *runtime, struct sx_errand *errand);
    /* Each is checked first. The work is not done if one is NULL or another runtime's. */
    size_t operand_count;
    const sx_ref *operands[2];
    size_t item_count;
    sx_ref *const *items;

    const char *name;
    const char *text;
    size_t size;
    sx_value value;
    const void *input;
    void *output;

    sx_runtime *runtime;
    bool has_succeeded;
    sx_ref *result;
} sx_errand;

/* For a failure that is on record already. */
#define SX_REFUSED ((sx_value){.as.integer = -1, .tag = SX_UNBOUND})

/* Does the work with the collector knowing the thread, and records a failure, a lack of memory included. */
bool sx_serve(sx_runtime *runtime, sx_errand *errand);

/* The same, for the reference to the work's value, or NULL. */
sx_ref *sx_serve_for_ref(sx_runtime *runtime, sx_errand *errand);

/* For work that has run the machine: flushes the output, and gives what the work is to return. */
sx_value sx_settle(sx_runtime *runtime, sx_outcome outcome);

/* ---- Levels and references (reference.c) ---- */

sx_level *sx_level_new(sx_runtime *runtime, sx_scope *origin);
sx_ref *sx_ref_new(sx_runtime *runtime, sx_level *level, sx_value value);

/* Returns false after a throw, if the reference is not this runtime's. */
bool sx_ref_check(sx_runtime *runtime, const sx_ref *ref);

/* A new Array of the values of an errand's items. */
sx_array *sx_errand_items(sx_runtime *runtime, const sx_errand *errand);

/* ---- Other parts ---- */

void sx_calls_init(sx_runtime *runtime);

/* Each runs finalizers: of the objects that the collector has found dead, or of all. */
void sx_finalize_dead(sx_runtime *runtime);
void sx_finalize_all(sx_runtime *runtime);

#endif
