/* --max-heap. */
#ifndef SX_CLI_HEAP_LIMIT_H
#define SX_CLI_HEAP_LIMIT_H

#include <stddef.h>

/* Limits the collected heap of the whole process, unless `bytes` is 0. */
void sx_limit_heap(size_t bytes);

#endif
