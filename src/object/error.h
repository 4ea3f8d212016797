/* Throwing from C. A function that throws returns SX_THROWN, or says how else it tells its caller, who
 * passes that on to the machine. */
#ifndef SX_OBJECT_ERROR_H
#define SX_OBJECT_ERROR_H

#include "object/object.h"

/* Throws a new clone of a kind, such as SX_PROTO_TYPE_ERROR, with this message. Until the machine takes
 * over, the exception is `vm->registers.value`, and more slots may be put on it. */
sx_value sx_throw(sx_vm *vm, sx_proto_id kind, const char *format, ...) SX_PRINTF(3, 4);

/* Throws the SlotError for `name`, absent from `object`. */
sx_value sx_throw_slot_error(sx_vm *vm, sx_value object, sx_value name);

SX_INLINE bool sx_is_error_value(sx_value value)
{
    return sx_is_object(value) && (value.as.object->flags & SX_OBJECT_ERROR_VALUE);
}

/* As sx_throw(), but the machine halts on this error value. */
SX_INLINE sx_value sx_halt_on(sx_vm *vm, sx_value error)
{
    vm->registers.value = error;
    return SX_THROWN;
}

/* For messages: "an integer", "a String", "Nil"... */
const char *sx_describe_kind(sx_value value);

#endif
