#include "builtin/compiled_file.h"

#include "builtin/port.h"
#include "machine/primitive.h"
#include "syntax/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static int write_file(sx_vm *vm, const char *path, int flags, sx_text contents)
{
    sx_port *port = sx_port_new(vm, path);
    sx_buffer_add(&port->buffer, contents.bytes, contents.length);
    int error = sx_port_open_file(vm, port, contents.bytes, O_WRONLY | flags);
    if (error)
        return error;
    error = sx_port_flush(vm, port);
    /* Pipes and devices answer EINVAL: they have nothing to make durable. */
    if (!error && fsync(port->descriptor) != 0 && errno != EINVAL)
        error = errno;
    int closing_error = sx_port_close(vm, port);
    return error ? error : closing_error;
}

/* A name in the folder of `path`, because a rename is atomic only within one file system. */
static const char *draft_path(sx_vm *vm, const char *path, unsigned attempt)
{
    const char *slash = strrchr(path, '/');
    sx_buffer draft = {.heap = &vm->heap};
    sx_buffer_add(&draft, path, slash ? (size_t)(slash + 1 - path) : 0);
    sx_buffer_format(&draft, ".sextant-%ld-%u", (long)getpid(), attempt);
    return sx_buffer_text(&draft);
}

static int replace_file(sx_vm *vm, const char *path, sx_text contents)
{
    for (unsigned attempt = 0;; attempt++) {
        const char *draft = draft_path(vm, path, attempt);
        int error = write_file(vm, draft, O_CREAT | O_EXCL, contents);
        if (error == EEXIST)
            continue;
        if (!error && rename(draft, path) != 0)
            error = errno;
        if (error)
            unlink(draft);
        return error;
    }
}

/* A link is followed, and a device or a pipe is written to. Neither is replaced. */
static int store(sx_vm *vm, const char *path, sx_text contents)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_file(vm, path, 0, contents);
    char resolved[PATH_MAX];
    return replace_file(vm, realpath(path, resolved) ? resolved : path, contents);
}

static bool is_same_file(const char *path, const char *other_path)
{
    struct stat file;
    struct stat other;
    return stat(path, &file) == 0 && stat(other_path, &other) == 0 && S_ISREG(file.st_mode) &&
           file.st_dev == other.st_dev && file.st_ino == other.st_ino;
}

static const char *default_output(sx_vm *vm, const char *name)
{
    sx_buffer output = {.heap = &vm->heap};
    sx_buffer_format(&output, "%sc", name);
    return sx_buffer_text(&output);
}

sx_value sx_write_compiled_file(sx_vm *vm, const sx_source_file *file, sx_object *scope, const char *output)
{
    if (!file->source)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Cannot compile a file that is compiled already");
    if (!output)
        output = default_output(vm, file->source->name);
    if (is_same_file(file->source->name, output))
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot write %s: it is the source itself", output);
    const sx_block *program = sx_program_of_file(vm, file, scope);
    if (!program)
        return SX_THROWN;

    int error = store(vm, output, sx_archive_write(&vm->heap, program));
    if (error == EINTR)
        return sx_throw_interrupt(vm);
    if (error)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot write %s: %s", output, strerror(error));
    return sx_nil(vm);
}
