/* The command's own messages. */
#ifndef SX_CLI_CONSOLE_H
#define SX_CLI_CONSOLE_H

#include "base/compiler.h"

#include <stdbool.h>

/* Prints "sextant: ", the message and a newline on standard error. */
void sx_complain(const char *format, ...) SX_PRINTF(1, 2);

/* Says why a file, or standard input if `path` is NULL, could not be read. Returns the exit status. */
int sx_complain_unreadable(const char *path, int error);

/* Whether the descriptor is a terminal, and the environment does not ask for plain text. */
bool sx_shows_colour(int descriptor);

/* Prints the report of a throw on standard error. */
void sx_print_report(const char *report);

#endif
