/* The list of frames in a report. */
#ifndef SX_MACHINE_BACKTRACE_H
#define SX_MACHINE_BACKTRACE_H

#include "machine/place.h"

/* Adds a line for each frame, with repeats and the library's frames folded: a few dozen at any depth. */
void sx_add_backtrace(sx_vm *vm, sx_buffer *report, sx_frame_walk walk);

#endif
