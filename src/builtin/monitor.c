#include "builtin/monitor.h"

#include "builtin/port.h"
#include "machine/primitive.h"

#include <time.h>

enum { MILLISECOND = 1000 * 1000, SECOND = 1000 * MILLISECOND };

void sx_monitor_init(sx_monitor *monitor)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&monitor->changed, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&monitor->lock, NULL);
}

void sx_monitor_enter(sx_monitor *monitor)
{
    pthread_mutex_lock(&monitor->lock);
}

void sx_monitor_leave(sx_monitor *monitor, bool has_changed)
{
    pthread_mutex_unlock(&monitor->lock);
    if (has_changed)
        pthread_cond_broadcast(&monitor->changed);
}

bool sx_monitor_pause(sx_monitor *monitor)
{
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_nsec += (long)SX_WAIT_MILLISECONDS * MILLISECOND;
    deadline.tv_sec += deadline.tv_nsec / SECOND;
    deadline.tv_nsec %= SECOND;
    /* NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions,cert-con36-c,cert-con54-cpp): its callers loop. */
    return pthread_cond_timedwait(&monitor->changed, &monitor->lock, &deadline) == 0;
}

bool sx_monitor_enter_when(sx_vm *vm, sx_monitor *monitor, bool (*is_ready)(const void *subject),
                           const void *subject)
{
    sx_flush_standard_output(vm);
    sx_monitor_enter(monitor);
    while (!is_ready(subject)) {
        if (sx_is_interrupted(vm)) {
            sx_monitor_leave(monitor, false);
            sx_throw_interrupt(vm);
            return false;
        }
        sx_monitor_pause(monitor);
    }
    return true;
}
