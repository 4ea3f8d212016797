/* The stack: making room, and pushing and entering frames. Making room moves every frame. */
#ifndef SX_MACHINE_STACK_H
#define SX_MACHINE_STACK_H

#include "machine/frame.h"

/* Gives the machine a new stack with only its floor, which becomes the current frame. */
void sx_stack_new(sx_vm *vm);

/* Makes `stack_limit` agree with the current stack. */
void sx_stack_publish_limit(sx_vm *vm);

/* The address `frame`, above the current frame or that itself, once there are `size` bytes from it. */
sx_frame *sx_stack_make_room(sx_vm *vm, sx_frame *frame, size_t size);

/* Gives back the room that a deep recursion took. With `scrubs`, also forgets what dead frames held. */
void sx_stack_trim(sx_vm *vm, bool scrubs);

/* Where a call from the current frame can be put. */
sx_frame *sx_stack_top(const sx_vm *vm);

/* Each makes a frame with `count` arguments the current one: above the current frame, or in place of a
 * primitive's. The callee, the receiver and the arguments are left to fill in. */
sx_frame *sx_push_frame(sx_vm *vm, int count);
sx_frame *sx_reuse_frame(sx_vm *vm, int count);

/* Does all that entering the current frame may take: compiling, making room, checking the depth, heeding
 * requests. Returns SX_NO_VALUE with the frame waiting at its first LANDING, or else a signal. */
sx_value sx_prepare_entry(sx_vm *vm);

/* Acts on `requests`. Returns SX_NO_VALUE or SX_THROWN. */
sx_value sx_heed_requests(sx_vm *vm);

/* Gives a method's frame just as many arguments as it has parameters. There must be room to move it. */
SX_INLINE sx_frame *sx_fit_arguments(sx_frame *frame, int32_t parameter_count)
{
    int32_t count = frame->argument_count;
    if (count <= parameter_count) {
        for (; count < parameter_count; count++)
            frame->slots[count].tag = SX_UNBOUND;
        return frame;
    }
    sx_frame *moved = (sx_frame *)&frame->slots[count];
    *moved = *frame;
    for (int32_t i = 0; i < parameter_count; i++)
        sx_copy(&moved->slots[i], &frame->slots[i]);
    return moved;
}

#endif
