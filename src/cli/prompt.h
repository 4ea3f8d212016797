/* The prompt on a terminal. */
#ifndef SX_CLI_PROMPT_H
#define SX_CLI_PROMPT_H

#include "cli/session.h"

/* Runs entries until Ctrl-D, or until one asks to exit. No error ends it, or changes its status. */
void sx_run_prompt(sx_session *session);

#endif
