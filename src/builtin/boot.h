/* Making and destroying runtimes. */
#ifndef SX_BUILTIN_BOOT_H
#define SX_BUILTIN_BOOT_H

#include "object/value.h"

/* A zero in any field asks for the default. */
typedef struct sx_options {
    bool is_plain;
    bool shows_code;
    uint32_t max_depth;
} sx_options;

/* A runtime with the core library loaded, or NULL if memory ran out. */
sx_vm *sx_vm_new(const sx_options *options);
void sx_vm_free(sx_vm *vm);

typedef struct sx_embedded_file {
    const char *name;
    const char *text;
    size_t length;
} sx_embedded_file;

/* The files of lib/core, in the order in which they run. The build generates these. */
extern const sx_embedded_file sx_core_files[];
extern const size_t sx_core_file_count;

#endif
