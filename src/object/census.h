/* The census. The runtime lists its symbols, its shadows and its speculating code, which the collector would
 * therefore keep for ever; and only the runtime knows that a tag refers to a shadow. So now and then it finds
 * out for itself which entries are still in use, and drops the others.
 *
 * Something is in use if it can be reached from the runtime, or from the C stack of the thread that is
 * running it. Whatever else holds values, such as a host's handles, must hang off the runtime. */
#ifndef SX_OBJECT_CENSUS_H
#define SX_OBJECT_CENSUS_H

#include "object/runtime.h"

/* Notes that a new entry keeps about so many bytes alive, and requests a census once one would pay. */
void sx_census_charge(sx_vm *vm, size_t bytes);

/* For a safe point of the machine. Allocates only after the tables are whole again. */
void sx_census_take(sx_vm *vm);

#endif
