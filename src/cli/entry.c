#include "cli/entry.h"

#include "cli/console.h"
#include "cli/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool sx_entry_add_line(sx_entry *entry, sx_session *session, const char *line, size_t length)
{
    char *text = realloc(entry->text, entry->length + length + 1);
    if (!text) {
        sx_complain("out of memory");
        sx_session_end(session, EXIT_FAILURE);
        return false;
    }
    memcpy(text + entry->length, line, length);
    entry->text = text;
    entry->length += length;
    text[entry->length++] = '\n';
    return !sx_script_is_unfinished(session->vm, &session->script, text, entry->length);
}

void sx_entry_run(sx_entry *entry, sx_session *session)
{
    char name[sizeof "(entry 18446744073709551615)"];
    snprintf(name, sizeof name, "(entry %lu)", ++entry->number);

    sx_interrupts_go_to(session->vm);
    sx_outcome outcome = sx_script_run_text(session->vm, &session->script, name, entry->text, entry->length);
    if (sx_session_settle(session, outcome) && sx_is_bound(outcome.value))
        sx_session_settle(session, sx_script_print(session->vm, &session->script, outcome.value));
    sx_interrupts_go_to(NULL);
    sx_entry_drop(entry);
}

void sx_entry_drop(sx_entry *entry)
{
    free(entry->text);
    entry->text = NULL;
    entry->length = 0;
}
