/* `sys console`, through which the prompt and the debugger reach the terminal or the pipe. lib/console.lat
 * says what its slots mean. */
#ifndef SX_CLI_INPUT_H
#define SX_CLI_INPUT_H

#include "cli/session.h"

/* Returns whether the session goes on. */
bool sx_input_install(sx_session *session);

/* The value is a line without its end, or Nil at the end of the input. */
sx_outcome sx_input_read_line(sx_session *session, const char *prompt);

#endif
