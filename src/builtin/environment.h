/* The environment variables that a runtime sees. */
#ifndef SX_BUILTIN_ENVIRONMENT_H
#define SX_BUILTIN_ENVIRONMENT_H

#include "object/runtime.h"

/* "NAME=text" for each variable, then NULL. */
char **sx_environment(const sx_vm *vm);

/* No lock guards the process's variables, so a runtime that may run beside others must call this. It takes a
 * copy, which is all that it reads and sets from then on. The copy is replaced and never changed, so another
 * runtime may start from the same one. */
void sx_environment_detach(sx_vm *vm);

#endif
