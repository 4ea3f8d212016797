/* The command's own messages. */
#ifndef SX_CLI_CONSOLE_H
#define SX_CLI_CONSOLE_H

#include "base/compiler.h"

/* Prints "sextant: ", the message and a newline on standard error. */
void sx_complain(const char *format, ...) SX_PRINTF(1, 2);

#endif
