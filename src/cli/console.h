/* The command's own use of standard output and standard error. */
#ifndef SX_CLI_CONSOLE_H
#define SX_CLI_CONSOLE_H

#include "base/compiler.h"

/* Prints "sextant: ", the message and a newline on standard error. */
void sx_complain(const char *format, ...) SX_PRINTF(1, 2);

/* Writes out what standard output holds. Returns false, after complaining, if it cannot be written. */
bool sx_flush_output(void);

#endif
