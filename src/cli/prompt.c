/* The prompt is lib/prompt.lat. This starts it, starts it again if something ends its run, and stands in for
 * it once a program has broken the library that it is written in. */
#include "cli/prompt.h"

#include "cli/bare_prompt.h"
#include "cli/console.h"
#include "cli/signals.h"
#include "machine/primitive.h"

#include <stdio.h>
#include <stdlib.h>

static sx_value run_main(sx_vm *vm, sx_value self, sx_value *args, sx_value module)
{
    return sx_send(vm, module, sx_intern(vm, "main"), 2, args, NULL);
}

static sx_value load_prompt(sx_vm *vm, void *context)
{
    const sx_script *script = context;
    sx_value *scopes = sx_add_locals(vm, 2);
    scopes[0] = sx_value_of(script->lexical);
    scopes[1] = sx_value_of(script->dynamic);
    sx_value name = sx_symbol_value(vm, sx_intern(vm, "prompt"));
    return sx_send(vm, SX_PROTO_VALUE(vm, SYS), sx_intern(vm, "standardModule"), 1, &name, run_main);
}

static bool has_given_up(sx_outcome outcome)
{
    return outcome.ending == SX_RUN_RETURNED && sx_is(outcome.value, SX_SYMBOL) &&
           strcmp(outcome.value.as.symbol->text, "stuck") == 0;
}

/* Its run also ends when an entry calls a continuation of the script, or at Ctrl-C between two entries. Only
 * a prompt that does not get past one entry, twice in a row, is broken. */
static void run_while_sound(sx_session *session)
{
    enum { MOST_FALSE_STARTS = 2 };
    for (int false_starts = 0; false_starts < MOST_FALSE_STARTS && sx_session_reads_on(session);) {
        size_t before = session->lines_read;
        sx_outcome outcome = sx_script_perform(session->vm, load_prompt, &session->script);
        sx_session_settle(session, outcome);
        bool is_stuck = session->lines_read == before || has_given_up(outcome);
        if (session->lines_read > before + 1)
            false_starts = 0;
        if (outcome.status != SX_EXIT_INTERRUPTED)
            false_starts += is_stuck ? MOST_FALSE_STARTS : outcome.ending == SX_RUN_THREW;
    }
}

void sx_run_prompt(sx_session *session)
{
    if (session->has_terminal) {
        puts(PACKAGE_STRING ". Type help for a tour. Ctrl-D leaves.");
        fflush(stdout);
    }
    session->has_input_ended = false;
    run_while_sound(session);
    if (sx_session_reads_on(session)) {
        sx_complain("the prompt cannot run, so a bare one takes over");
        sx_run_bare_prompt(session);
    }
    if (session->has_terminal && !session->is_over)
        sx_session_end(session, EXIT_SUCCESS);
}
