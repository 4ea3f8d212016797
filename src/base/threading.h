/* Threads, and telling the collector of them. A program that has only one pays for none of this. */
#ifndef SX_BASE_THREADING_H
#define SX_BASE_THREADING_H

#include <stddef.h>

/* Readies the collector for more threads, and starts it if need be. If it had been started already, the first
 * call must come from a thread that it knows. */
void sx_memory_share(void);

/* Does work that may touch collected memory, on any thread. Unless the collector knew the thread already, it
 * does so only until this returns, and scans none of the caller's stack. */
void sx_memory_visit(void (*work)(void *context), void *context);

/* Starts a detached thread that takes no signals but the collector's. Returns 0 or an errno. */
int sx_thread_start(void *(*body)(void *argument), void *argument, size_t stack_size);

#endif
