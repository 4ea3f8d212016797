/* Running out of depth or of memory. Handlers run before anything unwinds, so each is thrown with some room
 * lent to them, which is taken back when a jump leaves the place. */
#ifndef SX_MACHINE_EMERGENCY_H
#define SX_MACHINE_EMERGENCY_H

#include "machine/frame.h"

/* How many more activations each leaves its handlers. */
enum { SX_HANDLER_DEPTH = 10000 };

/* Returns SX_THROWN. */
sx_value sx_throw_overflow(sx_vm *vm);

/* For when an allocation has failed. Returns a signal. */
sx_value sx_raise_memory_error(sx_vm *vm);

SX_INLINE bool sx_is_in_emergency(const sx_vm *vm)
{
    return vm->depth_limit > vm->machine->max_depth;
}

/* Ends the emergency if the jump that has just landed has left it. May move the stack, and cannot fail. */
void sx_review_emergency(sx_vm *vm);

#endif
