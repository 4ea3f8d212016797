/* The dispatch loop. */
#ifndef SX_MACHINE_DISPATCH_H
#define SX_MACHINE_DISPATCH_H

#include "machine/frame.h"

/* Acts on a signal about the machine's registers, and runs until one says to stop. */
void sx_dispatch(sx_vm *vm, sx_value signal);

#endif
