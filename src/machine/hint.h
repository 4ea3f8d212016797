/* Hints: the likely fix for an error that newcomers often make. */
#ifndef SX_MACHINE_HINT_H
#define SX_MACHINE_HINT_H

#include "machine/place.h"

/* For what was thrown where `walk` starts; or NULL. Runs nothing. */
const char *sx_hint_for(sx_vm *vm, sx_value thrown, sx_frame_walk walk);

#endif
