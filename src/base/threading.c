/* Threads are registered by hand, so pthread_create() must stay the system's. */
#define GC_THREADS 1
#define GC_NO_THREAD_REDIRECTS 1

#include "base/threading.h"

#include "base/memory.h"

#include <gc.h>
#include <pthread.h>
#include <signal.h>

static void allow_threads(void)
{
    if (GC_is_init_called()) {
        GC_allow_register_threads();
        return;
    }
    /* The collector takes the thread that starts it for the main one, which this need not be. */
    struct GC_stack_base bottom = {.mem_base = &bottom};
    GC_set_stackbottom(NULL, &bottom);
    sx_memory_start();
    GC_allow_register_threads();
    GC_unregister_my_thread();
}

void sx_memory_share(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, allow_threads);
}

/* ---- Visiting ---- */

typedef struct visit {
    void (*work)(void *context);
    void *context;
} visit;

/* Out of line, so that all its variables lie inside the part of the stack that is scanned. */
static SX_NOINLINE void *visit_registered(struct GC_stack_base *bottom, void *argument)
{
    const visit *asked = argument;
    bool is_guest = GC_register_my_thread(bottom) == GC_SUCCESS;
    asked->work(asked->context);
    if (is_guest)
        GC_unregister_my_thread();
    return NULL;
}

void sx_memory_visit(void (*work)(void *context), void *context)
{
    sx_memory_share();
    /* A collection would wait for ever on a thread that blocks the signal to pause. */
    sigset_t pause;
    sigset_t previous;
    sigemptyset(&pause);
    sigaddset(&pause, GC_get_suspend_signal());
    pthread_sigmask(SIG_UNBLOCK, &pause, &previous);
    GC_call_with_stack_base(visit_registered, &(visit){work, context});
    if (sigismember(&previous, GC_get_suspend_signal()))
        pthread_sigmask(SIG_BLOCK, &pause, NULL);
}

/* ---- Starting ---- */

int sx_thread_start(void *(*body)(void *argument), void *argument, size_t stack_size)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, stack_size);

    /* The new thread inherits this mask. Meanwhile this one may need a lock that a paused thread holds. */
    sigset_t blocked;
    sigset_t previous;
    sigfillset(&blocked);
    sigdelset(&blocked, GC_get_suspend_signal());
    pthread_sigmask(SIG_SETMASK, &blocked, &previous);
    pthread_t thread;
    int error = pthread_create(&thread, &attributes, body, argument);
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    pthread_attr_destroy(&attributes);
    return error;
}
