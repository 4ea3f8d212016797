/* The sextant command. */
#include "api/module_folder.h"
#include "cli/check.h"
#include "cli/console.h"
#include "cli/heap_limit.h"
#include "cli/input.h"
#include "cli/options.h"
#include "cli/prompt.h"
#include "cli/signals.h"
#include "cli/testing.h"

#include <errno.h>
#include <gc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The path that an operand names, or NULL if the text comes from elsewhere. */
static const char *path_of(const char *file)
{
    return file && strcmp(file, "-") != 0 ? file : NULL;
}

static const char *own_file(const char *program)
{
    static const char link[] = "/proc/self/exe";
    return access(link, F_OK) == 0 ? link : program;
}

static bool launch(sx_session *session, const sx_command *command, const char *program)
{
    char room[PATH_MAX];
    sx_launch details = {
        .name = command->code.count > 0 ? "-e" : command->file,
        .is_file = path_of(command->file) != NULL,
        .arguments = command->arguments.items,
        .argument_count = command->arguments.count,
        .include_folders = command->include_folders.items,
        .include_count = command->include_folders.count,
        .module_folder = sx_find_module_folder(own_file(program), room),
    };
    return sx_session_settle(session, sx_script_new(session->vm, &details, &session->script)) &&
           sx_input_install(session);
}

static void settle_file(sx_session *session, sx_outcome outcome, const char *path, int read_error)
{
    if (read_error == 0 || outcome.status == SX_EXIT_INTERRUPTED)
        sx_session_settle(session, outcome);
    else
        sx_session_end(session, sx_complain_unreadable(path, read_error));
}

static void run_file(sx_session *session, const char *path)
{
    int read_error;
    sx_outcome outcome = sx_script_run_file(session->vm, &session->script, path, &read_error);
    settle_file(session, outcome, path, read_error);
}

static void compile_file(sx_session *session, const char *path, const char *output)
{
    int read_error;
    sx_outcome outcome = sx_script_compile_file(session->vm, path, output, &read_error);
    settle_file(session, outcome, path, read_error);
}

/* Checks every file, and keeps the worst status. */
static void check_files(sx_session *session, sx_words paths)
{
    for (size_t i = 0; i < paths.count; i++) {
        int status = sx_check_file(session->vm, path_of(paths.items[i]));
        if (status > session->status)
            session->status = status;
    }
}

static void run_code(sx_session *session, sx_words code)
{
    for (size_t i = 0; i < code.count; i++) {
        const char *text = code.items[i];
        sx_outcome outcome = sx_script_run_text(session->vm, &session->script, "-e", text, strlen(text));
        if (!sx_session_settle(session, outcome))
            return;
    }
}

static void run_session(sx_session *session, const sx_command *command)
{
    sx_signals_start();
    sx_interrupts_go_to(session->vm);
    if (command->file)
        run_file(session, path_of(command->file));
    else
        run_code(session, command->code);

    bool has_program = command->file || command->code.count > 0;
    if (!session->is_over && (!has_program || command->wants_prompt))
        sx_run_prompt(session);
    sx_interrupts_go_to(NULL);
}

static int run(const sx_command *command, const char *program)
{
    sx_limit_heap(command->max_heap);
    sx_session session = {.vm = sx_vm_new(&command->runtime), .is_debugging = command->is_debugging};
    if (!session.vm) {
        sx_complain("not enough memory to start");
        return EXIT_FAILURE;
    }
    if (command->action == SX_ACTION_CHECK)
        check_files(&session, command->paths);
    else if (command->action == SX_ACTION_COMPILE)
        compile_file(&session, path_of(command->paths.items[0]), command->output);
    else if (launch(&session, command, program))
        run_session(&session, command);
    sx_vm_free(session.vm);
    return session.status;
}

static int act(sx_command *command, const char *program)
{
    switch (command->action) {
    case SX_ACTION_RUN:
    case SX_ACTION_CHECK:
    case SX_ACTION_COMPILE:
        return run(command, program);
    case SX_ACTION_TEST:
        return sx_command_prepare_tests(command) ? run(command, program) : EXIT_FAILURE;
    case SX_ACTION_HELP:
        sx_print_usage();
        break;
    case SX_ACTION_VERSION:
        puts(PACKAGE_STRING);
        break;
    }
    if (fflush(stdout) == 0)
        return EXIT_SUCCESS;
    sx_complain("cannot write to standard output: %s", strerror(errno));
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    /* The command has no static pointers to collected memory, and stray ones in the libraries would keep
     * garbage alive. */
    GC_set_no_dls(1);
    sx_memory_start();
    sx_command command;
    int status = sx_command_parse(&command, argc, argv) ? act(&command, argv[0]) : SX_EXIT_USAGE;
    sx_command_free(&command);
    return status;
}
