/* The general cases of instructions, for when no cache or shortcut serves. Each works on the machine's
 * registers, and returns the value for register `a`, or a signal. */
#ifndef SX_MACHINE_GENERAL_H
#define SX_MACHINE_GENERAL_H

#include "machine/frame.h"

sx_value sx_general_read(sx_vm *vm);
sx_value sx_general_slot(sx_vm *vm);
sx_value sx_general_store(sx_vm *vm);
sx_value sx_general_store_cell(sx_vm *vm);
sx_value sx_general_set_slot(sx_vm *vm);
sx_value sx_general_take(sx_vm *vm);

/* The instructions that have no quick case at all. */
sx_value sx_general_instruction(sx_vm *vm);

/* A send's cache is refilled on each of its first misses, and then now and again. */
enum { SX_EAGER_REFILLS = 8, SX_REFILL_PERIOD = 64 };
/* Each refills a cache, and returns the slot; or NULL if it takes a general lookup. Neither allocates. */
sx_value *sx_refill_send(sx_vm *vm, sx_send_cache *cache, sx_object *object);
sx_value *sx_refill_cell(sx_vm *vm, sx_cell_cache *cache);

#endif
