/* The prompt, on a terminal or a pipe. */
#ifndef SX_CLI_PROMPT_H
#define SX_CLI_PROMPT_H

#include "cli/session.h"

/* Runs entries until the input ends, or one asks to exit. An uncaught throw leaves a failing status, unless
 * the input is a terminal. */
void sx_run_prompt(sx_session *session);

#endif
