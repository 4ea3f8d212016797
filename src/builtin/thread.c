/* Thread: a job, done by a new runtime on a thread of the system. */
#include "builtin/thread.h"

#include "base/threading.h"
#include "builtin/builtin.h"
#include "builtin/job.h"
#include "builtin/library.h"
#include "builtin/monitor.h"
#include "builtin/port.h"
#include "machine/machine.h"

#include <errno.h>
#include <gc.h>

enum { STACK_SIZE = 4 << 20 };

/* A thread that is stuck in the system, such as in opening a FIFO, is left behind after this long. */
enum { MILLISECONDS_TO_STOP = 2000 };

typedef struct sx_thread {
    sx_monitor monitor;
    sx_job *job;    /* which only the thread itself may touch until it has finished */
    sx_vm **runner; /* holds its runtime while that exists, in a block that is not scanned */
    bool is_stopping;
    bool has_finished;
    struct sx_thread *next; /* in the list of the runtime that started it */
} sx_thread;

typedef struct thread_record {
    sx_record record;
    sx_thread *thread;
} thread_record;

static const sx_record_type thread_type = {"Thread", sizeof(thread_record)};

/* ---- On the thread ---- */

static void set_runner(sx_thread *thread, sx_vm *vm)
{
    sx_monitor_enter(&thread->monitor);
    *thread->runner = vm;
    if (vm && thread->is_stopping)
        sx_machine_stop(vm);
    sx_monitor_leave(&thread->monitor, false);
}

static void do_job(void *root)
{
    sx_thread *thread = *(sx_thread **)root;
    GC_FREE(root);
    sx_vm *vm = sx_vm_new(sx_job_options(thread->job));
    if (vm) {
        set_runner(thread, vm);
        sx_job_perform(vm, thread->job);
        set_runner(thread, NULL);
        sx_vm_free(vm);
    }
    sx_monitor_enter(&thread->monitor);
    thread->has_finished = true;
    sx_monitor_leave(&thread->monitor, true);
}

static void *thread_main(void *root)
{
    sx_memory_visit(do_job, root);
    return NULL;
}

/* ---- Starting and stopping ---- */

static bool has_finished(const void *subject)
{
    const sx_thread *thread = subject;
    return thread->has_finished;
}

static void forget_finished(sx_vm *vm)
{
    for (sx_thread **link = &vm->library->threads; *link;) {
        sx_thread *thread = *link;
        sx_monitor_enter(&thread->monitor);
        if (thread->has_finished) {
            *link = thread->next;
            thread->next = NULL;
        } else {
            link = &thread->next;
        }
        sx_monitor_leave(&thread->monitor, false);
    }
}

/* Returns 0 or an errno. A root keeps the thread's structure alive until the collector knows the thread. */
static int start(sx_vm *vm, sx_thread *thread)
{
    sx_memory_share();
    sx_thread **root = GC_MALLOC_UNCOLLECTABLE(sizeof *root);
    if (!root)
        return ENOMEM;
    *root = thread;
    int error = sx_thread_start(thread_main, root, STACK_SIZE);
    if (error) {
        GC_FREE(root);
        return error;
    }
    thread->next = vm->library->threads;
    vm->library->threads = thread;
    return 0;
}

void sx_threads_stop(sx_vm *vm)
{
    for (sx_thread *thread = vm->library->threads; thread; thread = thread->next) {
        sx_monitor_enter(&thread->monitor);
        thread->is_stopping = true;
        if (*thread->runner)
            sx_machine_stop(*thread->runner);
        sx_monitor_leave(&thread->monitor, false);
    }
    int pauses_left = MILLISECONDS_TO_STOP / SX_WAIT_MILLISECONDS;
    for (sx_thread *thread = vm->library->threads; thread; thread = thread->next) {
        sx_monitor_enter(&thread->monitor);
        while (!thread->has_finished && pauses_left > 0)
            pauses_left -= !sx_monitor_pause(&thread->monitor);
        sx_monitor_leave(&thread->monitor, false);
    }
}

/* ---- Methods ---- */

static sx_thread *thread_new(sx_vm *vm, sx_job *job)
{
    sx_thread *thread = sx_new(vm, sizeof *thread);
    sx_monitor_init(&thread->monitor);
    thread->job = job;
    thread->runner = sx_alloc_bytes(&vm->heap, sizeof(sx_vm *));
    *thread->runner = NULL;
    return thread;
}

static sx_value thread_spawn(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_job *job = sx_job_new(vm, args[0], args + 1, (size_t)sx_argument_count(vm) - 1);
    if (!job)
        return SX_THROWN;
    thread_record *record = sx_record_new(vm, &thread_type, sx_object_of(vm, self));
    record->thread = thread_new(vm, job);
    forget_finished(vm);
    sx_flush_standard_output(vm);
    int error = start(vm, record->thread);
    return error ? sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot start a thread: %s", strerror(error))
                 : sx_value_of(&record->record.object);
}

static sx_value thread_join(sx_vm *vm, sx_value self, sx_value *args)
{
    const thread_record *record = sx_as_record(self, &thread_type);
    if (!record)
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "Expected a Thread made by spawn, not %s",
                        sx_describe_kind(self));
    sx_thread *thread = record->thread;
    if (!sx_monitor_enter_when(vm, &thread->monitor, has_finished, thread))
        return SX_THROWN;
    sx_monitor_leave(&thread->monitor, false);
    return sx_job_result(vm, thread->job);
}

static const sx_primitive thread_primitives[] = {
    {"spawn", thread_spawn, "!any: held method, ...",
     "Calls the method's code, without its closure, on copies of the other arguments, in a new runtime on a "
     "new thread."},
    {"join", thread_join,
     "!any:", "Waits for the thread, and returns a copy of its result or throws what it threw."},
};

void sx_install_thread(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, THREAD), thread_primitives);
}
