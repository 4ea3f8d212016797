/* Installing the methods written in C. Each file of this folder that has any adds one row. */
#ifndef SX_BUILTIN_BUILTIN_H
#define SX_BUILTIN_BUILTIN_H

#include "machine/primitive.h"

#define SX_BUILTINS(X)  \
    X(arg_iterator)     \
    X(array)            \
    X(collection)       \
    X(channel)          \
    X(thread)           \
    X(cons)             \
    X(container_order)  \
    X(container_text)   \
    X(dict)             \
    X(filter)           \
    X(frozen)           \
    X(iterator)         \
    X(query)            \
    X(range)            \
    X(walk)             \
    X(collector)        \
    X(comparison)       \
    X(entry)            \
    X(inspection)       \
    X(environment)      \
    X(exception)        \
    X(import)           \
    X(kernel)           \
    X(loading)          \
    X(meta)             \
    X(mixin)            \
    X(object)           \
    X(parents)          \
    X(proc)             \
    X(script)           \
    X(slot_access)      \
    X(process)          \
    X(stream)           \
    X(string)           \
    X(string_build)     \
    X(string_iterator)  \
    X(string_search)    \
    X(symbol)           \
    X(text)             \
    X(number)           \
    X(isolate)          \
    X(number_bits)      \
    X(number_functions) \
    X(number_text)      \
    X(standard_modules) \
    X(clause)           \
    X(coroutine)        \
    X(error_value)      \
    X(method_info)      \
    X(handler)          \
    X(invocation)       \
    X(jump)             \
    X(loop)             \
    X(variables)        \
    X(conditional)

#define SX_AS_INSTALLER(name) void sx_install_##name(sx_vm *vm);
SX_BUILTINS(SX_AS_INSTALLER)

#endif
