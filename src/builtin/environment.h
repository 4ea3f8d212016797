/* The environment variables that a runtime sees. */
#ifndef SX_BUILTIN_ENVIRONMENT_H
#define SX_BUILTIN_ENVIRONMENT_H

#include "object/runtime.h"

/* "NAME=text" for each variable, then NULL. */
char **sx_environment(const sx_vm *vm);

/* No lock guards the variables of the process, so only the command's first runtime uses them. Any other has a
 * copy as its `environment`, which it replaces and never changes. */
char **sx_environment_copy(sx_vm *vm);

#endif
