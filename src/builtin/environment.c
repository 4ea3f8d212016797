/* The slots of Kernel that ask about the process: its folder, its executable, its clock and its variables. */

/* The C library may not declare `environ` without this. */
#define _GNU_SOURCE 1 /* NOLINT */

#include "builtin/environment.h"

#include "builtin/builtin.h"
#include "builtin/library.h"
#include "object/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static sx_value kernel_cwd(sx_vm *vm, sx_value self, sx_value *args)
{
    char path[PATH_MAX];
    if (!getcwd(path, sizeof path))
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot find the current folder: %s", strerror(errno));
    return sx_text_value(vm, path);
}

static sx_value kernel_executable_path(sx_vm *vm, sx_value self, sx_value *args)
{
    char path[PATH_MAX];
    if (!realpath("/proc/self/exe", path))
        return sx_throw(vm, SX_PROTO_NOT_SUPPORTED_ERROR, "Cannot find the executable: %s", strerror(errno));
    return sx_text_value(vm, path);
}

static sx_value kernel_clock(sx_vm *vm, sx_value self, sx_value *args)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return sx_float(vm, (double)now.tv_sec + (double)now.tv_nsec / 1e9);
}

/* ---- Variables ---- */

char **sx_environment(const sx_vm *vm)
{
    return vm->library->environment ? vm->library->environment : environ;
}

/* The text in "NAME=text", or NULL if the entry has another name. */
static const char *text_in(const char *entry, const char *name)
{
    size_t length = strlen(name);
    return strncmp(entry, name, length) == 0 && entry[length] == '=' ? entry + length + 1 : NULL;
}

/* A vector with room for all the variables and one more. */
static char **new_environment(sx_vm *vm)
{
    size_t count = 0;
    for (char **entry = sx_environment(vm); entry && *entry; entry++)
        count++;
    return sx_alloc_items(&vm->heap, count + 2, sizeof(char *));
}

char **sx_environment_copy(sx_vm *vm)
{
    if (vm->library->environment)
        return vm->library->environment;
    tzset(); /* so that the copy's owner finds the zone set up */
    char **copy = new_environment(vm);
    for (size_t i = 0; environ && environ[i]; i++)
        copy[i] = sx_copy_text(&vm->heap, environ[i], strlen(environ[i]));
    return copy;
}

static void set_in_copy(sx_vm *vm, const char *name, const char *text)
{
    char **changed = new_environment(vm);
    size_t count = 0;
    for (char **entry = vm->library->environment; *entry; entry++)
        if (!text_in(*entry, name))
            changed[count++] = *entry;
    if (text) {
        sx_buffer entry = {.heap = &vm->heap};
        sx_buffer_format(&entry, "%s=%s", name, text);
        changed[count] = sx_buffer_text(&entry);
    }
    vm->library->environment = changed;
}

/* A `text` of NULL unsets it. */
static void set_variable(sx_vm *vm, const char *name, const char *text)
{
    if (vm->library->environment)
        set_in_copy(vm, name, text);
    else if ((text ? setenv(name, text, 1) : unsetenv(name)) != 0)
        sx_heap_exhausted(&vm->heap);
}

/* The text of a string, or NULL if the system would stop short of its end. */
static const char *system_text(sx_vm *vm, sx_value string)
{
    const char *text = sx_string_text(vm, string.as.string);
    return strlen(text) == string.as.string->length ? text : NULL;
}

/* The name, or NULL if no variable can have it. */
static const char *variable_name(sx_vm *vm, sx_value string)
{
    const char *name = system_text(vm, string);
    return name && *name && !strchr(name, '=') ? name : NULL;
}

static sx_value kernel_env(sx_vm *vm, sx_value self, sx_value *args)
{
    const char *name = variable_name(vm, args[0]);
    const char *text = NULL;
    for (char **entry = sx_environment(vm); name && entry && *entry && !text; entry++)
        text = text_in(*entry, name);
    return text ? sx_text_value(vm, text) : sx_nil(vm);
}

static sx_value kernel_set_env(sx_vm *vm, sx_value self, sx_value *args)
{
    const char *name = variable_name(vm, args[0]);
    if (!name)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The name of a variable cannot be empty, or hold = or NUL");
    sx_value value = sx_unboxed(args[1]);
    if (sx_is(value, SX_NIL)) {
        set_variable(vm, name, NULL);
        return value;
    }
    if (sx_is_error_value(value))
        return sx_halt_on(vm, value);
    if (!sx_is(value, SX_STRING))
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`env=` needs a String or Nil, but got %s",
                        sx_describe_kind(value));
    const char *text = system_text(vm, value);
    if (!text)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The value of %s cannot hold NUL", name);
    set_variable(vm, name, text);
    return args[1];
}

static const sx_primitive kernel_primitives[] = {
    {"cwd", kernel_cwd, "ignored:", "Returns the absolute path of the current folder."},
    {"executablePath", kernel_executable_path, "ignored:", "Returns the absolute path of the executable."},
    {"clock", kernel_clock, "ignored:", "Returns seconds since some fixed moment. It never runs backwards."},
    {"env", kernel_env, "ignored: string name", "Returns the text of an environment variable, or Nil."},
    {"env=", kernel_set_env, "!ignored: string name, any value",
     "Sets an environment variable to a String, or unsets it for Nil. Returns the value."},
};

void sx_install_environment(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, KERNEL), kernel_primitives);
}
