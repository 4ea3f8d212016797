#include "cli/pipe.h"

#include "cli/console.h"
#include "cli/entry.h"
#include "cli/options.h"
#include "cli/signals.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns false at the end of the input, or once the session is over. */
static bool read_entry(sx_entry *entry, sx_session *session)
{
    char *line = NULL;
    size_t capacity = 0;
    bool is_ready = false;
    while (!is_ready && !session->is_over && !feof(stdin)) {
        ssize_t length = getline(&line, &capacity, stdin);
        if (sx_take_interrupt()) {
            sx_session_end(session, SX_EXIT_INTERRUPTED);
        } else if (length > 0) {
            is_ready = sx_entry_add_line(entry, session, line, (size_t)length - (line[length - 1] == '\n'));
        } else if (!feof(stdin)) {
            sx_complain("cannot read standard input: %s", strerror(errno));
            sx_session_end(session, SX_EXIT_USAGE);
        }
    }
    free(line);
    /* What is left unfinished at the end runs too, for its syntax error. */
    return entry->length > 0 && !session->is_over;
}

void sx_run_pipe(sx_session *session)
{
    sx_entry entry = {0};
    while (session->status != SX_EXIT_INTERRUPTED && read_entry(&entry, session))
        sx_entry_run(&entry, session);
    sx_entry_drop(&entry);
}
