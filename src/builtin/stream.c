/* Stream, the lines of one, and the printing methods of `global`. */
#include "builtin/builtin.h"
#include "builtin/port.h"
#include "builtin/text.h"
#include "machine/machine.h"
#include "machine/throw.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct stream {
    sx_record record;
    sx_port *port;
    const void *owner;
} stream;

static const sx_record_type stream_type = {"Stream", sizeof(stream)};

static sx_value stream_under(sx_vm *vm, sx_object *parent, sx_port *port, const void *owner)
{
    stream *made = sx_record_new(vm, &stream_type, parent);
    made->port = port;
    made->owner = owner ? owner : made;
    return sx_value_of(&made->record.object);
}

sx_value sx_stream_new(sx_vm *vm, sx_port *port, const void *owner)
{
    return stream_under(vm, SX_PROTO(vm, STREAM), port, owner);
}

/* NULL for `Stream` itself and its clones, which behave as if closed. */
static sx_port *port_of(sx_value value)
{
    const stream *stream = sx_as_record(value, &stream_type);
    return stream ? stream->port : NULL;
}

static sx_port *expect_input(sx_vm *vm, sx_value value)
{
    sx_port *port = port_of(value);
    if (port && port->is_input)
        return port;
    sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot read %s: it is not open for reading",
             port ? port->name : "the stream");
    return NULL;
}

static sx_port *expect_output(sx_vm *vm, sx_value value)
{
    sx_port *port = port_of(value);
    if (port && port->is_output)
        return port;
    sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot write %s: it is not open for writing",
             port ? port->name : "the stream");
    return NULL;
}

static sx_value throw_failure(sx_vm *vm, const char *verb, const sx_port *port, int error)
{
    if (error == EINTR)
        return sx_throw_interrupt(vm);
    return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot %s %s: %s", verb, port->name, strerror(error));
}

/* ---- State ---- */

static sx_value stream_is_input(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_port *port = port_of(self);
    return sx_bool(vm, port && port->is_input);
}

static sx_value stream_is_output(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_port *port = port_of(self);
    return sx_bool(vm, port && port->is_output);
}

static sx_value stream_has_hit_end(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_port *port = port_of(self);
    return sx_bool(vm, !port || (port->is_input ? port->has_hit_end : !port->is_output));
}

/* ---- Writing ---- */

/* When the reader of standard output has gone, as `head` does, the program has nothing left to do. */
static sx_value after_writing(sx_vm *vm, const sx_port *port, int error, sx_value result)
{
    if (error == EPIPE && port == sx_standard_port(vm, STDOUT_FILENO))
        return sx_exit(vm, 0);
    return error ? throw_failure(vm, "write", port, error) : result;
}

static sx_value write_text(sx_vm *vm, sx_value self, sx_value text, bool ends_line)
{
    if (sx_is_error_value(text))
        return sx_halt(vm, text);
    if (!sx_is(sx_unboxed(text), SX_STRING))
        return sx_throw(vm, SX_PROTO_SYSTEM_ARG_ERROR, "%s needs a String, not %s; %s takes any value",
                        ends_line ? "putln" : "puts", sx_describe_kind(text),
                        ends_line ? "println" : "print");
    sx_port *port = expect_output(vm, self);
    if (!port)
        return SX_THROWN;
    return after_writing(vm, port, sx_port_write(vm, port, sx_unboxed(text).as.string, ends_line),
                         sx_nil(vm));
}

static sx_value stream_puts(sx_vm *vm, sx_value self, sx_value *args)
{
    return write_text(vm, self, args[0], false);
}

static sx_value stream_putln(sx_vm *vm, sx_value self, sx_value *args)
{
    return write_text(vm, self, args[0], true);
}

static sx_value send_puts(sx_vm *vm, sx_value self, sx_value *args, sx_value text)
{
    return sx_send(vm, self, SX_NAME(vm, puts), 1, &text, NULL);
}

static sx_value send_putln(sx_vm *vm, sx_value self, sx_value *args, sx_value text)
{
    return sx_send(vm, self, SX_NAME(vm, putln), 1, &text, NULL);
}

static sx_value stream_print(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, args[0], SX_NAME(vm, to_string), 0, NULL, send_puts);
}

static sx_value stream_println(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, args[0], SX_NAME(vm, to_string), 0, NULL, send_putln);
}

static sx_value stream_printf(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, args[0], SX_NAME(vm, call), sx_argument_count(vm) - 1, args + 1, send_putln);
}

static sx_value stream_flush(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_port *port = expect_output(vm, self);
    return port ? after_writing(vm, port, sx_port_flush(vm, port), sx_nil(vm)) : SX_THROWN;
}

/* ---- Reading ---- */

typedef int reader(sx_vm *vm, sx_port *port, sx_string **text);

/* The string that `read` gets, or `at_end`. */
static sx_value read_with(sx_vm *vm, sx_value self, reader *read, sx_value at_end)
{
    sx_port *port = expect_input(vm, self);
    if (!port)
        return SX_THROWN;
    sx_string *text;
    int error = read(vm, port, &text);
    if (error)
        return throw_failure(vm, "read", port, error);
    return text ? sx_immediate(vm, SX_STRING, text) : at_end;
}

static sx_value read_or_empty(sx_vm *vm, sx_value self, reader *read)
{
    sx_value text = read_with(vm, self, read, sx_nil(vm));
    return sx_is(text, SX_NIL) ? sx_text_value(vm, "") : text;
}

static int read_to_line_feed(sx_vm *vm, sx_port *port, sx_string **line)
{
    return sx_port_read_line(vm, port, false, line);
}

static int read_to_line_end(sx_vm *vm, sx_port *port, sx_string **line)
{
    return sx_port_read_line(vm, port, true, line);
}

static sx_value stream_readln(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_or_empty(vm, self, read_to_line_feed);
}

static sx_value stream_read(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_or_empty(vm, self, sx_port_read_character);
}

static sx_value stream_read_all(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_or_empty(vm, self, sx_port_read_all);
}

/* ---- Lines: a stream under another prototype ---- */

static sx_value stream_lines(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_port *port = expect_input(vm, self);
    if (!port)
        return SX_THROWN;
    return stream_under(vm, SX_PROTO(vm, LINES), port, ((stream *)self.as.object)->owner);
}

static sx_value visit_next_line(sx_vm *vm, sx_value self, sx_value *args, sx_value ignored)
{
    sx_value line = read_with(vm, self, read_to_line_end, self);
    return sx_is(line, SX_STRING) ? sx_callback(vm, args[0], 1, &line, visit_next_line) : line;
}

static sx_value lines_visit(sx_vm *vm, sx_value self, sx_value *args)
{
    return visit_next_line(vm, self, args, self);
}

static sx_value lines_is_empty(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_port *port = expect_input(vm, self);
    if (!port)
        return SX_THROWN;
    int error = sx_port_await(vm, port, 1);
    if (error)
        return throw_failure(vm, "read", port, error);
    port->has_hit_end = sx_port_held(port) == 0;
    return sx_bool(vm, port->has_hit_end);
}

static sx_value sys_read_line(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_with(vm, args[0], read_to_line_end, sx_nil(vm));
}

/* ---- Opening and closing ---- */

/* NULL if it holds a NUL, at which the system would take it to end. */
static const char *path_of(sx_vm *vm, sx_string *path)
{
    const char *text = sx_copy_text(&vm->heap, sx_string_bytes(vm, path), path->length);
    return strlen(text) == path->length ? text : NULL;
}

/* For open(), or -1. */
static int flags_of(sx_vm *vm, sx_string *mode)
{
    const char *text = sx_string_bytes(vm, mode);
    if (mode->length != 1 && (mode->length != 2 || text[1] != 'b'))
        return -1;
    switch (text[0]) {
    case 'r':
        return O_RDONLY;
    case 'w':
        return O_WRONLY | O_CREAT | O_TRUNC;
    case 'a':
        return O_WRONLY | O_CREAT | O_APPEND;
    default:
        return -1;
    }
}

static bool is_directory(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode);
}

static sx_value stream_open(sx_vm *vm, sx_value self, sx_value *args)
{
    int flags = flags_of(vm, args[1].as.string);
    if (flags < 0)
        return sx_throw(vm, SX_PROTO_SYSTEM_ARG_ERROR,
                        "Unknown mode \"%.20s\": expected r, w, a, rb, wb or ab",
                        sx_string_text(vm, args[1].as.string));
    const char *path = path_of(vm, args[0].as.string);
    if (!path)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot open a path that holds a NUL");

    sx_port *port = sx_port_new(vm, path);
    port->is_binary = args[1].as.string->length == 2;
    sx_value opened = sx_stream_new(vm, port, NULL);
    int error = sx_port_open_file(vm, port, opened.as.object, flags);
    if (!error && is_directory(port->descriptor)) {
        sx_port_close(vm, port);
        error = EISDIR;
    }
    return error ? throw_failure(vm, "open", port, error) : opened;
}

static sx_value stream_close(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_port *port = port_of(self);
    return port ? after_writing(vm, port, sx_port_close(vm, port), self) : self;
}

static sx_value stream_exists(sx_vm *vm, sx_value self, sx_value *args)
{
    const char *path = path_of(vm, args[0].as.string);
    return sx_bool(vm, path && access(path, R_OK) == 0);
}

static int discard(void *context, const char *bytes, size_t length)
{
    return 0;
}

static sx_value sys_null_stream(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_port *port = sx_port_new(vm, "the null stream");
    port->is_input = port->is_output = port->is_drained = port->has_hit_end = true;
    port->writer = discard;
    return sx_stream_new(vm, port, NULL);
}

/* ---- The printing methods of global, whose data is their own name ---- */

static sx_value forward_to(sx_vm *vm, sx_value self, sx_value *args, sx_value output)
{
    return sx_send(vm, output, sx_primitive_data(vm), SX_FORWARD, NULL, NULL);
}

static sx_value forward_to_standard_output(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_symbol *name = SX_NAME(vm, dynamic_stdout);
    sx_value output = sx_dynamic_value(vm, name);
    if (sx_is_inert(output))
        return forward_to(vm, self, args, output);
    return sx_send(vm, sx_value_of(sx_caller_dynamic(vm)), name, 0, NULL, forward_to);
}

static const sx_primitive stream_primitives[] = {
    {"in?", stream_is_input, "any:", "Whether it is open for reading."},
    {"out?", stream_is_output, "any:", "Whether it is open for writing."},
    {"eof?", stream_has_hit_end, "any:", "Whether a read has already hit the end, or it is closed."},
    {"puts", stream_puts, "!any: any text", "Writes a String."},
    {"putln", stream_putln, "!any: any text", "Writes a String and ends the line."},
    {"print", stream_print, "!any: held value", "Sends the value's `toString` to `puts`."},
    {"println", stream_println, "!any: held value", "Sends the value's `toString` to `putln`."},
    {"printf", stream_printf, "!any: held format, ...",
     "Calls `format` with the other arguments, and sends the result to `putln`."},
    {"flush", stream_flush, "!any:", "Writes out what is buffered."},
    {"readln", stream_readln, "!any:", "The text up to the next LF, which is dropped. Empty at the end."},
    {"read", stream_read, "!any:", "The next character, or in mode `rb` the next byte. Empty at the end."},
    {"readAll", stream_read_all, "!any:", "All the text that is left."},
    {"lines", stream_lines, "!any:",
     "A collection of the lines that are left, each without its LF or CRLF. They are read as needed, once."},
    {"close", stream_close, "!any:", "Flushes and closes the stream, and returns it. May be repeated."},
    {"open", stream_open, "!ignored: string path, string mode",
     "A new stream on a file. Mode `r` reads, `w` creates or truncates, and `a` appends; add `b` for bytes."},
    {"exists?", stream_exists, "!ignored: string path", "Whether a readable file or directory is there."},
};

static const sx_primitive lines_primitives[] = {
    {"visit", lines_visit, "!any: held action", "Reads the lines that are left, and calls `action` on each."},
    {"empty?", lines_is_empty, "!any:", "Whether no line is left. Takes none from the stream."},
};

static const sx_primitive sys_primitives[] = {
    {"readLine", sys_read_line, "!ignored: any lines", "Takes the next of a stream's lines, or gives Nil."},
    {"nullStream", sys_null_stream, "ignored:", "A new stream that has no input and discards its output."},
};

static const sx_primitive global_primitives[] = {
    {"puts", forward_to_standard_output, "ignored: ...", "Writes a String to `$stdout`."},
    {"putln", forward_to_standard_output, "ignored: ...", "Writes a String to `$stdout`, and ends the line."},
    {"print", forward_to_standard_output, "ignored: ...", "Writes a value's `toString` to `$stdout`."},
    {"println", forward_to_standard_output, "ignored: ...",
     "Writes a value's `toString` to `$stdout`, and ends the line."},
};

void sx_install_stream(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STREAM), stream_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, LINES), lines_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);

    sx_object *global = SX_PROTO(vm, GLOBAL);
    for (size_t i = 0; i < SX_COUNT(global_primitives); i++) {
        sx_symbol *name = sx_intern(vm, global_primitives[i].name);
        sx_define(vm, global, name, sx_primitive_new(vm, &global_primitives[i], name));
    }
    static const char *const standard_names[] = {"$stdin", "$stdout", "$stderr"};
    for (int descriptor = 0; descriptor < (int)SX_COUNT(standard_names); descriptor++)
        sx_define(vm, global, sx_intern(vm, standard_names[descriptor]),
                  sx_stream_new(vm, sx_standard_port(vm, descriptor), NULL));
}
