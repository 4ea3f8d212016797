/* A prompt that needs nothing from the library but `println`. */
#ifndef SX_CLI_BARE_PROMPT_H
#define SX_CLI_BARE_PROMPT_H

#include "cli/session.h"

/* Runs entries until the input ends, or the session. */
void sx_run_bare_prompt(sx_session *session);

#endif
