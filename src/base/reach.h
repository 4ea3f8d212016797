/* Finding the collected blocks that can be reached from some roots. This is the collector's own work, done
 * again for a caller that gives meaning to words which are not pointers. It is as conservative. */
#ifndef SX_BASE_REACH_H
#define SX_BASE_REACH_H

#include "base/compiler.h"

#include <stddef.h>

typedef struct sx_reach sx_reach;

/* These run while the collector is locked, on behalf of every thread. They must not allocate. */
typedef struct sx_reach_client {
    void *context;
    /* Names the roots besides this thread's stack. */
    void (*begin)(void *context, sx_reach *reach);
    /* The block that a word with its top bit set keeps alive, or NULL. */
    const void *(*resolve)(void *context, uint64_t word);
    /* Acts on the findings. Is not called if there was no memory for them. */
    void (*conclude)(void *context, const sx_reach *reach);
} sx_reach_client;

/* Returns how many bytes it read. */
size_t sx_reach_survey(const sx_reach_client *client);

/* For `begin`: a root; and, before any root, a block whose contents are to count for nothing. */
void sx_reach_add(sx_reach *reach, const void *pointer);
void sx_reach_ignore(sx_reach *reach, const void *block);

bool sx_reach_includes(const sx_reach *reach, const void *block);

#endif
