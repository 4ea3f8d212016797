#include "cli/pipe.h"

#include "cli/entry.h"
#include "cli/signals.h"
#include "object/text.h"

#include <poll.h>
#include <unistd.h>

/* Returns NULL at the end of the input, or after ending the session. */
static sx_string *read_line(sx_session *session)
{
    sx_interrupts_go_to(session->vm);
    if (sx_take_interrupt())
        sx_machine_interrupt(session->vm);
    sx_outcome outcome = sx_script_read_line(session->vm);
    sx_interrupts_go_to(NULL);
    if (!sx_session_settle(session, outcome)) {
        sx_session_end(session, session->status);
        return NULL;
    }
    return sx_is(outcome.value, SX_STRING) ? outcome.value.as.string : NULL;
}

/* Returns whether there is an entry. One left unfinished at the end counts, for its syntax error. */
static bool read_entry(sx_entry *entry, sx_session *session)
{
    bool is_ready = false;
    while (!is_ready && !session->is_over) {
        sx_string *line = read_line(session);
        if (!line)
            break;
        is_ready = sx_entry_add_line(entry, session, sx_string_bytes(session->vm, line), line->length);
    }
    return entry->length > 0 && !session->is_over;
}

/* As `head` does. Endless input must not keep the command running then. */
static bool has_reader_left(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP));
}

void sx_run_pipe(sx_session *session)
{
    sx_entry entry = {0};
    while (session->status != SX_EXIT_INTERRUPTED && !has_reader_left() && read_entry(&entry, session))
        sx_entry_run(&entry, session);
    sx_entry_drop(&entry);
}
