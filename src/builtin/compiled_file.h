/* Writing compiled files. They are read, like sources, by source_file.h. */
#ifndef SX_BUILTIN_COMPILED_FILE_H
#define SX_BUILTIN_COMPILED_FILE_H

#include "builtin/source_file.h"

/* Writes `file`, grouped by the operators of `scope`, to `output`, or if that is NULL to its own name and a
 * `c`. The output is replaced whole or not at all. Returns Nil or SX_THROWN. */
sx_value sx_write_compiled_file(sx_vm *vm, const sx_source_file *file, sx_object *scope, const char *output);

#endif
