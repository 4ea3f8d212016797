/* Entries from standard input that is not a terminal: no banner, no prompts, no echo. */
#ifndef SX_CLI_PIPE_H
#define SX_CLI_PIPE_H

#include "cli/session.h"

/* Runs to the end of the input. An uncaught throw leaves a failing status, and only Ctrl-C stops early. */
void sx_run_pipe(sx_session *session);

#endif
