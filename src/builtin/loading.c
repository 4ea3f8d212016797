/* Running text and files from inside a program, and reading the headers of files. */
#include "builtin/loading.h"

#include "builtin/builtin.h"
#include "builtin/compiled_file.h"
#include "machine/machine.h"
#include "object/text.h"
#include "syntax/source.h"

#include <errno.h>

/* A file that has been read, as the module loader holds it between reading its header and running it. */
typedef struct file_record {
    sx_record record;
    const sx_source_file *file;
} file_record;

static const sx_record_type file_record_type = {"SourceFile", sizeof(file_record)};

/* ---- Running ---- */

static sx_value run_file(sx_vm *vm, const sx_source_file *file, sx_object *lexical, sx_object *caller)
{
    if (lexical->flags & SX_OBJECT_FROZEN)
        return sx_throw(vm, SX_PROTO_READ_ONLY_ERROR, "Cannot run a file in a frozen scope");
    const sx_block *program = sx_program_of_file(vm, file, lexical);
    if (!program)
        return SX_THROWN;
    sx_object *dynamic = sx_object_new(vm, sx_caller_dynamic(vm));
    sx_pair_scopes(vm, lexical, dynamic, caller, file);
    return sx_evaluate(vm, program, lexical, dynamic, NULL);
}

static sx_value run_again(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_source_file *file = sx_primitive_data(vm);
    if (!file)
        return sx_nil(vm);
    return run_file(vm, file, sx_object_new(vm, SX_PROTO(vm, GLOBAL)), sx_caller_lexical(vm));
}

static const sx_primitive again_primitive = {"again", run_again,
                                             "!ignored:", "Runs this file again, in new scopes."};

static void bind_protected(sx_vm *vm, sx_object *scope, sx_symbol *name, sx_value value)
{
    sx_define(vm, scope, name, value);
    sx_protect(vm, scope, name, SX_PROTECT_BOTH);
}

void sx_pair_scopes(sx_vm *vm, sx_object *lexical, sx_object *dynamic, sx_object *caller,
                    const sx_source_file *file)
{
    bind_protected(vm, lexical, SX_NAME(vm, self), sx_value_of(lexical));
    bind_protected(vm, lexical, SX_NAME(vm, again), sx_primitive_new(vm, &again_primitive, (void *)file));
    bind_protected(vm, lexical, SX_NAME(vm, lexical), sx_value_of(lexical));
    bind_protected(vm, lexical, SX_NAME(vm, dynamic), sx_value_of(dynamic));
    sx_define(vm, lexical, SX_NAME(vm, caller), sx_value_of(caller));
    bind_protected(vm, dynamic, SX_NAME(vm, dynamic_lexical), sx_value_of(lexical));
    bind_protected(vm, dynamic, SX_NAME(vm, dynamic_dynamic), sx_value_of(dynamic));
}

static sx_value kernel_eval(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *lexical = sx_object_of(vm, args[0]);
    sx_string *text = args[2].as.string;
    const sx_source *source = sx_source_new(&vm->heap, "(eval)", sx_string_bytes(vm, text), text->length);
    const sx_block *program = sx_program_of_source(vm, source, lexical);
    return program ? sx_evaluate(vm, program, lexical, sx_object_of(vm, args[1]), NULL) : SX_THROWN;
}

/* ---- Reading ---- */

/* Returns a file_record or SX_THROWN; or Nil, if there is no such file and it `may_be_absent`. */
static sx_value read_file(sx_vm *vm, sx_value path, bool may_be_absent)
{
    const char *name = sx_string_text(vm, path.as.string);
    if (strlen(name) != path.as.string->length)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "A path cannot hold NUL");
    sx_buffer contents = {.heap = &vm->heap};
    int error = sx_read_whole(vm, name, &contents);
    if (may_be_absent && (error == ENOENT || error == ENOTDIR))
        return sx_nil(vm);
    if (error)
        return sx_throw_unreadable(vm, name, error);
    file_record *record = sx_record_new(vm, &file_record_type, SX_PROTO(vm, OBJECT));
    record->file = sx_source_file_new(vm, name, contents.bytes, contents.length);
    return record->file ? sx_value_of(&record->record.object) : SX_THROWN;
}

/* What read_file() read, or NULL. */
static const sx_source_file *file_in(sx_value value)
{
    const file_record *record = sx_as_record(value, &file_record_type);
    return record ? record->file : NULL;
}

static sx_value run_path(sx_vm *vm, sx_value path, sx_object *lexical)
{
    const sx_source_file *file = file_in(read_file(vm, path, false));
    return file ? run_file(vm, file, lexical, sx_caller_lexical(vm)) : SX_THROWN;
}

static sx_value kernel_eval_file(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_path(vm, args[0], sx_object_of(vm, args[1]));
}

static sx_value kernel_load(sx_vm *vm, sx_value self, sx_value *args)
{
    return run_path(vm, args[0], sx_object_new(vm, SX_PROTO(vm, GLOBAL)));
}

static sx_value kernel_compile_file(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_source_file *file = file_in(read_file(vm, args[0], false));
    return file ? sx_write_compiled_file(vm, file, SX_PROTO(vm, GLOBAL), NULL) : SX_THROWN;
}

static void define_field(sx_vm *vm, sx_object *header, const char *name, sx_text field)
{
    sx_value value = field.bytes ? sx_string_value(vm, field.bytes, field.length) : sx_nil(vm);
    sx_define(vm, header, sx_intern(vm, name), value);
}

static sx_value header_of(sx_vm *vm, const sx_source_file *file)
{
    sx_header fields = file ? file->header : (sx_header){0};
    sx_object *header = sx_object_new(vm, SX_PROTO(vm, FILE_HEADER));
    define_field(vm, header, "moduleName", fields.module);
    define_field(vm, header, "packageName", fields.package);
    return sx_value_of(header);
}

static sx_value kernel_read_header(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value read = read_file(vm, args[0], true);
    return sx_is_thrown(read) ? read : header_of(vm, file_in(read));
}

static sx_value sys_read_source(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_file(vm, args[0], true);
}

static sx_value sys_header_of(sx_vm *vm, sx_value self, sx_value *args)
{
    return header_of(vm, file_in(args[0]));
}

static sx_value sys_run_source(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_source_file *file = file_in(args[0]);
    if (!file)
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`runSource` needs a result of readSource, but got %s",
                        sx_describe_kind(args[0]));
    return run_file(vm, file, sx_object_of(vm, args[1]), sx_object_of(vm, args[2]));
}

static const sx_primitive kernel_primitives[] = {
    {"eval", kernel_eval, "!ignored: any lexical, any dynamic, string text",
     "Runs source text directly in these two scopes, and returns its last value."},
    {"evalFile", kernel_eval_file, "!ignored: string path, any scope",
     "Runs a file directly in this lexical scope, and returns its last value."},
    {"load", kernel_load, "!ignored: string path",
     "Runs a file in a new clone of global, and returns its last value."},
    {"compileFile", kernel_compile_file, "!ignored: string path",
     "Writes the compiled form of a file to its path with a c added, without running it."},
    {"readHeader", kernel_read_header, "!ignored: string path",
     "Returns the FileHeader of a file. Its fields are Nil if there is no such file."},
};

static const sx_primitive sys_primitives[] = {
    {"readSource", sys_read_source, "!ignored: string path", "Reads a file, or gives Nil if there is none."},
    {"headerOf", sys_header_of, "ignored: any file", "Returns the FileHeader of what readSource read."},
    {"runSource", sys_run_source, "!ignored: any file, held scope, held caller",
     "Runs what readSource read in this scope, as if loaded by that caller."},
};

void sx_install_loading(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, KERNEL), kernel_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
