/* The way in from the host, and the record of what failed. */
#include "api/host.h"

#include "base/threading.h"
#include "builtin/stream.h"
#include "object/text.h"

#include <gc.h>

/* ---- Failures ---- */

static sx_status status_of(sx_vm *vm, sx_value thrown)
{
    if (sx_is_instance(vm, thrown, SX_PROTO_VALUE(vm, INTERRUPT)))
        return SX_STATUS_INTERRUPTED;
    return sx_is_instance(vm, thrown, SX_PROTO_VALUE(vm, MEMORY_ERROR)) ? SX_STATUS_NO_MEMORY
                                                                        : SX_STATUS_THREW;
}

/* Does not allocate. `message` is static or the start of a block, and `trace` too. */
static void record(sx_runtime *runtime, sx_outcome outcome, const char *message, const char *trace)
{
    sx_level *level = runtime->level;
    level->outcome = outcome;
    level->thrown = (sx_ref){outcome.value, .owner = runtime};
    level->failure = outcome.ending == SX_RUN_EXITED
                         ? (sx_failure){SX_STATUS_EXITED, outcome.status, message, trace, NULL}
                         : (sx_failure){status_of(runtime->vm, outcome.value), outcome.status, message, trace,
                                        &level->thrown};
}

static void record_report(sx_runtime *runtime, sx_outcome outcome, const char *report)
{
    sx_heap *heap = &runtime->vm->heap;
    size_t length = strcspn(report, "\n");
    const char *rest = report + length + (report[length] == '\n');
    record(runtime, outcome, sx_copy_text(heap, report, length), sx_copy_text(heap, rest, strlen(rest)));
}

static void add_slot_text(sx_vm *vm, sx_buffer *text, sx_value object, sx_symbol *name)
{
    sx_value slot = sx_unboxed(sx_lookup(vm, object, name));
    if (sx_is(slot, SX_STRING))
        sx_buffer_add_string(vm, text, slot.as.string);
    else
        sx_buffer_add_text(text, "Exception");
}

/* Of what sx_throw() made outside the machine. */
static void record_pending(sx_runtime *runtime)
{
    sx_vm *vm = runtime->vm;
    sx_value thrown = vm->registers.value;
    sx_buffer report = {.heap = &vm->heap};
    add_slot_text(vm, &report, thrown, SX_NAME(vm, to_string));
    sx_buffer_add_text(&report, " - ");
    add_slot_text(vm, &report, thrown, SX_NAME(vm, message));
    record_report(runtime, (sx_outcome){SX_RUN_THREW, thrown, 1, NULL}, sx_buffer_text(&report));
}

static void record_exhaustion(sx_runtime *runtime)
{
    GC_gcollect(); /* or the next allocation would fail too */
    record(runtime, (sx_outcome){SX_RUN_THREW, SX_PROTO_VALUE(runtime->vm, MEMORY_ERROR), 1, ""},
           "MemoryError - There is no more memory", "");
}

sx_value sx_settle(sx_runtime *runtime, sx_outcome outcome)
{
    sx_vm *vm = runtime->vm;
    const char *stream;
    int error = sx_streams_flush(vm, &stream);
    if (outcome.ending == SX_RUN_THREW)
        record_report(runtime, outcome, outcome.report);
    else if (error)
        return sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot write to %s: %s", stream, strerror(error));
    else if (outcome.ending == SX_RUN_EXITED)
        record(runtime, outcome, "The program asked to exit", "");
    else
        return sx_is_bound(outcome.value) ? outcome.value : sx_nil(vm);
    return SX_REFUSED;
}

const sx_failure *sx_last_failure(const sx_runtime *runtime)
{
    return &runtime->level->failure;
}

/* ---- Serving ---- */

static sx_value check_and_work(sx_runtime *runtime, sx_errand *errand)
{
    for (size_t i = 0; i < errand->operand_count + errand->item_count; i++) {
        const sx_ref *ref =
            i < errand->operand_count ? errand->operands[i] : errand->items[i - errand->operand_count];
        if (!ref && runtime->level->failure.status != SX_STATUS_OK)
            return SX_REFUSED;
        if (!sx_ref_check(runtime, ref))
            return SX_THROWN;
    }
    return errand->work(runtime, errand);
}

static void answer(void *context)
{
    sx_errand *errand = context;
    sx_runtime *runtime = errand->runtime;
    sx_value value = check_and_work(runtime, errand);
    if (sx_is_thrown(value))
        record_pending(runtime);
    else if (sx_is_bound(value))
        errand->result = sx_ref_new(runtime, runtime->level, value);
    errand->has_succeeded = !sx_is_thrown(value) && !sx_identical(value, SX_REFUSED);
}

static void serve(void *context)
{
    sx_errand *errand = context;
    sx_runtime *runtime = errand->runtime;
    if (!sx_heap_attempt(&runtime->vm->heap, answer, errand))
        record_exhaustion(runtime);
    sx_finalize_dead(runtime);
}

bool sx_serve(sx_runtime *runtime, sx_errand *errand)
{
    errand->runtime = runtime;
    /* A method of the host may have handed the runtime to another thread. */
    bool was_serving = runtime->is_serving;
    pthread_t outer = runtime->server;
    runtime->is_serving = true;
    runtime->server = pthread_self();
    if (was_serving && pthread_equal(outer, runtime->server))
        serve(errand);
    else
        sx_memory_visit(serve, errand);
    runtime->is_serving = was_serving;
    runtime->server = outer;
    return errand->has_succeeded;
}

sx_ref *sx_serve_for_ref(sx_runtime *runtime, sx_errand *errand)
{
    sx_serve(runtime, errand);
    return errand->result;
}
