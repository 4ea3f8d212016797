/* Monitors: a lock, and a way to wait for a change in what it guards. Nothing may allocate while it holds the
 * lock, since an allocation may jump. */
#ifndef SX_BUILTIN_MONITOR_H
#define SX_BUILTIN_MONITOR_H

#include "object/runtime.h"

#include <pthread.h>

typedef struct sx_monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} sx_monitor;

/* How long one wait lasts at most. An interrupt cannot wake a thread, which must look for one this often. */
enum { SX_WAIT_MILLISECONDS = 50 };

void sx_monitor_init(sx_monitor *monitor);
void sx_monitor_enter(sx_monitor *monitor);

/* Wakes every thread that waits, if there has been a change. */
void sx_monitor_leave(sx_monitor *monitor, bool has_changed);

/* Lets go of the lock until there is a change or the time is up. False if the time is up. */
bool sx_monitor_pause(sx_monitor *monitor);

/* Enters once `is_ready (subject)` holds. Returns false, outside and after a throw, if the runtime is
 * interrupted first. What the runtime has printed appears before anything that another prints in response. */
bool sx_monitor_enter_when(sx_vm *vm, sx_monitor *monitor, bool (*is_ready)(const void *subject),
                           const void *subject);

#endif
