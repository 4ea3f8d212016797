/* The printed form of a float. */
#ifndef SX_OBJECT_FLOAT_TEXT_H
#define SX_OBJECT_FLOAT_TEXT_H

#include "base/buffer.h"

/* Adds the fewest digits that read back equal, or `inf`, `ninf` or `nan`. */
void sx_float_format(sx_buffer *text, double real);

#endif
