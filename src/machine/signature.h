/* The parameters of a primitive, and supplying and checking its arguments. */
#ifndef SX_MACHINE_SIGNATURE_H
#define SX_MACHINE_SIGNATURE_H

#include "machine/frame.h"

enum { SX_MAX_PARAMETERS = 7 };

typedef enum { SX_REQUIRED, SX_OPTIONAL, SX_NIL_IF_ABSENT } sx_presence;

typedef struct sx_parameter {
    const struct sx_parameter_type *type;
    sx_presence presence;
    sx_text name;
} sx_parameter;

typedef struct sx_signature {
    sx_function *function;
    int32_t count;
    bool is_variadic;
    bool has_effects;
    uint32_t
        kinds[1 + SX_MAX_PARAMETERS]; /* for the receiver and each argument, a bit for each that is ready */
    uint8_t presences[1 + SX_MAX_PARAMETERS];
    const sx_primitive *row;
} sx_signature;

void sx_signature_init(sx_signature *signature, const sx_primitive *row);

/* Parameter `index` of the row, from 1; 0 is the receiver. Its type is NULL past the last. */
sx_parameter sx_parameter_of(const sx_primitive *row, int index);

/* Whether the frame can go to the primitive as it is. */
SX_INLINE bool sx_signature_accepts(const sx_signature *signature, const sx_frame *frame)
{
    if (frame->argument_count != signature->count &&
        !(signature->is_variadic && frame->argument_count > signature->count))
        return false;
    const sx_value *values = &frame->self;
    for (int32_t i = 0; i <= signature->count; i++)
        if (!(signature->kinds[i] >> sx_kind_of(values[i]) & 1))
            return false;
    return true;
}

/* Supplies, evaluates and checks the arguments of the current frame, then calls its primitive. */
sx_value sx_call_checked(sx_vm *vm);

#endif
