/* `sextant --check`: errors and warnings about files, without running them. */
#ifndef SX_CLI_CHECK_H
#define SX_CLI_CHECK_H

#include "object/runtime.h"

/* Reports on the file at `path`, or on standard input if that is NULL. Returns an exit status, which warnings
 * leave at 0. */
int sx_check_file(sx_vm *vm, const char *path);

#endif
