/* The ports that a runtime has open. The collector only marks the abandoned ones, and the runtime closes them
 * itself when it next opens one, so no finalizer runs on another thread. */

/* C libraries older than POSIX.1-2024 hide pipe2() without this. */
#define _GNU_SOURCE 1 /* NOLINT */

#include "builtin/library.h"
#include "builtin/port.h"
#include "machine/primitive.h"

#include <errno.h>
#include <fcntl.h>
#include <gc.h>
#include <sys/resource.h>
#include <unistd.h>

enum { STANDARD_PORTS = 3 };

/* Abandoned ports may take up one part in this many of the descriptors that the process is allowed. */
enum { SHARE_OF_DESCRIPTORS = 4 };

typedef struct sx_port_table {
    sx_port *standard[STANDARD_PORTS];
    sx_port *open; /* oldest first, the order in which what they hold is to reach a file that they share */
    sx_port **end;
    size_t count;
    size_t survivors; /* of the last collection that was forced */
    GC_word swept_at; /* the number of the collection */
    int lost_error;   /* the first that the program could not be told of */
    const char *lost_name;
} sx_port_table;

static sx_port_table *table_of(sx_vm *vm)
{
    if (vm->library->ports)
        return vm->library->ports;
    static const char *const names[] = {"standard input", "standard output", "standard error"};
    sx_port_table *table = sx_new(vm, sizeof *table);
    for (int descriptor = 0; descriptor < STANDARD_PORTS; descriptor++) {
        sx_port *port = table->standard[descriptor] = sx_port_new(vm, names[descriptor]);
        port->descriptor = descriptor;
        port->is_input = descriptor == STDIN_FILENO;
        port->is_output = !port->is_input;
        port->buffering = descriptor == STDERR_FILENO ? SX_BUFFER_NOTHING : SX_BUFFER_UNDECIDED;
    }
    table->end = &table->open;
    vm->library->ports = table;
    return table;
}

sx_port *sx_standard_port(sx_vm *vm, int descriptor)
{
    return table_of(vm)->standard[descriptor];
}

/* ---- Flushing and closing ---- */

/* A reader that has gone away has lost nothing that it wanted. */
static void note_lost(sx_port_table *table, const sx_port *port, int error)
{
    if (error == 0 || error == EPIPE || error == EINTR || table->lost_error != 0)
        return;
    table->lost_error = error;
    table->lost_name = port->name;
}

void sx_flush_standard_output(sx_vm *vm)
{
    sx_port *output = sx_standard_port(vm, STDOUT_FILENO);
    note_lost(table_of(vm), output, sx_port_flush(vm, output));
}

static int release(sx_port_table *table, sx_port *port)
{
    *port->link = port->next;
    if (port->next)
        port->next->link = port->link;
    else
        table->end = port->link;
    port->next = NULL;
    port->link = NULL;
    table->count--;
    return close(port->descriptor) == 0 || errno == EINTR ? 0 : errno;
}

int sx_port_close(sx_vm *vm, sx_port *port)
{
    int flush_error = sx_port_flush(vm, port);
    int close_error = port->link ? release(table_of(vm), port) : 0;
    port->descriptor = -1;
    port->is_input = port->is_output = false;
    port->buffer = (sx_buffer){.heap = &vm->heap};
    port->start = 0;
    return flush_error ? flush_error : close_error;
}

int sx_streams_flush(sx_vm *vm, const char **name)
{
    sx_port_table *table = table_of(vm);
    for (sx_port *port = table->open; port; port = port->next)
        if (port->buffering != SX_BUFFER_NOTHING)
            note_lost(table, port, sx_port_flush(vm, port));
    sx_flush_standard_output(vm);
    int error = table->lost_error;
    table->lost_error = 0;
    if (name)
        *name = table->lost_name;
    return error;
}

void sx_streams_close(sx_vm *vm)
{
    sx_port_table *table = vm->library ? vm->library->ports : NULL;
    if (!table)
        return;
    sx_streams_flush(vm, NULL);
    while (table->open) {
        /* What an interrupted write to a child left behind is not worth waiting for. */
        table->open->is_output = false;
        sx_port_close(vm, table->open);
    }
}

void sx_stream_redirect(sx_vm *vm, int descriptor, sx_writer *writer, void *context)
{
    sx_flush_standard_output(vm);
    sx_port *port = sx_standard_port(vm, descriptor);
    port->writer = writer;
    port->context = context;
}

/* ---- Reclaiming descriptors ---- */

static void close_abandoned(sx_vm *vm, sx_port_table *table)
{
    table->swept_at = GC_get_gc_no();
    for (sx_port *port = table->open, *next; port; port = next) {
        next = port->next;
        if (!port->owner)
            note_lost(table, port, sx_port_close(vm, port));
    }
}

static void collect_abandoned(sx_vm *vm, sx_port_table *table)
{
    GC_gcollect();
    close_abandoned(vm, table);
    table->survivors = table->count;
}

/* Acts well short of the limit, which is shared with the module loader, the host and other runtimes. */
static void reclaim_if_due(sx_vm *vm, sx_port_table *table)
{
    if (table->swept_at != GC_get_gc_no())
        close_abandoned(vm, table);
    if (table->survivors > table->count)
        table->survivors = table->count;
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
        table->count - table->survivors > limit.rlim_cur / SHARE_OF_DESCRIPTORS)
        collect_abandoned(vm, table);
}

/* Whether a call that failed with `error` is worth making again. */
static bool recover(sx_vm *vm, sx_port_table *table, int error)
{
    if (error != EMFILE && error != ENFILE)
        return error == EINTR && !sx_is_interrupted(vm);
    size_t count = table->count;
    collect_abandoned(vm, table);
    return table->count < count;
}

/* ---- Opening ---- */

static sx_port_table *prepare_to_open(sx_vm *vm, sx_port *port, const void *owner)
{
    sx_port_table *table = table_of(vm);
    reclaim_if_due(vm, table);
    port->owner = GC_HIDE_POINTER(owner);
    if (GC_general_register_disappearing_link((void **)&port->owner, owner) == GC_NO_MEMORY)
        sx_heap_exhausted(&vm->heap);
    return table;
}

static void adopt(sx_port_table *table, sx_port *port, int descriptor, bool is_input)
{
    port->descriptor = descriptor;
    port->is_input = is_input;
    port->is_output = !is_input;
    port->link = table->end;
    *table->end = port;
    table->end = &port->next;
    table->count++;
}

/* In a process started with a standard descriptor closed, a file must not come to stand in for it. */
static int above_standard(int descriptor)
{
    if (descriptor < 0 || descriptor >= STANDARD_PORTS)
        return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STANDARD_PORTS);
    close(descriptor);
    return moved;
}

int sx_port_open_file(sx_vm *vm, sx_port *port, const void *owner, int flags)
{
    sx_port_table *table = prepare_to_open(vm, port, owner);
    int descriptor;
    while ((descriptor = above_standard(open(port->name, flags | O_CLOEXEC | O_NOCTTY, 0666))) < 0) {
        int error = errno;
        if (!recover(vm, table, error))
            return error;
    }
    adopt(table, port, descriptor, (flags & O_ACCMODE) == O_RDONLY);
    port->buffering = SX_BUFFER_UNDECIDED;
    return 0;
}

static int make_pipe(int ends[2])
{
    if (pipe2(ends, O_CLOEXEC) != 0)
        return errno;
    ends[0] = above_standard(ends[0]);
    ends[1] = above_standard(ends[1]);
    if (ends[0] >= 0 && ends[1] >= 0)
        return 0;
    for (int i = 0; i < 2; i++)
        if (ends[i] >= 0)
            close(ends[i]);
    return EMFILE;
}

int sx_port_open_pipe(sx_vm *vm, sx_port *port, const void *owner, bool is_input, int *other_end)
{
    sx_port_table *table = prepare_to_open(vm, port, owner);
    int ends[2];
    for (int error; (error = make_pipe(ends)) != 0;)
        if (!recover(vm, table, error))
            return error;
    *other_end = ends[is_input];
    adopt(table, port, ends[!is_input], is_input);
    port->buffering = SX_BUFFER_NOTHING;
    fcntl(port->descriptor, F_SETFL, O_NONBLOCK);
    return 0;
}
