/* Ports: the buffered file descriptors behind Streams. A port belongs to one runtime, and so needs no lock.
 *
 * A function here that returns an int gives 0 or an errno, which is EINTR only if the runtime has been
 * interrupted. None raises a signal. */
#ifndef SX_BUILTIN_PORT_H
#define SX_BUILTIN_PORT_H

#include "builtin/stream.h"
#include "object/text.h"

typedef enum {
    SX_BUFFER_BLOCKS,
    SX_BUFFER_LINES,
    SX_BUFFER_NOTHING,
    SX_BUFFER_UNDECIDED, /* lines on a terminal, else blocks */
} sx_buffering;

enum { SX_PORT_SIBLINGS = 2 };

typedef struct sx_port {
    const char *name;
    int descriptor; /* -1 if there is none */
    sx_buffering buffering;
    bool is_input;
    bool is_output;
    bool is_binary;
    bool is_drained;     /* the descriptor has no more input */
    bool has_hit_end;    /* a read by the program has found that out */
    unsigned idle_polls; /* of its process, since the program last read */
    sx_buffer buffer;    /* input that has arrived, or output that has not left */
    size_t start;        /* the bytes before this are done with */
    sx_writer *writer;   /* takes the output in place of the descriptor */
    void *context;
    /* The outputs of the same process, which are drawn from while this port waits. */
    struct sx_port *siblings[SX_PORT_SIBLINGS];
    uintptr_t owner; /* a weak reference, which the collector zeroes */
    struct sx_port *next;
    struct sx_port **link; /* what points to it in the runtime's list, or NULL */
} sx_port;

/* A port that is not yet open in either direction. */
sx_port *sx_port_new(sx_vm *vm, const char *name);

/* ---- Opening and closing (port_table.c) ---- */

/* The port on descriptor 0, 1 or 2. Closing it leaves the descriptor open. */
sx_port *sx_standard_port(sx_vm *vm, int descriptor);

/* For when something else is about to be seen. A failure is left for sx_streams_flush() to report. */
void sx_flush_standard_output(sx_vm *vm);

/* Each gives ports their descriptors. One that is left open is flushed and closed some time after `owner`, a
 * collected block, becomes unreachable. The port gets one end of a pipe, and the caller the other. */
int sx_port_open_file(sx_vm *vm, sx_port *port, const void *owner, int flags);
int sx_port_open_pipe(sx_vm *vm, sx_port *port, const void *owner, bool is_input, int *other_end);

/* Flushes, and closes even if that fails. May be repeated. */
int sx_port_close(sx_vm *vm, sx_port *port);

/* ---- Writing ---- */

/* After an error other than EINTR, what was waiting to be written is dropped. */
int sx_port_write(sx_vm *vm, sx_port *port, sx_string *text, bool ends_line);
int sx_port_flush(sx_vm *vm, sx_port *port);

/* ---- Reading. Each stores NULL at the end of the input. ---- */

/* Drops the LF, and with `drops_return` a CR before it. */
int sx_port_read_line(sx_vm *vm, sx_port *port, bool drops_return, sx_string **line);
int sx_port_read_character(sx_vm *vm, sx_port *port, sx_string **character);
int sx_port_read_all(sx_vm *vm, sx_port *port, sx_string **text);

/* Waits until the port holds `count` bytes or is drained. */
int sx_port_await(sx_vm *vm, sx_port *port, size_t count);

/* Takes in what a pipe has ready, without waiting. */
void sx_port_draw(sx_port *port);

static inline size_t sx_port_held(const sx_port *port)
{
    return port->buffer.length - port->start;
}

/* ---- Streams (stream.c) ---- */

/* A new Stream on `port`, which keeps `owner` reachable. If that is NULL, the Stream is the owner. */
sx_value sx_stream_new(sx_vm *vm, sx_port *port, const void *owner);

#endif
