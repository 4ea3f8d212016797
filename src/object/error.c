#include "object/error.h"

#include "base/buffer.h"
#include "object/slots.h"
#include "object/text.h"

static sx_object *begin_throw(sx_vm *vm, sx_proto_id kind)
{
    sx_object *exception = sx_object_new(vm, vm->prototypes[kind]);
    vm->registers.value = sx_value_of(exception);
    return exception;
}

sx_value sx_throw(sx_vm *vm, sx_proto_id kind, const char *format, ...)
{
    sx_buffer message = {.heap = &vm->heap};
    va_list arguments;
    va_start(arguments, format);
    sx_buffer_vformat(&message, format, arguments);
    va_end(arguments);

    sx_value text = sx_string_value(vm, sx_buffer_text(&message), message.length);
    sx_define(vm, begin_throw(vm, kind), SX_NAME(vm, message), text);
    return SX_THROWN;
}

sx_value sx_throw_slot_error(sx_vm *vm, sx_value object, sx_value name)
{
    sx_object *exception = begin_throw(vm, SX_PROTO_SLOT_ERROR);
    sx_define(vm, exception, SX_NAME(vm, slot_name), name);
    sx_define(vm, exception, SX_NAME(vm, object_instance), object);
    return SX_THROWN;
}

const char *sx_describe_kind(sx_value value)
{
    static const char *const descriptions[SX_KIND_COUNT] = {
        [SX_UNBOUND] = "nothing",
        [SX_METHOD] = "a method",
        [SX_NIL] = "Nil",
        [SX_FALSE] = "False",
        [SX_TRUE] = "True",
        [SX_ARRAY] = "an Array",
        [SX_DICT] = "a Dict",
        [SX_SCOPE] = "a scope",
        [SX_DYNAMIC_SCOPE] = "a scope",
        [SX_STRING] = "a String",
        [SX_SYMBOL] = "a Symbol",
        [SX_BIGINT] = "an integer",
        [SX_RATIO] = "a rational",
        [SX_COMPLEX] = "a complex number",
        [SX_FLOAT] = "a float",
        [SX_INT] = "an integer",
    };
    const char *description = descriptions[sx_kind_of(sx_unboxed(value))];
    return description ? description : "an object";
}
