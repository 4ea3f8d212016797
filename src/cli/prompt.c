#include "cli/prompt.h"

#include "cli/entry.h"
#include "cli/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <readline/history.h>
#include <readline/readline.h>

static const char first_prompt[] = "> ";
static const char further_prompt[] = "| ";

/* Readline calls this after a signal, and then goes on reading. Ctrl-C starts over, at the first prompt. */
static int after_signal(void)
{
    if (sx_take_interrupt()) {
        rl_replace_line("", 1);
        rl_crlf();
        rl_set_prompt(first_prompt);
        rl_on_new_line();
        rl_redisplay();
    }
    return 0;
}

/* Returns false after Ctrl-D with nothing typed, or once the session is over. */
static bool read_entry(sx_entry *entry, sx_session *session)
{
    bool is_ready = false;
    while (!is_ready && !session->is_over) {
        char *line = readline(entry->length == 0 ? first_prompt : further_prompt);
        if (strcmp(rl_prompt, first_prompt) == 0)
            sx_entry_drop(entry);
        if (!line)
            break;
        is_ready = sx_entry_add_line(entry, session, line, strlen(line));
        free(line);
    }
    return entry->length > 0 && !session->is_over;
}

static void remember(const sx_entry *entry)
{
    char *text = strndup(entry->text, entry->length - 1);
    if (text && text[0] != '\0')
        add_history(text);
    free(text);
}

void sx_run_prompt(sx_session *session)
{
    rl_readline_name = "sextant";
    rl_signal_event_hook = after_signal;
    rl_inhibit_completion = 1;
    puts(PACKAGE_STRING ". A statement ends with a full stop. Ctrl-D leaves.");

    sx_entry entry = {0};
    while (read_entry(&entry, session)) {
        remember(&entry);
        sx_entry_run(&entry, session);
    }
    sx_entry_drop(&entry);
    if (!session->is_over)
        sx_session_end(session, EXIT_SUCCESS);
}
