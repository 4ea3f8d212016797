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
    bool is_debugging;
    bool has_terminal; /* as standard input */
    bool has_input_ended;
    size_t lines_read;
} sx_session;

/* Takes note of how a run ended, and reports an uncaught throw. Returns whether the run gave a value. */
bool sx_session_settle(sx_session *session, sx_outcome outcome);

/* Writes out what the streams hold. If that fails, says why and returns false. */
bool sx_session_flush(const sx_session *session);

/* Whether a prompt should read another entry. Without a terminal, Ctrl-C ends it. */
bool sx_session_reads_on(const sx_session *session);

void sx_session_end(sx_session *session, int status);

#endif
