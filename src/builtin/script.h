/* Running programs on behalf of a host, such as the command. Each function here is a run of the machine,
 * so every failure, a lack of memory included, comes back as an outcome. */
#ifndef SX_BUILTIN_SCRIPT_H
#define SX_BUILTIN_SCRIPT_H

#include "machine/machine.h"

/* How a program was started. Nothing keeps these pointers. */
typedef struct sx_launch {
    const char *name; /* `$argv $0` and `$whereAmI`; NULL at a prompt */
    bool is_file;     /* `name` is a path, whose folder starts the load path; else the current one does */
    bool is_embedded; /* the load path has neither */
    const char *const *arguments;
    size_t argument_count;
    const char *const *include_folders; /* searched next, in order */
    size_t include_count;
    const char *module_folder; /* of the standard modules, or NULL; LATITUDE_PATH follows it */
} sx_launch;

/* The pair of scopes that a script or a prompt runs in. Keep it where the collector looks, such as on the
 * stack. */
typedef struct sx_script {
    sx_object *lexical;
    sx_object *dynamic;
} sx_script;

/* Sets `$argv` and the load path of the runtime, and fills in `script` with a new pair of scopes. */
sx_outcome sx_script_new(sx_vm *vm, const sx_launch *launch, sx_script *script);

/* Runs the file at `path`, or all of standard input if that is NULL. The value is the last statement's.
 * `*read_error` becomes 0, or the errno of a file that could not be read, for which an IOError is thrown. */
sx_outcome sx_script_run_file(sx_vm *vm, const sx_script *script, const char *path, int *read_error);

/* Reads a file in the same way, and writes its compiled form to `output`, or beside it if that is NULL. */
sx_outcome sx_script_compile_file(sx_vm *vm, const char *path, const char *output, int *read_error);

/* Runs source text, decoded as a file's would be. `name` appears in traces. The value is SX_NO_VALUE if the
 * text has no statements. */
sx_outcome sx_script_run_text(sx_vm *vm, const sx_script *script, const char *name, const char *bytes,
                              size_t length);

/* Whether the text is not a program, but more text could make it one. */
bool sx_script_is_unfinished(sx_vm *vm, const sx_script *script, const char *bytes, size_t length);

/* Calls `work` as a primitive with no arguments, which may allocate, throw and call the language. */
typedef sx_value sx_work(sx_vm *vm, void *context);
sx_outcome sx_script_perform(sx_vm *vm, sx_work *work, void *context);

/* Sends `println (value)` to the script's `$stdout`. */
sx_outcome sx_script_print(sx_vm *vm, const sx_script *script, sx_value value);

#endif
