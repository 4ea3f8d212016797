/* One run of the command: a runtime, the scopes that its script and its prompt share, and how it has gone. */
#ifndef SX_CLI_SESSION_H
#define SX_CLI_SESSION_H

#include "builtin/script.h"

/* Keep it on the stack, where the collector sees the scopes. */
typedef struct sx_session {
    sx_vm *vm;
    sx_script script;
    int status;   /* for the process: that of the last failure, or the one that the program asked for */
    bool is_over; /* nothing more may run */
} sx_session;

/* Takes note of how a run ended, and reports an uncaught throw. Returns whether the run gave a value. */
bool sx_session_settle(sx_session *session, sx_outcome outcome);

void sx_session_end(sx_session *session, int status);

#endif
