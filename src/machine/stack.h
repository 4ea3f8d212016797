/* The stack: making room, and pushing and entering frames. Making room moves every frame. */
#ifndef SX_MACHINE_STACK_H
#define SX_MACHINE_STACK_H

#include "machine/frame.h"

/* A stack of `size` bytes with only its floor, which stands for a call from `scope` at `depth`. */
sx_stack sx_stack_new(sx_vm *vm, size_t size, sx_scope *scope, uint32_t depth);

/* Makes it the machine's. The registers are for the caller to set. */
void sx_stack_adopt(sx_vm *vm, sx_stack stack);

/* Makes `stack_limit` agree with the current stack. */
void sx_stack_publish_limit(sx_vm *vm);

/* The address `frame`, above the current frame or that itself, once there are `size` bytes from it. */
sx_frame *sx_stack_enlarge(sx_vm *vm, sx_frame *frame, size_t size);

SX_INLINE sx_frame *sx_stack_make_room(sx_vm *vm, sx_frame *frame, size_t size)
{
    return SX_LIKELY((uintptr_t)frame + size <= vm->machine->stack.limit) ? frame
                                                                          : sx_stack_enlarge(vm, frame, size);
}

/* Gives back the room that a deep recursion took. Cannot fail. */
void sx_stack_trim(sx_vm *vm);

/* Lets the frames use the room that is kept for when the stack cannot grow; or keeps it again. */
void sx_stack_use_spare(sx_vm *vm, bool uses);

/* Forgets what dead frames held, from `unused` up. */
void sx_stack_scrub(sx_vm *vm, void *unused);

SX_INLINE sx_frame *sx_end_of(sx_frame *frame)
{
    if (sx_is_native(frame))
        return (sx_frame *)&frame->slots[frame->size];
    return (sx_frame *)((char *)frame + sx_frame_code(frame)->frame_size);
}

/* Where a call from the current frame can be put. */
SX_INLINE sx_frame *sx_stack_top(const sx_vm *vm)
{
    return sx_end_of(vm->registers.frame);
}

SX_INLINE size_t sx_size_of_arguments(int count)
{
    return count > 0 ? (size_t)count * SX_REGISTER : 0;
}

SX_INLINE sx_frame *sx_with_arguments(sx_frame *frame, int count, unsigned flags)
{
    frame->argument_count = count == SX_NO_LIST ? 0 : count;
    frame->flags = (uint16_t)(flags | (count == SX_NO_LIST ? SX_FRAME_NO_LIST : 0));
    return frame;
}

/* Makes the current frame the caller of a new one. */
SX_INLINE sx_frame *sx_link_frame(const sx_vm *vm, sx_frame *frame)
{
    frame->caller = vm->registers.frame;
    frame->return_pc = vm->registers.pc;
    frame->depth = vm->registers.frame->depth + 1;
    frame->open = 0;
    return frame;
}

/* Each makes a frame with `count` arguments the current one: above the current frame, or in place of a
 * primitive's. The callee, the receiver and the arguments are left to fill in. */
SX_INLINE sx_frame *sx_push_frame(sx_vm *vm, int count)
{
    sx_frame *frame = sx_stack_make_room(vm, sx_stack_top(vm), sx_size_of_arguments(count));
    return vm->registers.frame = sx_with_arguments(sx_link_frame(vm, frame), count, 0);
}

SX_INLINE sx_frame *sx_reuse_frame(sx_vm *vm, int count)
{
    sx_frame *frame = sx_stack_make_room(vm, vm->registers.frame, sx_size_of_arguments(count));
    return sx_with_arguments(frame, count, frame->flags & SX_FRAME_SAVED);
}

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
            frame->slots[count] = SX_NO_VALUE;
        return frame;
    }
    sx_frame *moved = (sx_frame *)&frame->slots[count];
    *moved = *frame;
    for (int32_t i = 0; i < parameter_count; i++)
        sx_copy(&moved->slots[i], &frame->slots[i]);
    return moved;
}

#endif
