#include "builtin/source_file.h"

#include "builtin/library.h"
#include "builtin/meta.h"
#include "machine/primitive.h"
#include "object/text.h"
#include "syntax/archive.h"
#include "syntax/excerpt.h"
#include "syntax/source.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { READ_SIZE = 8192 };

/* ---- Reading ---- */

static int read_to_end(sx_vm *vm, int descriptor, sx_buffer *contents)
{
    while (!sx_is_interrupted(vm)) {
        if (contents->length > SX_LONGEST_STRING)
            return EFBIG;
        ssize_t count = read(descriptor, sx_buffer_reserve(contents, READ_SIZE), READ_SIZE);
        if (count == 0)
            return 0;
        if (count > 0)
            contents->length += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return EINTR;
}

typedef struct reading {
    sx_vm *vm;
    int descriptor;
    sx_buffer *contents;
    int error;
} reading;

static void perform_read(void *context)
{
    reading *asked = context;
    asked->error = read_to_end(asked->vm, asked->descriptor, asked->contents);
}

/* Closes the descriptor even if memory runs out. */
static int read_and_close(sx_vm *vm, int descriptor, sx_buffer *contents)
{
    reading asked = {vm, descriptor, contents, 0};
    bool had_memory = sx_heap_attempt(&vm->heap, perform_read, &asked);
    close(descriptor);
    if (!had_memory)
        sx_heap_exhausted(&vm->heap);
    return asked.error;
}

int sx_read_whole(sx_vm *vm, const char *path, sx_buffer *contents)
{
    if (!path)
        return read_to_end(vm, STDIN_FILENO, contents);
    for (;;) {
        int descriptor = open(path, O_RDONLY | O_CLOEXEC);
        if (descriptor >= 0)
            return read_and_close(vm, descriptor, contents);
        if (errno != EINTR || sx_is_interrupted(vm))
            return errno;
    }
}

sx_value sx_throw_unreadable(sx_vm *vm, const char *path, int error)
{
    if (error == EINTR)
        return sx_throw_interrupt(vm);
    return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot read %s: %s", path, strerror(error));
}

/* ---- Parsing ---- */

static sx_value source_line(sx_vm *vm, sx_text text, uint32_t number)
{
    sx_text line = sx_text_line(text, number);
    return line.bytes ? sx_string_value(vm, line.bytes, line.length) : sx_nil(vm);
}

static void throw_parse_error(sx_vm *vm, const char *name, sx_text text, const sx_syntax_error *error)
{
    sx_position at = error->position;
    sx_throw(vm, SX_PROTO_PARSE_ERROR, "%s:%u:%u: %s", name, (unsigned)at.line, (unsigned)at.column,
             error->message);
    sx_object *exception = vm->registers.value.as.object;
    sx_define(vm, exception, SX_NAME(vm, file), sx_text_value(vm, name));
    sx_define(vm, exception, SX_NAME(vm, line), sx_int(vm, at.line));
    sx_define(vm, exception, sx_intern(vm, "column"), sx_int(vm, at.column));
    sx_define(vm, exception, sx_intern(vm, "hint"),
              error->hint ? sx_text_value(vm, error->hint) : sx_nil(vm));
    sx_define(vm, exception, sx_intern(vm, "sourceLine"), source_line(vm, text, at.line));
}

static bool is_standard_module(const sx_vm *vm, const char *path)
{
    const char *folder = vm->library->module_folder;
    return folder && strncmp(path, folder, strlen(folder)) == 0 && !strchr(path + strlen(folder), '/');
}

static bool has_compiled_name(const char *name)
{
    const char *suffix = strrchr(name, '.');
    return suffix && (strcmp(suffix, ".latc") == 0 || strcmp(suffix, ".latsc") == 0);
}

static const sx_source_file *compiled_file_new(sx_vm *vm, const char *name, sx_text contents)
{
    sx_archive archive;
    sx_archive_status status = sx_archive_read(&vm->heap, contents, &archive);
    if (status != SX_ARCHIVE_OK) {
        sx_throw(vm, SX_PROTO_PARSE_ERROR, "%s %s", name, sx_archive_problem(status));
        return NULL;
    }
    sx_source_file *file = sx_new(vm, sizeof *file);
    *file = (sx_source_file){.program = archive.program, .header = archive.header};
    return file;
}

const sx_source_file *sx_source_file_new(sx_vm *vm, const char *name, const char *bytes, size_t length)
{
    if (sx_is_archive((sx_text){bytes, length}) || has_compiled_name(name))
        return compiled_file_new(vm, name, (sx_text){bytes, length});

    sx_syntax_error error = {0};
    sx_source *source = sx_source_decode(&vm->heap, name, bytes, length, &error);
    if (!source) {
        throw_parse_error(vm, name, (sx_text){NULL, 0}, &error);
        return NULL;
    }
    source->is_library = is_standard_module(vm, name);
    sx_source_file *file = sx_new(vm, sizeof *file);
    *file = (sx_source_file){.source = source, .header = sx_source_header(&vm->heap, source)};
    return file;
}

const sx_block *sx_program_of_source(sx_vm *vm, const sx_source *source, sx_object *scope)
{
    sx_syntax_error error = {0};
    const sx_block *program = sx_parse(&vm->heap, source, sx_operators_of(vm, scope), &error);
    if (!program)
        throw_parse_error(vm, source->name, source->text, &error);
    return program;
}

const sx_block *sx_program_of_file(sx_vm *vm, const sx_source_file *file, sx_object *scope)
{
    return file->source ? sx_program_of_source(vm, file->source, scope) : file->program;
}
