/* Channels: queues that runtimes share. */
#ifndef SX_BUILTIN_CHANNEL_H
#define SX_BUILTIN_CHANNEL_H

#include "object/runtime.h"

typedef struct sx_channel sx_channel;

/* The channel that a value stands for, or NULL. */
sx_channel *sx_channel_of(sx_value value);

/* The object that stands for a channel in this runtime: the same one, for as long as anything can tell. */
sx_value sx_channel_value(sx_vm *vm, sx_channel *channel);

#endif
