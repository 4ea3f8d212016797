#include "cli/input.h"

#include "builtin/port.h"
#include "builtin/source_file.h"
#include "cli/console.h"
#include "cli/editor.h"
#include "cli/history.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80 };

/* As `head` does. Endless input must not keep the command running then. */
static bool has_reader_left(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP));
}

/* Shares the buffer of `$stdin`, so that a program can read the lines after its own entry. */
static sx_value read_piped_line(sx_vm *vm, sx_port *input)
{
    sx_string *line = NULL;
    int error = input->is_input && !has_reader_left() ? sx_port_read_line(vm, input, false, &line) : 0;
    if (error)
        return sx_throw_unreadable(vm, input->name, error);
    return line ? sx_immediate(vm, SX_STRING, line) : sx_nil(vm);
}

static sx_value read_line(sx_session *session, const char *prompt, const sx_script *scopes)
{
    sx_vm *vm = session->vm;
    if (!sx_session_flush(session))
        return sx_exit(vm, EXIT_FAILURE);
    sx_port *input = sx_standard_port(vm, STDIN_FILENO);
    /* On a terminal, Ctrl-D ends only the reading of the entry that met it. */
    if (session->has_terminal)
        input->is_drained = input->has_hit_end = false;
    sx_value line = session->has_terminal ? sx_edit_line(vm, prompt, scopes) : read_piped_line(vm, input);
    session->has_input_ended = sx_is(line, SX_NIL);
    session->lines_read += sx_is(line, SX_STRING);
    return line;
}

static sx_value console_read_line(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_script scopes = {sx_object_of(vm, args[1]), sx_object_of(vm, args[2])};
    return read_line(sx_primitive_data(vm), sx_string_text(vm, args[0].as.string), &scopes);
}

static sx_value console_remember(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_session *session = sx_primitive_data(vm);
    if (session->has_terminal)
        sx_history_add(sx_string_text(vm, args[0].as.string));
    return sx_nil(vm);
}

static sx_value console_complain(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_flush_standard_output(vm);
    sx_print_report(sx_string_text(vm, args[0].as.string));
    return sx_nil(vm);
}

static sx_value console_note_failure(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_session *session = sx_primitive_data(vm);
    session->status = EXIT_FAILURE;
    return sx_nil(vm);
}

static sx_value console_columns(sx_vm *vm, sx_value self, sx_value *args)
{
    struct winsize size;
    bool is_known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return sx_int(vm, is_known ? size.ws_col : USUAL_COLUMNS);
}

static sx_value console_has_colour(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_shows_colour(STDOUT_FILENO));
}

static const sx_primitive console_primitives[] = {
    {"readLine", console_read_line, "!ignored: string question, held lexical, held dynamic",
     "A line, or Nil at the end. Only a terminal shows the question, and completes in those scopes."},
    {"remember", console_remember, "!ignored: string entry", "Adds an entry to the history of a terminal."},
    {"complain", console_complain, "!ignored: string report", "Writes a report to standard error."},
    {"noteFailure", console_note_failure, "!ignored:", "Records that an entry has failed."},
    {"columns", console_columns, "ignored:", "The width of the terminal."},
    {"colour?", console_has_colour, "ignored:", "Whether standard output takes colour."},
};

static sx_value install(sx_vm *vm, void *context)
{
    sx_session *session = context;
    sx_object *console = sx_object_new(vm, SX_PROTO(vm, OBJECT));
    for (const sx_primitive *row = console_primitives;
         row < console_primitives + SX_COUNT(console_primitives); row++)
        sx_define(vm, console, sx_intern(vm, row->name), sx_primitive_new(vm, row, session));
    sx_define(vm, console, sx_intern(vm, "terminal?"), sx_bool(vm, session->has_terminal));
    sx_define(vm, SX_PROTO(vm, SYS), sx_intern(vm, "console"), sx_value_of(console));
    sx_define(vm, SX_PROTO(vm, SYS), sx_intern(vm, "debugging?"), sx_bool(vm, session->is_debugging));
    return sx_nil(vm);
}

bool sx_input_install(sx_session *session)
{
    session->has_terminal = isatty(STDIN_FILENO);
    return sx_session_settle(session, sx_script_perform(session->vm, install, session));
}

typedef struct question {
    sx_session *session;
    const char *prompt;
} question;

static sx_value ask(sx_vm *vm, void *context)
{
    const question *asked = context;
    return read_line(asked->session, asked->prompt, &asked->session->script);
}

sx_outcome sx_input_read_line(sx_session *session, const char *prompt)
{
    return sx_script_perform(session->vm, ask, &(question){session, prompt});
}
