/* Complex numbers as C sees them. Apart from number.h, because <complex.h> takes the name `I`. */
#ifndef SX_OBJECT_COMPLEX_NUMBER_H
#define SX_OBJECT_COMPLEX_NUMBER_H

#include "object/number.h"

#include <complex.h>

/* Any number, widened. */
double complex sx_number_to_complex(sx_vm *vm, sx_value number);

SX_INLINE sx_value sx_complex(sx_vm *vm, double complex z)
{
    return sx_complex_new(vm, creal(z), cimag(z));
}

#endif
