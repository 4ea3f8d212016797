/* Sorting by `<`. */
#ifndef SX_BUILTIN_SORT_H
#define SX_BUILTIN_SORT_H

#include "machine/primitive.h"

/* Sorts as the rest of a primitive, and takes over `args[0]`. `rows` holds runs of `width` values, of which
 * the first is the key and the last the element. The result is a new Array of the elements. */
sx_value sx_sort(sx_vm *vm, sx_value *args, const sx_array *rows, size_t width);

#endif
