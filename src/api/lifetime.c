/* Opening and closing a host's runtime, and its output. */

/* For dladdr(). */
#define _GNU_SOURCE 1 /* NOLINT */

#include "api/host.h"

#include "api/module_folder.h"
#include "base/threading.h"
#include "builtin/boot.h"
#include "builtin/environment.h"
#include "builtin/library.h"
#include "builtin/stream.h"
#include "object/scope.h"

#include <dlfcn.h>
#include <errno.h>
#include <unistd.h>

/* ---- Output ---- */

/* The host's function for output. The runtime's threads share it, and one may outlast the runtime. */
typedef struct sx_outlet {
    pthread_mutex_t lock;
    bool (*write)(void *data, int stream, const char *bytes, size_t length); /* NULL once closed */
    void *data;
} sx_outlet;

static int write_to(sx_outlet *outlet, int stream, const char *bytes, size_t length)
{
    pthread_mutex_lock(&outlet->lock);
    bool is_written = outlet->write && outlet->write(outlet->data, stream, bytes, length);
    pthread_mutex_unlock(&outlet->lock);
    return is_written ? 0 : EIO;
}

static int write_output(void *outlet, const char *bytes, size_t length)
{
    return write_to(outlet, STDOUT_FILENO, bytes, length);
}

static int write_errors(void *outlet, const char *bytes, size_t length)
{
    return write_to(outlet, STDERR_FILENO, bytes, length);
}

static sx_outlet *outlet_new(sx_vm *vm, const sx_config *config)
{
    sx_outlet *outlet = sx_new(vm, sizeof *outlet);
    *outlet = (sx_outlet){.write = config->write, .data = config->write_data};
    pthread_mutex_init(&outlet->lock, NULL);
    sx_stream_redirect(vm, STDOUT_FILENO, config->write ? write_output : NULL, outlet);
    sx_stream_redirect(vm, STDERR_FILENO, config->write ? write_errors : NULL, outlet);
    return outlet;
}

static void outlet_close(sx_outlet *outlet)
{
    pthread_mutex_lock(&outlet->lock);
    outlet->write = NULL;
    pthread_mutex_unlock(&outlet->lock);
}

/* ---- Opening ---- */

/* The file that holds this code: the shared library, or a program that has the static one. */
static const char *own_file(void)
{
    Dl_info found;
    return dladdr(sx_installed_modules, &found) ? found.dli_fname : NULL;
}

static bool launch(sx_runtime *runtime, const sx_config *config)
{
    char room[PATH_MAX];
    sx_launch details = {.is_embedded = true,
                         .include_folders = &config->module_folder,
                         .include_count = config->module_folder != NULL,
                         .module_folder = sx_find_module_folder(own_file(), room)};
    return sx_script_new(runtime->vm, &details, &runtime->script).ending == SX_RUN_RETURNED;
}

static sx_runtime *runtime_new(sx_vm *vm, const sx_config *config)
{
    sx_runtime *runtime = vm->library->host = sx_new(vm, sizeof *runtime);
    runtime->vm = vm;
    runtime->outlet = outlet_new(vm, config);
    vm->library->environment = sx_environment_copy(vm);
    sx_calls_init(runtime);
    if (!launch(runtime, config))
        return NULL;
    sx_scope *top = sx_scope_new_root(vm, runtime->script.lexical, runtime->script.dynamic);
    runtime->level = runtime->outermost = sx_level_new(runtime, top);
    return runtime;
}

typedef struct opening {
    const sx_config *config;
    sx_runtime *runtime;
} opening;

static void furnish(sx_vm *vm, opening *asked)
{
    jmp_buf exhausted;
    vm->heap.exhausted = &exhausted;
    if (setjmp(exhausted) == 0)
        asked->runtime = runtime_new(vm, asked->config);
    vm->heap.exhausted = NULL;
}

static void open_runtime(void *context)
{
    opening *asked = context;
    sx_vm *vm = sx_vm_new(&(sx_options){.max_depth = asked->config->max_depth});
    if (!vm)
        return;
    furnish(vm, asked);
    if (!asked->runtime)
        sx_vm_free(vm);
}

sx_runtime *sx_open(const sx_config *config)
{
    opening asked = {.config = config ? config : &(sx_config){0}};
    sx_memory_visit(open_runtime, &asked);
    return asked.runtime;
}

/* ---- Closing and interrupting ---- */

static void close_runtime(void *context)
{
    sx_runtime *runtime = context;
    sx_outlet *outlet = runtime->outlet;
    sx_finalize_all(runtime);
    sx_vm_free(runtime->vm);
    outlet_close(outlet);
    /* The collector scans the host's static data, where this address may linger. */
    *runtime = (sx_runtime){0};
}

void sx_close(sx_runtime *runtime)
{
    if (runtime)
        sx_memory_visit(close_runtime, runtime);
}

void sx_interrupt(sx_runtime *runtime)
{
    sx_machine_interrupt(runtime->vm);
}
