#include "builtin/script.h"

#include "builtin/builtin.h"
#include "builtin/compiled_file.h"
#include "builtin/entry.h"
#include "builtin/library.h"
#include "builtin/loading.h"
#include "object/array.h"
#include "object/text.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

/* Work for the host. It is done inside a primitive, where allocating and throwing are safe. */
typedef struct sx_task {
    sx_value (*perform)(sx_vm *vm, struct sx_task *task);
    sx_script script;
    const sx_launch *launch;
    const char *name;
    const char *output;
    sx_text text;
    sx_value value;
    sx_work *work;
    void *context;
    /* Findings. */
    int read_error;
    bool is_empty;
    bool is_unfinished;
} sx_task;

static sx_value perform_task(sx_vm *vm, sx_value self, sx_value *args)
{
    return vm->library->task->perform(vm, vm->library->task);
}

static sx_outcome run_task(sx_vm *vm, sx_task *task)
{
    vm->library->task = task;
    sx_outcome outcome = sx_machine_call(vm, vm->library->task_runner, sx_nil(vm), 0, NULL);
    vm->library->task = NULL;
    return outcome;
}

void sx_install_script(sx_vm *vm)
{
    static const sx_primitive runner = {"run", perform_task, "!ignored:", "Does the host's task."};
    vm->library->task_runner = sx_primitive_new(vm, &runner, NULL);
}

/* ---- Setting up ---- */

/* Adds a folder to the load path, and returns it as added: with a slash at the end. */
static const char *add_folder(sx_vm *vm, sx_array *load_path, const char *folder, size_t length)
{
    sx_buffer prefix = {.heap = &vm->heap};
    sx_buffer_add(&prefix, folder, length);
    if (length == 0 || folder[length - 1] != '/')
        sx_buffer_add_text(&prefix, length == 0 ? "./" : "/");
    sx_array_push(vm, load_path, sx_buffer_value(vm, &prefix));
    return sx_buffer_text(&prefix);
}

static void add_home_folder(sx_vm *vm, sx_array *load_path, const sx_launch *launch)
{
    char current[PATH_MAX];
    if (launch->name && launch->is_file) {
        const char *slash = strrchr(launch->name, '/');
        add_folder(vm, load_path, launch->name, slash ? (size_t)(slash + 1 - launch->name) : 0);
    } else {
        add_folder(vm, load_path, current, getcwd(current, sizeof current) ? strlen(current) : 0);
    }
}

static void add_listed_folders(sx_vm *vm, sx_array *load_path, const char *list)
{
    for (list += strspn(list, ";"); *list; list += strspn(list, ";")) {
        size_t length = strcspn(list, ";");
        add_folder(vm, load_path, list, length);
        list += length;
    }
}

static void set_load_path(sx_vm *vm, const sx_launch *launch)
{
    sx_array *load_path = sx_array_new(vm, 0);
    if (!launch->is_embedded)
        add_home_folder(vm, load_path, launch);
    for (size_t i = 0; i < launch->include_count; i++)
        add_folder(vm, load_path, launch->include_folders[i], strlen(launch->include_folders[i]));
    const char *standard = launch->module_folder;
    if (standard)
        vm->library->module_folder = add_folder(vm, load_path, standard, strlen(standard));
    const char *listed = getenv("LATITUDE_PATH");
    if (listed)
        add_listed_folders(vm, load_path, listed);
    sx_define(vm, SX_PROTO(vm, MODULE_LOADER), sx_intern(vm, "loadPath"), sx_array_value(load_path));
}

static sx_value set_up(sx_vm *vm, sx_task *task)
{
    const sx_launch *launch = task->launch;
    sx_value name = launch->name ? sx_text_value(vm, launch->name) : sx_nil(vm);
    sx_object *argv = SX_PROTO(vm, ARGV);
    sx_define(vm, argv, sx_intern(vm, "$0"), name);
    for (size_t i = 0; i < launch->argument_count; i++)
        sx_define(vm, argv, sx_argument_name(vm, i), sx_text_value(vm, launch->arguments[i]));
    set_load_path(vm, launch);

    sx_object *global = SX_PROTO(vm, GLOBAL);
    task->script = (sx_script){sx_object_new(vm, global), sx_object_new(vm, global)};
    sx_pair_scopes(vm, task->script.lexical, task->script.dynamic, global, NULL);
    sx_define(vm, task->script.dynamic, sx_intern(vm, "$whereAmI"), name);
    return sx_nil(vm);
}

sx_outcome sx_script_new(sx_vm *vm, const sx_launch *launch, sx_script *script)
{
    sx_task task = {.perform = set_up, .launch = launch};
    sx_outcome outcome = run_task(vm, &task);
    *script = task.script;
    return outcome;
}

/* ---- Running ---- */

static sx_value run_source_file(sx_vm *vm, sx_task *task, const sx_source_file *file)
{
    const sx_block *program = sx_program_of_file(vm, file, task->script.lexical);
    if (!program)
        return SX_THROWN;
    task->is_empty = program->statements.count == 0;
    return sx_evaluate(vm, program, task->script.lexical, task->script.dynamic, NULL);
}

/* Returns NULL after a throw. */
static const sx_source_file *read_file(sx_vm *vm, sx_task *task)
{
    const char *name = task->name ? task->name : "(stdin)";
    sx_buffer contents = {.heap = &vm->heap};
    task->read_error = sx_read_whole(vm, task->name, &contents);
    if (task->read_error == 0)
        return sx_source_file_new(vm, name, contents.bytes, contents.length);
    sx_throw_unreadable(vm, name, task->read_error);
    return NULL;
}

static sx_value run_file(sx_vm *vm, sx_task *task)
{
    const sx_source_file *file = read_file(vm, task);
    if (!file)
        return SX_THROWN;
    sx_pair_scopes(vm, task->script.lexical, task->script.dynamic, SX_PROTO(vm, GLOBAL), file);
    return run_source_file(vm, task, file);
}

sx_outcome sx_script_run_file(sx_vm *vm, const sx_script *script, const char *path, int *read_error)
{
    sx_task task = {.perform = run_file, .script = *script, .name = path};
    sx_outcome outcome = run_task(vm, &task);
    *read_error = task.read_error;
    return outcome;
}

static sx_value compile_file(sx_vm *vm, sx_task *task)
{
    const sx_source_file *file = read_file(vm, task);
    return file ? sx_write_compiled_file(vm, file, SX_PROTO(vm, GLOBAL), task->output) : SX_THROWN;
}

sx_outcome sx_script_compile_file(sx_vm *vm, const char *path, const char *output, int *read_error)
{
    sx_task task = {.perform = compile_file, .name = path, .output = output};
    sx_outcome outcome = run_task(vm, &task);
    *read_error = task.read_error;
    return outcome;
}

static sx_value run_text(sx_vm *vm, sx_task *task)
{
    const sx_source_file *file = sx_source_file_new(vm, task->name, task->text.bytes, task->text.length);
    return file ? run_source_file(vm, task, file) : SX_THROWN;
}

sx_outcome sx_script_run_text(sx_vm *vm, const sx_script *script, const char *name, const char *bytes,
                              size_t length)
{
    sx_task task = {.perform = run_text, .script = *script, .name = name, .text = {bytes, length}};
    sx_outcome outcome = run_task(vm, &task);
    if (task.is_empty && outcome.ending == SX_RUN_RETURNED)
        outcome.value = SX_NO_VALUE;
    return outcome;
}

static sx_value try_parsing(sx_vm *vm, sx_task *task)
{
    task->is_unfinished = sx_is_unfinished(vm, task->text, task->script.lexical);
    return sx_nil(vm);
}

bool sx_script_is_unfinished(sx_vm *vm, const sx_script *script, const char *bytes, size_t length)
{
    sx_task task = {.perform = try_parsing, .script = *script, .text = {bytes, length}};
    run_task(vm, &task);
    return task.is_unfinished;
}

static sx_value do_work(sx_vm *vm, sx_task *task)
{
    return task->work(vm, task->context);
}

sx_outcome sx_script_perform(sx_vm *vm, sx_work *work, void *context)
{
    return run_task(vm, &(sx_task){.perform = do_work, .work = work, .context = context});
}

/* Written as source, so that whatever prints the value sees the script's dynamic variables. */
static sx_value print_value(sx_vm *vm, sx_task *task)
{
    static const char text[] = "$stdout println (#'$1).";
    static const sx_source source = {"(print)", {text, sizeof text - 1}, .is_library = true};
    const sx_block *program = sx_program_of_source(vm, &source, task->script.lexical);
    sx_object *dynamic = sx_object_new(vm, task->script.dynamic);
    sx_define(vm, dynamic, sx_argument_name(vm, 0), task->value);
    return program ? sx_evaluate(vm, program, task->script.lexical, dynamic, NULL) : SX_THROWN;
}

sx_outcome sx_script_print(sx_vm *vm, const sx_script *script, sx_value value)
{
    sx_task task = {.perform = print_value, .script = *script, .value = value};
    return run_task(vm, &task);
}
