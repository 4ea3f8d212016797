/* The methods that `import` binds. */
#ifndef SX_BUILTIN_IMPORT_H
#define SX_BUILTIN_IMPORT_H

#include "object/value.h"

/* What the module now has in the slot that `method` stands for, if `import` made it; else `method`. */
sx_value sx_import_resolve(sx_vm *vm, sx_value method);

#endif
