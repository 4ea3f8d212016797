/* The state of the methods written in C. Each runtime has one, zeroed at first, as `vm->library`. */
#ifndef SX_BUILTIN_LIBRARY_H
#define SX_BUILTIN_LIBRARY_H

#include "object/runtime.h"

struct sx_library {
    const char *module_folder; /* of the standard modules, with a slash at the end; or NULL */
    sx_value task_runner;      /* the primitive that performs `task` for the host */
    sx_shape *cons_shape;      /* of a Cons with its two fields and nothing else */
    struct sx_task *task;
    struct sx_port_table *ports;
};

#endif
