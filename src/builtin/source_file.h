/* From a path to a program. Every file that is run is read here, once and whole. */
#ifndef SX_BUILTIN_SOURCE_FILE_H
#define SX_BUILTIN_SOURCE_FILE_H

#include "base/buffer.h"
#include "object/object.h"
#include "syntax/header.h"

typedef struct sx_source_file {
    const sx_source *source; /* NULL for a compiled file */
    const sx_block *program; /* only for a compiled file */
    sx_header header;
} sx_source_file;

/* Adds the contents of a file or pipe, or of standard input if `path` is NULL. Returns 0, or an errno. */
int sx_read_whole(sx_vm *vm, const char *path, sx_buffer *contents);

/* Throws the error for a failure of that. */
sx_value sx_throw_unreadable(sx_vm *vm, const char *path, int error);

/* Makes sense of what was read, be it source or compiled. Like the rest, returns NULL after a throw. */
const sx_source_file *sx_source_file_new(sx_vm *vm, const char *name, const char *bytes, size_t length);

/* The program in a file or a text, grouped by the operators of the scope that it is to run in. */
const sx_block *sx_program_of_file(sx_vm *vm, const sx_source_file *file, sx_object *scope);
const sx_block *sx_program_of_source(sx_vm *vm, const sx_source *source, sx_object *scope);

#endif
