/* The threads that a runtime has started. */
#ifndef SX_BUILTIN_THREAD_H
#define SX_BUILTIN_THREAD_H

#include "object/runtime.h"

/* Ends those that are still running, and gives them a while to write what they hold. For when the runtime is
 * destroyed. */
void sx_threads_stop(sx_vm *vm);

#endif
