/* The slots of Kernel that ask about the process: its folder, its executable and its variables. */
#include "builtin/builtin.h"
#include "object/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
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
    const char *text = name ? getenv(name) : NULL;
    return text ? sx_text_value(vm, text) : sx_nil(vm);
}

static sx_value kernel_set_env(sx_vm *vm, sx_value self, sx_value *args)
{
    const char *name = variable_name(vm, args[0]);
    if (!name)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The name of a variable cannot be empty, or hold = or NUL");
    sx_value value = sx_unboxed(args[1]);
    if (sx_is(value, SX_NIL)) {
        unsetenv(name);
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
    if (setenv(name, text, 1) != 0)
        sx_heap_exhausted(&vm->heap);
    return args[1];
}

static const sx_primitive kernel_primitives[] = {
    {"cwd", kernel_cwd, "ignored:", "Returns the absolute path of the current folder."},
    {"executablePath", kernel_executable_path, "ignored:", "Returns the absolute path of the executable."},
    {"env", kernel_env, "ignored: string name", "Returns the text of an environment variable, or Nil."},
    {"env=", kernel_set_env, "!ignored: string name, any value",
     "Sets an environment variable to a String, or unsets it for Nil. Returns the value."},
};

void sx_install_environment(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, KERNEL), kernel_primitives);
}
