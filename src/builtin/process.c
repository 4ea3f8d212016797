/* Process: a shell command with three pipes.
 *
 * Each child has a thread that waits for it, so none stays a zombie whatever the program does. The thread
 * touches no collected memory: it sends the exit code down a fourth pipe. */

#include "base/threading.h"
#include "builtin/builtin.h"
#include "builtin/environment.h"
#include "builtin/port.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { INPUT, OUTPUT, ERRORS, STATUS, PIPE_COUNT };
enum { NOT_FINISHED = -1, SIGNAL_BASE = 128, UNKNOWN_EXIT_CODE = 255 };
enum { WAITER_STACK_SIZE = 128 << 10 };

/* A program that asks this often whether a child has finished, without reading, is waiting for it. */
enum { POLLS_BEFORE_DRAWING = 64 };

typedef struct child {
    sx_string *command;
    sx_port *ports[PIPE_COUNT];
    bool has_started;
    int exit_code;
} child;

typedef struct process {
    sx_record record;
    child *child;
} process;

static const sx_record_type process_type = {"Process", sizeof(process)};

static child *expect_child(sx_vm *vm, sx_value value)
{
    const process *process = sx_as_record(value, &process_type);
    if (!process)
        sx_throw(vm, SX_PROTO_TYPE_ERROR, "Expected a Process made by spawn, not %s",
                 sx_describe_kind(value));
    return process ? process->child : NULL;
}

/* ---- Waiting ---- */

typedef struct waiter {
    pid_t pid;
    int descriptor;
} waiter;

static unsigned char wait_for(pid_t pid)
{
    int status;
    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            return UNKNOWN_EXIT_CODE; /* the host has reaped it */
    return (unsigned char)(WIFSIGNALED(status) ? SIGNAL_BASE + WTERMSIG(status) : WEXITSTATUS(status));
}

static void *report_exit_code(void *argument)
{
    waiter *waiter = argument;
    unsigned char exit_code = wait_for(waiter->pid);
    /* This fails only if the process has been abandoned. */
    SX_UNUSED ssize_t written = write(waiter->descriptor, &exit_code, 1);
    close(waiter->descriptor);
    free(waiter);
    return NULL;
}

/* The thread takes no signals, and on success owns `descriptor`. */
static int start_waiter(pid_t pid, int descriptor)
{
    waiter *argument = malloc(sizeof *argument);
    if (!argument)
        return ENOMEM;
    *argument = (waiter){pid, descriptor};
    int error = sx_thread_start(report_exit_code, argument, WAITER_STACK_SIZE);
    if (error)
        free(argument);
    return error;
}

/* A child that has filled a pipe cannot finish until the pipe is read. */
static void relieve(sx_port *port)
{
    if (port->idle_polls < POLLS_BEFORE_DRAWING)
        port->idle_polls++;
    else
        sx_port_draw(port);
}

static int poll_exit_code(sx_vm *vm, child *child)
{
    if (!child->has_started || child->exit_code != NOT_FINISHED)
        return child->exit_code;
    unsigned char exit_code;
    if (read(child->ports[STATUS]->descriptor, &exit_code, 1) == 1) {
        child->exit_code = exit_code;
        sx_port_close(vm, child->ports[STATUS]);
    } else {
        relieve(child->ports[OUTPUT]);
        relieve(child->ports[ERRORS]);
    }
    return child->exit_code;
}

/* ---- Starting ---- */

/* The child gets the usual signal handling, whatever a host has blocked or ignored for its own sake. */
static void reset_signals(posix_spawnattr_t *attributes)
{
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(attributes, &signals);
    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_setsigdefault(attributes, &signals);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
}

static int spawn_shell(sx_vm *vm, const char *command, const int ends[PIPE_COUNT], pid_t *pid)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    reset_signals(&attributes);
    int error = 0;
    for (int descriptor = INPUT; descriptor <= ERRORS && !error; descriptor++)
        error = posix_spawn_file_actions_adddup2(&actions, ends[descriptor], descriptor);
    char *arguments[] = {"sh", "-c", (char *)command, NULL};
    if (!error)
        error = posix_spawn(pid, "/bin/sh", &actions, &attributes, arguments, sx_environment(vm));
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int spawn_with_waiter(sx_vm *vm, const char *command, const int ends[PIPE_COUNT])
{
    pid_t pid;
    int error = spawn_shell(vm, command, ends, &pid);
    if (error)
        return error;
    error = start_waiter(pid, ends[STATUS]);
    if (error) {
        kill(pid, SIGKILL);
        wait_for(pid);
    }
    return error;
}

static int start(sx_vm *vm, child *child, const char *command)
{
    int ends[PIPE_COUNT];
    int opened = 0;
    int error = 0;
    while (opened < PIPE_COUNT && !error) {
        error = sx_port_open_pipe(vm, child->ports[opened], child, opened != INPUT, &ends[opened]);
        opened += !error;
    }
    if (!error)
        error = spawn_with_waiter(vm, command, ends);
    for (int i = 0; i < opened; i++) {
        if (error || i != STATUS)
            close(ends[i]);
        if (error)
            sx_port_close(vm, child->ports[i]);
    }
    return error;
}

/* ---- Methods ---- */

static sx_value process_spawn(sx_vm *vm, sx_value self, sx_value *args)
{
    static const char *const names[PIPE_COUNT] = {"the input of a process", "the output of a process",
                                                  "the error output of a process", "the status of a process"};
    child *spawned = sx_new(vm, sizeof *spawned);
    spawned->command = args[0].as.string;
    spawned->exit_code = NOT_FINISHED;
    sx_port **ports = spawned->ports;
    for (int i = 0; i < PIPE_COUNT; i++)
        ports[i] = sx_port_new(vm, names[i]);
    ports[INPUT]->siblings[0] = ports[ERRORS]->siblings[0] = ports[OUTPUT];
    ports[INPUT]->siblings[1] = ports[OUTPUT]->siblings[0] = ports[ERRORS];

    process *made = sx_record_new(vm, &process_type, sx_object_of(vm, self));
    made->child = spawned;
    return sx_value_of(&made->record.object);
}

static sx_value process_execute(sx_vm *vm, sx_value self, sx_value *args)
{
    child *child = expect_child(vm, self);
    if (!child)
        return SX_THROWN;
    if (child->has_started)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "The process has already been started");
    const char *command = sx_string_text(vm, child->command);
    if (strlen(command) != child->command->length)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot start a command that holds a NUL");
    int error = start(vm, child, command);
    if (error)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot start a process: %s", strerror(error));
    child->has_started = true;
    return self;
}

static sx_value stream_on_pipe(sx_vm *vm, sx_value self, int which)
{
    child *child = expect_child(vm, self);
    return child ? sx_stream_new(vm, child->ports[which], child) : SX_THROWN;
}

static sx_value process_stdin(sx_vm *vm, sx_value self, sx_value *args)
{
    return stream_on_pipe(vm, self, INPUT);
}

static sx_value process_stdout(sx_vm *vm, sx_value self, sx_value *args)
{
    return stream_on_pipe(vm, self, OUTPUT);
}

static sx_value process_stderr(sx_vm *vm, sx_value self, sx_value *args)
{
    return stream_on_pipe(vm, self, ERRORS);
}

static sx_value process_is_running(sx_vm *vm, sx_value self, sx_value *args)
{
    child *child = expect_child(vm, self);
    return child ? sx_bool(vm, child->has_started && poll_exit_code(vm, child) == NOT_FINISHED) : SX_THROWN;
}

static sx_value process_is_finished(sx_vm *vm, sx_value self, sx_value *args)
{
    child *child = expect_child(vm, self);
    return child ? sx_bool(vm, poll_exit_code(vm, child) != NOT_FINISHED) : SX_THROWN;
}

static sx_value process_exit_code(sx_vm *vm, sx_value self, sx_value *args)
{
    child *child = expect_child(vm, self);
    return child ? sx_int(vm, poll_exit_code(vm, child)) : SX_THROWN;
}

static const sx_primitive process_primitives[] = {
    {"spawn", process_spawn, "!any: string command",
     "A clone that will run a shell command, not yet started."},
    {"execute", process_execute, "!any:", "Starts the command, and returns the process without waiting."},
    {"stdin", process_stdin,
     "any:", "A Stream that writes to the command at once. Closing it ends the input."},
    {"stdout", process_stdout, "any:", "A Stream that reads the command's output."},
    {"stderr", process_stderr, "any:", "A Stream that reads the command's error output."},
    {"running?", process_is_running, "any:", "Whether it has started and not finished. Never waits."},
    {"finished?", process_is_finished, "any:", "Whether it has finished. Never waits."},
    {"exitCode", process_exit_code, "any:",
     "The exit status, or 128 plus the number of the signal that ended it; -1 until it has finished."},
};

void sx_install_process(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, PROCESS), process_primitives);
}
