/* Sextant: the Latitude language, inside your program.
 *
 *     sx_runtime *runtime = sx_open(NULL);
 *     int64_t answer;
 *     if (sx_read_integer(runtime, sx_run(runtime, "example", "6 * 7."), &answer))
 *         printf("%" PRId64 "\n", answer);
 *     else
 *         puts(sx_last_failure(runtime)->message);
 *     sx_close(runtime);
 *
 * Build with `pkg-config --cflags --libs sextant`.
 *
 * FAILURES. A function that fails returns NULL or false, and sx_last_failure() says why. The runtime still
 * works afterwards. A function that is given NULL for a reference fails too, and leaves that record as it is,
 * so calls can be nested and checked once. The library never exits, prints unasked, jumps across your frames,
 * or changes the locale, the environment or GMP's allocator.
 *
 * THREADS. Runtimes are independent. Any thread may use any of them, with no set-up, but only one thread may
 * use each at a time. They share one Boehm collector, which has helper threads of its own, and pauses the
 * threads that are inside the library by two signals (on Linux, SIGPWR and SIGXCPU). Leave the handlers of
 * those alone; in a function that the library calls, do not block them, and be ready for EINTR.
 *
 * TEXT is UTF-8, and ends with a NUL unless it has a length. The library copies what it keeps. */
#ifndef SEXTANT_H
#define SEXTANT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Runtimes ---- */

typedef struct sx_runtime sx_runtime;

/* A zero in any field asks for the default. */
typedef struct sx_config {
    /* Takes what scripts write to `$stdout` (stream 1) and `$stderr` (2), in place of those descriptors, and
     * returns whether it could. A script's own threads call it too, but never two at once, and never after
     * sx_close(). It must not call this library. */
    bool (*write)(void *data, int stream, const char *bytes, size_t length);
    void *write_data;
    /* A folder in which `use` looks first. Then come the standard modules, and those in LATITUDE_PATH. */
    const char *module_folder;
    /* How many calls may be live before a StackOverflowError. The default is 2,000,000. */
    uint32_t max_depth;
} sx_config;

/* A new runtime, with its own copy of the environment variables; or NULL if memory ran out. `config` may be
 * NULL. */
sx_runtime *sx_open(const sx_config *config);

/* Stops the runtime's threads, closes its files, runs its finalizers and releases its references. Not for use
 * from one of its own methods. Does nothing for NULL. */
void sx_close(sx_runtime *runtime);

/* Makes the running script throw `err Interrupt` soon; or the next one, if none is running. Until the runtime
 * is closed, this is safe on any thread at any time, and in a signal handler. */
void sx_interrupt(sx_runtime *runtime);

/* ---- References ---- */

/* A value of one runtime, which stays alive until the reference is released. Store it anywhere.
 *
 * Each reference that a function gives you is a new one. Those made while one of your methods runs are
 * released when it returns, and the others by sx_close(), unless you release them sooner. */
typedef struct sx_ref sx_ref;

/* A new reference to the same value, which outlasts the running method. */
sx_ref *sx_retain(sx_runtime *runtime, const sx_ref *value);

/* Ends a reference, which must not be used again. Does nothing for NULL. */
void sx_release(sx_runtime *runtime, sx_ref *value);

/* ---- Failures ---- */

typedef enum {
    SX_STATUS_OK,    /* nothing has failed */
    SX_STATUS_THREW, /* a throw that nothing caught; also a syntax error, or a value of the wrong type */
    SX_STATUS_INTERRUPTED, /* the same, of `err Interrupt` */
    SX_STATUS_NO_MEMORY,   /* the same, of `err MemoryError` */
    SX_STATUS_EXITED       /* `Kernel exit` or `Kernel kill` ended the run */
} sx_status;

typedef struct sx_failure {
    sx_status status;
    int exit_status;      /* what the sextant command would end with */
    const char *message;  /* one line, as in "TypeError - Expected an integer, not a String" */
    const char *trace;    /* the rest of the report, with a place on each line of the calls; may be empty */
    const sx_ref *thrown; /* NULL after an exit */
} sx_failure;

/* The latest failure. It and all that it points to last until the next one. A method of yours has a record of
 * its own, which starts as SX_STATUS_OK and ends when it returns. */
const sx_failure *sx_last_failure(const sx_runtime *runtime);

/* ---- Running code ---- */

/* Each runs a program in the top scope, and gives the value of its last statement. `name` appears in traces.
 * The file may be a compiled one. */
sx_ref *sx_run(sx_runtime *runtime, const char *name, const char *source);
sx_ref *sx_run_file(sx_runtime *runtime, const char *path);

/* The scope whose slots are the top-level variables of those programs. It inherits from `global`, which is
 * all that modules see. */
sx_ref *sx_top_scope(sx_runtime *runtime);

/* As `#'(object name)`: a method is returned, not called. */
sx_ref *sx_get_slot(sx_runtime *runtime, const sx_ref *object, const char *name);

/* As `object name := value`. */
bool sx_set_slot(sx_runtime *runtime, const sx_ref *object, const char *name, const sx_ref *value);

/* As `receiver name (arguments)`. To call a block, send it "call". */
sx_ref *sx_invoke(sx_runtime *runtime, const sx_ref *receiver, const char *name, size_t count,
                  sx_ref *const *arguments);

/* ---- Making values ---- */

sx_ref *sx_make_nil(sx_runtime *runtime);
sx_ref *sx_make_boolean(sx_runtime *runtime, bool truth);
sx_ref *sx_make_integer(sx_runtime *runtime, int64_t integer);
sx_ref *sx_make_float(sx_runtime *runtime, double real);
sx_ref *sx_make_string(sx_runtime *runtime, const char *bytes, size_t length);
sx_ref *sx_make_symbol(sx_runtime *runtime, const char *name);

/* Each takes `count` items. Those of a Dict are its keys and values in turn. */
sx_ref *sx_make_array(sx_runtime *runtime, size_t count, sx_ref *const *items);
sx_ref *sx_make_dict(sx_runtime *runtime, size_t count, sx_ref *const *items);

/* ---- Reading values ---- */

typedef enum {
    SX_TYPE_OTHER, /* any other object, and a NULL reference */
    SX_TYPE_NIL,
    SX_TYPE_BOOLEAN,
    SX_TYPE_INTEGER, /* of any size */
    SX_TYPE_NUMBER,  /* a rational, a float or a complex number */
    SX_TYPE_STRING,
    SX_TYPE_SYMBOL,
    SX_TYPE_ARRAY,
    SX_TYPE_DICT,
    SX_TYPE_METHOD
} sx_type;

sx_type sx_type_of(const sx_ref *value);

/* Each of the following fails with a TypeError for any other kind of value. */

/* True or False. For the truth of any value, send it "toBool" first. */
bool sx_read_boolean(sx_runtime *runtime, const sx_ref *value, bool *truth);

/* An integer. One that does not fit is an ArgError. */
bool sx_read_integer(sx_runtime *runtime, const sx_ref *value, int64_t *integer);

/* Any number that is not complex, rounded to the nearest. */
bool sx_read_float(sx_runtime *runtime, const sx_ref *value, double *real);

/* The bytes of a String or a Symbol, with a NUL after them. They last as long as the reference. `length` may
 * be NULL. */
const char *sx_read_text(sx_runtime *runtime, const sx_ref *value, size_t *length);

/* The elements of an Array, or the keys and values of a Dict in turn. Stores how many there are in `count`,
 * and references to the first `room` of them in `items`. */
bool sx_read_items(sx_runtime *runtime, const sx_ref *value, size_t room, sx_ref **items, size_t *count);

/* ---- Methods written in C ---- */

/* Returns its result, or NULL to pass its latest failure on to the script: a throw goes on to the script's
 * handlers, and an exit goes on exiting. Blocks among the arguments arrive uncalled.
 *
 * It may use all of this header, up to 100 methods deep. What it calls by sx_invoke() sees the `$` variables
 * of its caller. A continuation that would jump into or out of such a call throws an ArgError instead. It
 * must return, and not leave by longjmp() or a C++ exception. */
typedef sx_ref *sx_host_method(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                               void *data);

/* A method that calls `function` with `data`. Put it in a slot with sx_set_slot(). */
sx_ref *sx_make_method(sx_runtime *runtime, sx_host_method *function, void *data);

/* Fails with a new exception of a kind in `err`, such as "ArgError", and returns NULL. So to throw from a
 * method: `return sx_raise(runtime, "ArgError", "The size is negative");`. */
sx_ref *sx_raise(sx_runtime *runtime, const char *kind, const char *message);

/* ---- Your own data ---- */

/* Its address tells one type from another. It must last as long as the runtime. */
typedef struct sx_host_type {
    const char *name; /* for messages */
    /* Called once for each wrapping, by a thread that is using the runtime: some time after the object and
     * its clones become unreachable, or else by sx_close(). It may call sx_release(), and nothing else of
     * this library. May be NULL. */
    void (*finalize)(sx_runtime *runtime, void *data);
} sx_host_type;

/* A new object that inherits from `prototype` and holds `data`, which must not be NULL. After a failure the
 * data is still yours. */
sx_ref *sx_wrap(sx_runtime *runtime, const sx_ref *prototype, const sx_host_type *type, void *data);

/* The data of an object of that type, or of its clone. Fails with a TypeError for any other value. */
void *sx_unwrap(sx_runtime *runtime, const sx_ref *value, const sx_host_type *type);

#ifdef __cplusplus
}
#endif

#endif
