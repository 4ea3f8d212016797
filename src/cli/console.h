/* The command's own messages. */
#ifndef SX_CLI_CONSOLE_H
#define SX_CLI_CONSOLE_H

#include "base/compiler.h"

/* Prints "sextant: ", the message and a newline on standard error. */
void sx_complain(const char *format, ...) SX_PRINTF(1, 2);

/* Says why a file, or standard input if `path` is NULL, could not be read. Returns the exit status. */
int sx_complain_unreadable(const char *path, int error);

#endif
