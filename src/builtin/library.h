/* The state of the methods written in C. Each runtime has one, zeroed at first, as `vm->library`. */
#ifndef SX_BUILTIN_LIBRARY_H
#define SX_BUILTIN_LIBRARY_H

#include "object/runtime.h"

struct sx_library {
    const char *module_folder; /* of the standard modules, with a slash at the end; or NULL */
    sx_value task_runner;      /* the primitive that performs `task` for the host */
    sx_shape *cons_shape;      /* of a Cons with its two fields and nothing else */
    char **environment;        /* its own variables; or NULL, while it uses those of the process */
    struct sx_thread *threads; /* that it has started, and not yet seen to finish */
    const void *identity;      /* a block that stands for it in channels, which may outlive it */
    struct sx_runtime *host;   /* what sextant.h keeps, if that made it */
    struct sx_task *task;
    struct sx_port_table *ports;
};

#endif
