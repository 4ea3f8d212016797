#include "builtin/port.h"

#include "base/utf8.h"
#include "machine/primitive.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { SMALLEST_READ = 2 << 10, BLOCK_SIZE = 32 << 10 };

/* An interrupt from another thread sends no signal, so a wait looks for one this often. */
enum { PATIENCE_IN_MILLISECONDS = 100 };

sx_port *sx_port_new(sx_vm *vm, const char *name)
{
    sx_port *port = sx_new(vm, sizeof *port);
    port->name = name;
    port->descriptor = -1;
    port->buffer.heap = &vm->heap;
    return port;
}

/* ---- Waiting ---- */

static bool may_have_input(const sx_port *port)
{
    return port && port->is_input && !port->is_drained;
}

/* A child that has filled one pipe does nothing more until that is read, so a wait on it reads them all. */
static int wait_until_ready(sx_vm *vm, sx_port *port, short event)
{
    while (!sx_is_interrupted(vm)) {
        struct pollfd watched[1 + SX_PORT_SIBLINGS] = {{.fd = port->descriptor, .events = event}};
        for (int i = 0; i < SX_PORT_SIBLINGS; i++) {
            const sx_port *sibling = port->siblings[i];
            watched[1 + i] = (struct pollfd){may_have_input(sibling) ? sibling->descriptor : -1, POLLIN, 0};
        }
        if (poll(watched, SX_COUNT(watched), PATIENCE_IN_MILLISECONDS) < 0 && errno != EINTR)
            return errno;
        if (watched[0].revents)
            return 0;
        for (int i = 0; i < SX_PORT_SIBLINGS; i++)
            if (watched[1 + i].revents)
                sx_port_draw(port->siblings[i]);
    }
    return EINTR;
}

/* ---- Writing ---- */

/* write(), with the signal that goes with EPIPE or EFBIG held back and discarded. */
static ssize_t write_quietly(int descriptor, const char *bytes, size_t length)
{
    sigset_t fatal;
    sigset_t previous;
    sigemptyset(&fatal);
    sigaddset(&fatal, SIGPIPE);
    sigaddset(&fatal, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &fatal, &previous);
    ssize_t written = write(descriptor, bytes, length);
    int error = errno;
    if (written < (ssize_t)length)
        sigtimedwait(&fatal, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    errno = error;
    return written;
}

static int write_held(sx_vm *vm, sx_port *port)
{
    if (port->writer)
        return port->writer(port->context, port->buffer.bytes + port->start, sx_port_held(port));
    for (;;) {
        ssize_t written =
            write_quietly(port->descriptor, port->buffer.bytes + port->start, sx_port_held(port));
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            return errno;
        port->start += written > 0 ? (size_t)written : 0;
        if (sx_port_held(port) == 0)
            return 0;
        int error = wait_until_ready(vm, port, POLLOUT);
        if (error)
            return error;
    }
}

int sx_port_flush(sx_vm *vm, sx_port *port)
{
    if (!port->is_output || sx_port_held(port) == 0)
        return 0;
    int error = write_held(vm, port);
    if (error != EINTR)
        port->buffer.length = port->start = 0;
    return error;
}

static bool is_due(sx_port *port, const char *bytes, size_t length, bool ends_line)
{
    if (port->buffering == SX_BUFFER_UNDECIDED)
        port->buffering = isatty(port->descriptor) ? SX_BUFFER_LINES : SX_BUFFER_BLOCKS;
    if (port->buffering == SX_BUFFER_LINES && (ends_line || memchr(bytes, '\n', length)))
        return true;
    return port->buffering == SX_BUFFER_NOTHING || port->writer || port->buffer.length >= BLOCK_SIZE;
}

int sx_port_write(sx_vm *vm, sx_port *port, sx_string *text, bool ends_line)
{
    if (port->descriptor == STDERR_FILENO)
        sx_flush_standard_output(vm);
    const char *bytes = sx_string_bytes(vm, text);
    size_t length = text->length;
    for (; length > BLOCK_SIZE; bytes += BLOCK_SIZE, length -= BLOCK_SIZE) {
        sx_buffer_add(&port->buffer, bytes, BLOCK_SIZE);
        int error = sx_port_flush(vm, port);
        if (error)
            return error;
    }
    char *end = sx_buffer_reserve(&port->buffer, length + 1);
    memcpy(end, bytes, length);
    end[length] = '\n';
    port->buffer.length += length + ends_line;
    return is_due(port, bytes, length, ends_line) ? sx_port_flush(vm, port) : 0;
}

/* ---- Reading ---- */

/* The buffer starts small and grows with use, so that a file which is barely read costs little. */
static void make_room(sx_port *port)
{
    sx_buffer *buffer = &port->buffer;
    size_t wanted = buffer->length < BLOCK_SIZE ? SMALLEST_READ + buffer->length : BLOCK_SIZE;
    size_t held = sx_port_held(port);
    if (port->start > 0 && port->start >= held) {
        memmove(buffer->bytes, buffer->bytes + port->start, held);
        buffer->length = held;
        port->start = 0;
    }
    if (held > SX_LONGEST_STRING)
        sx_heap_exhausted(buffer->heap);
    sx_buffer_reserve(buffer, wanted);
}

static int read_some(sx_port *port)
{
    make_room(port);
    sx_buffer *buffer = &port->buffer;
    ssize_t count = read(port->descriptor, buffer->bytes + buffer->length, buffer->capacity - buffer->length);
    if (count < 0)
        return errno == EINTR || errno == EAGAIN ? 0 : errno;
    buffer->length += (size_t)count;
    port->is_drained = count == 0;
    return 0;
}

void sx_port_draw(sx_port *port)
{
    if (may_have_input(port) && read_some(port) != 0)
        port->is_drained = true;
}

int sx_port_await(sx_vm *vm, sx_port *port, size_t count)
{
    port->idle_polls = 0;
    while (sx_port_held(port) < count && !port->is_drained) {
        /* Whoever is to answer may be waiting to see the question. */
        if (poll(&(struct pollfd){port->descriptor, POLLIN, 0}, 1, 0) <= 0)
            sx_flush_standard_output(vm);
        int error = wait_until_ready(vm, port, POLLIN);
        if (!error)
            error = read_some(port);
        if (error)
            return error;
    }
    return 0;
}

static sx_string *take(sx_vm *vm, sx_port *port, size_t length, size_t skipped)
{
    sx_string *text = sx_string_new(vm, port->buffer.bytes + port->start, length);
    port->start += length + skipped;
    port->idle_polls = 0;
    return text;
}

static sx_string *take_rest(sx_vm *vm, sx_port *port)
{
    port->has_hit_end = true;
    return sx_port_held(port) > 0 ? take(vm, port, sx_port_held(port), 0) : NULL;
}

static sx_string *take_line(sx_vm *vm, sx_port *port, const char *line_feed, bool drops_return)
{
    size_t length = (size_t)(line_feed - (port->buffer.bytes + port->start));
    bool has_return = drops_return && length > 0 && line_feed[-1] == '\r';
    return take(vm, port, length - has_return, (size_t)1 + has_return);
}

int sx_port_read_line(sx_vm *vm, sx_port *port, bool drops_return, sx_string **line)
{
    for (size_t searched = 0;;) {
        size_t held = sx_port_held(port);
        const char *line_feed =
            held > searched ? memchr(port->buffer.bytes + port->start + searched, '\n', held - searched)
                            : NULL;
        if (line_feed || port->is_drained) {
            *line = line_feed ? take_line(vm, port, line_feed, drops_return) : take_rest(vm, port);
            return 0;
        }
        searched = held;
        int error = sx_port_await(vm, port, held + 1);
        if (error)
            return error;
    }
}

/* Whether what is held is the start of a character whose other bytes have yet to arrive. */
static bool is_unfinished(const sx_port *port)
{
    const unsigned char *bytes = (const unsigned char *)port->buffer.bytes + port->start;
    size_t held = sx_port_held(port);
    if (port->is_binary || port->is_drained || held >= (size_t)utf8proc_utf8class[bytes[0]])
        return false;
    return held == 1 || (bytes[held - 1] & 0xC0) == 0x80;
}

int sx_port_read_character(sx_vm *vm, sx_port *port, sx_string **character)
{
    int error = sx_port_await(vm, port, 1);
    while (!error && sx_port_held(port) > 0 && is_unfinished(port))
        error = sx_port_await(vm, port, sx_port_held(port) + 1);
    if (error)
        return error;
    if (sx_port_held(port) == 0) {
        *character = take_rest(vm, port);
        return 0;
    }
    int32_t code_point;
    size_t width = sx_utf8_decode(port->buffer.bytes + port->start, sx_port_held(port), &code_point);
    *character = take(vm, port, width == 0 || port->is_binary ? 1 : width, 0);
    return 0;
}

int sx_port_read_all(sx_vm *vm, sx_port *port, sx_string **text)
{
    int error = sx_port_await(vm, port, SIZE_MAX);
    if (error)
        return error;
    *text = take_rest(vm, port);
    port->buffer = (sx_buffer){.heap = &vm->heap};
    port->start = 0;
    return 0;
}
