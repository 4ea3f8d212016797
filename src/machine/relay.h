/* Relays: methods written in C that stand for a slot of another object, and fetch it anew on each call. */
#ifndef SX_MACHINE_RELAY_H
#define SX_MACHINE_RELAY_H

#include "machine/frame.h"

typedef struct sx_relay {
    sx_value holder;
    sx_symbol *name;
    sx_cell_cache cache;
} sx_relay;

/* What a row does with a method that it finds, so that the machine can do it without running the row. */
typedef enum {
    SX_RELAY_OTHERWISE,
    SX_RELAY_RUNS_ON_RECEIVER,
    SX_RELAY_SENDS_ME,
} sx_relay_habit;

/* A method made from `row`, whose data is an sx_relay. */
sx_value sx_relay_new(sx_vm *vm, const sx_primitive *row, sx_relay_habit habit, sx_value holder,
                      sx_symbol *name);

/* Tells the machine that a primitive only runs its receiver on itself, and forwards. */
void sx_note_runs_receiver(const sx_vm *vm, sx_value primitive);
/* Hands the slot that the running relay stands for, uncalled, to `next`. */
SX_INLINE sx_value sx_relay_fetch(sx_vm *vm, sx_value self, sx_value *args, sx_next *next)
{
    const sx_relay *relay = sx_primitive_data(vm);
    sx_value found = sx_lookup(vm, relay->holder, relay->name);
    if (SX_LIKELY(sx_is_bound(found)))
        return next(vm, self, args, found);
    return sx_retrieve(vm, relay->holder, relay->name, next);
}

#endif
