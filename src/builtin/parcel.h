/* Parcels: values on their way from one runtime to another. A parcel is immutable, refers to no runtime, and
 * may be unpacked any number of times. */
#ifndef SX_BUILTIN_PARCEL_H
#define SX_BUILTIN_PARCEL_H

#include "object/runtime.h"

typedef struct sx_parcel sx_parcel;

/* Returns NULL, after throwing a TypeError, if the value is or holds one that cannot cross. */
const sx_parcel *sx_pack(sx_vm *vm, sx_value value);

/* A copy of the value, whose Arrays and Dicts are shared, cyclic and frozen as the original's were. */
sx_value sx_unpack(sx_vm *vm, const sx_parcel *parcel);

#endif
