#include "cli/session.h"

#include "builtin/stream.h"
#include "cli/console.h"
#include "cli/signals.h"

#include <stdlib.h>
#include <string.h>

bool sx_session_flush(const sx_session *session)
{
    const char *name;
    int error = sx_streams_flush(session->vm, &name);
    if (error != 0)
        sx_complain("cannot write to %s: %s", name, strerror(error));
    return error == 0;
}

bool sx_session_settle(sx_session *session, sx_outcome outcome)
{
    /* Output comes before the report of what cut it short. */
    bool is_written = sx_session_flush(session);
    if (outcome.ending == SX_RUN_THREW) {
        sx_print_report(outcome.report);
        session->status = outcome.status;
    } else if (outcome.ending == SX_RUN_EXITED) {
        sx_session_end(session, outcome.status);
    }
    if (!is_written)
        sx_session_end(session, session->status == EXIT_SUCCESS ? EXIT_FAILURE : session->status);
    return outcome.ending == SX_RUN_RETURNED && !session->is_over;
}

bool sx_session_reads_on(const sx_session *session)
{
    return !session->is_over && !session->has_input_ended &&
           (session->has_terminal || session->status != SX_EXIT_INTERRUPTED);
}

void sx_session_end(sx_session *session, int status)
{
    session->status = status;
    session->is_over = true;
}
