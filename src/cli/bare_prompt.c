#include "cli/bare_prompt.h"

#include "cli/console.h"
#include "cli/input.h"
#include "cli/signals.h"
#include "object/text.h"

#include <stdlib.h>

/* In malloc memory, so that a program which has filled the heap can still be told to let go. */
typedef struct entry {
    char *text;
    size_t length;
} entry;

static void add_line(sx_session *session, entry *typed, sx_string *line)
{
    char *text = realloc(typed->text, typed->length + line->length + 1);
    if (!text) {
        sx_complain("out of memory");
        sx_session_end(session, EXIT_FAILURE);
        return;
    }
    memcpy(text + typed->length, sx_string_bytes(session->vm, line), line->length);
    typed->text = text;
    typed->length += line->length;
    text[typed->length++] = '\n';
}

/* One left unfinished at the end of the input is kept, for its syntax error. */
static void read_entry(sx_session *session, entry *typed)
{
    do {
        sx_outcome outcome = sx_input_read_line(session, typed->length == 0 ? "> " : "| ");
        if (outcome.status == SX_EXIT_INTERRUPTED && session->has_terminal)
            typed->length = 0;
        else if (!sx_session_settle(session, outcome))
            sx_session_end(session, session->status);
        else if (sx_is(outcome.value, SX_STRING))
            add_line(session, typed, outcome.value.as.string);
    } while (!session->is_over && !session->has_input_ended && typed->length > 0 &&
             sx_script_is_unfinished(session->vm, &session->script, typed->text, typed->length));
}

static void run_entry(sx_session *session, entry typed)
{
    sx_outcome outcome =
        sx_script_run_text(session->vm, &session->script, "(entry)", typed.text, typed.length);
    if (sx_session_settle(session, outcome) && sx_is_bound(outcome.value))
        sx_session_settle(session, sx_script_print(session->vm, &session->script, outcome.value));
}

void sx_run_bare_prompt(sx_session *session)
{
    while (sx_session_reads_on(session)) {
        entry typed = {0};
        read_entry(session, &typed);
        if (typed.length > 0 && !session->is_over)
            run_entry(session, typed);
        free(typed.text);
    }
}
