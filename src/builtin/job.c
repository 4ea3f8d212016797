#include "builtin/job.h"

#include "builtin/environment.h"
#include "builtin/library.h"
#include "builtin/loading.h"
#include "builtin/parcel.h"
#include "builtin/port.h"
#include "machine/frame.h"
#include "object/array.h"

#include <unistd.h>

/* What a thread's runtime takes over from the one that starts it. */
typedef struct heritage {
    sx_options options;
    char **environment;
    const char *module_folder;
    const sx_parcel *load_path;
    struct {
        sx_writer *writer;
        void *context;
    } outputs[STDERR_FILENO + 1];
} heritage;

/* A throw of something that cannot cross. */
typedef struct exception {
    sx_proto_id kind; /* the nearest one that every runtime has */
    const char *name; /* of its own kind, or NULL */
    const char *message;
    const char *report;
} exception;

struct sx_job {
    heritage heritage;
    const sx_block *code;
    const sx_parcel *arguments;

    const sx_parcel *result; /* or NULL, for the exception */
    bool is_result_thrown;
    exception exception;
};

/* ---- Making ---- */

static sx_value load_path_of(sx_vm *vm)
{
    sx_value loader = sx_dynamic_value(vm, sx_intern(vm, "$moduleLoader"));
    sx_value path = sx_is_bound(loader) ? sx_lookup(vm, loader, sx_intern(vm, "loadPath")) : loader;
    return sx_is(path, SX_ARRAY) ? path : sx_array_value(sx_array_new(vm, 0));
}

/* Returns false after a throw. */
static bool bequeath(sx_vm *vm, heritage *to)
{
    to->options = (sx_options){.is_plain = vm->is_plain, .max_depth = vm->machine->max_depth};
    to->environment = sx_environment_copy(vm);
    to->module_folder = vm->library->module_folder;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        to->outputs[descriptor].writer = sx_standard_port(vm, descriptor)->writer;
        to->outputs[descriptor].context = sx_standard_port(vm, descriptor)->context;
    }
    to->load_path = sx_pack(vm, load_path_of(vm));
    return to->load_path != NULL;
}

sx_job *sx_job_new(sx_vm *vm, sx_value method, const sx_value *args, size_t count)
{
    const sx_code *code = sx_is(method, SX_METHOD) ? method.as.method->code : NULL;
    if (!code || code->signature || !code->block) {
        sx_throw(vm, SX_PROTO_TYPE_ERROR, "A thread runs a method that is written in braces, not %s",
                 code ? "a built-in one" : sx_describe_kind(method));
        return NULL;
    }
    sx_job *job = sx_new(vm, sizeof *job);
    job->code = code->block;
    job->exception = (exception){SX_PROTO_MEMORY_ERROR, .message = "The thread ran out of memory"};
    job->arguments = sx_pack(vm, sx_array_value(sx_array_of(vm, args, count)));
    return job->arguments && bequeath(vm, &job->heritage) ? job : NULL;
}

const sx_options *sx_job_options(const sx_job *job)
{
    return &job->heritage.options;
}

/* ---- Running ---- */

static void inherit(sx_vm *vm, const heritage *from)
{
    vm->library->environment = from->environment;
    vm->library->module_folder = from->module_folder;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        sx_stream_redirect(vm, descriptor, from->outputs[descriptor].writer,
                           from->outputs[descriptor].context);
    sx_define(vm, SX_PROTO(vm, MODULE_LOADER), sx_intern(vm, "loadPath"), sx_unpack(vm, from->load_path));
}

/* A program whose one statement is the method's literal. */
static const sx_block *program_of(sx_vm *vm, const sx_block *code)
{
    sx_node *literal = sx_new(vm, sizeof *literal);
    *literal = (sx_node){SX_NODE_METHOD, code->position, .as.block = (sx_block *)code};
    sx_block *program = sx_new(vm, sizeof *program);
    *program = (sx_block){{sx_new(vm, sizeof(sx_node *)), 1}, code->source, .position = code->position};
    program->statements.items[0] = literal;
    return program;
}

static sx_value keep_result(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    sx_job *job = sx_primitive_data(vm);
    job->result = sx_pack(vm, result);
    return job->result ? result : SX_THROWN;
}

static sx_value call_method(sx_vm *vm, sx_value self, sx_value *args, sx_value method)
{
    const sx_job *job = sx_primitive_data(vm);
    const sx_array *arguments = sx_unpack(vm, job->arguments).as.array;
    return sx_call(vm, method, method.as.method->closure, (int)arguments->count, arguments->items,
                   keep_result);
}

static sx_value begin(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_job *job = sx_primitive_data(vm);
    inherit(vm, &job->heritage);
    sx_object *global = SX_PROTO(vm, GLOBAL);
    sx_object *lexical = sx_object_new(vm, global);
    sx_object *dynamic = sx_object_new(vm, global);
    sx_pair_scopes(vm, lexical, dynamic, global, NULL);
    return sx_evaluate(vm, program_of(vm, job->code), lexical, dynamic, call_method);
}

/* ---- Describing a throw ---- */

static sx_proto_id nearest_kind(sx_vm *vm, sx_value thrown)
{
    /* A prototype comes after those that it inherits from. */
    for (int id = SX_PROTO_INTERRUPT; id > SX_PROTO_EXCEPTION; id--)
        if (sx_is_instance(vm, thrown, sx_value_of(vm->prototypes[id])))
            return (sx_proto_id)id;
    return SX_PROTO_EXCEPTION;
}

/* The text of a slot of what was thrown, or NULL. */
static const char *ask(sx_vm *vm, sx_value thrown, sx_symbol *name)
{
    sx_value slot = sx_lookup(vm, thrown, name);
    if (sx_is(slot, SX_METHOD)) {
        sx_outcome answer = sx_machine_call(vm, slot, thrown, 0, NULL);
        slot = answer.ending == SX_RUN_RETURNED ? answer.value : SX_NO_VALUE;
    }
    slot = sx_unboxed(slot);
    return sx_is(slot, SX_STRING)
               ? sx_copy_text(&vm->heap, sx_string_bytes(vm, slot.as.string), slot.as.string->length)
               : NULL;
}

static void keep_throw(sx_vm *vm, sx_job *job, sx_outcome outcome)
{
    job->is_result_thrown = true;
    job->result = sx_pack(vm, outcome.value);
    if (job->result)
        return;
    const char *message = ask(vm, outcome.value, SX_NAME(vm, message));
    job->exception =
        (exception){nearest_kind(vm, outcome.value), ask(vm, outcome.value, SX_NAME(vm, to_string)),
                    message ? message : "A thread threw an object with no message", outcome.report};
}

/* A failure to write is the job's, unless it has failed already. */
static void check_output(sx_vm *vm, sx_job *job)
{
    const char *name;
    int error = sx_streams_flush(vm, &name);
    if (error == 0 || job->is_result_thrown)
        return;
    sx_buffer message = {.heap = &vm->heap};
    job->result = NULL;
    sx_buffer_format(&message, "Cannot write to %s: %s", name, strerror(error));
    job->exception = (exception){SX_PROTO_IO_ERROR, .message = sx_buffer_text(&message)};
}

static void run_job(sx_vm *vm, sx_job *job)
{
    static const sx_primitive beginning = {"thread", begin, "!ignored:", NULL};
    sx_outcome outcome = sx_machine_call(vm, sx_primitive_new(vm, &beginning, job), sx_nil(vm), 0, NULL);
    if (outcome.ending == SX_RUN_THREW)
        keep_throw(vm, job, outcome);
    else if (outcome.ending == SX_RUN_EXITED)
        job->result = sx_pack(vm, sx_nil(vm));
    check_output(vm, job);
}

void sx_job_perform(sx_vm *vm, sx_job *job)
{
    jmp_buf exhausted;
    vm->heap.exhausted = &exhausted;
    if (setjmp(exhausted) == 0)
        run_job(vm, job);
    vm->heap.exhausted = NULL;
}

/* ---- The result ---- */

static sx_value throw_exception(sx_vm *vm, const exception *thrown)
{
    sx_throw(vm, thrown->kind, "%s", thrown->message);
    sx_object *made = vm->registers.value.as.object;
    if (thrown->name)
        sx_define(vm, made, SX_NAME(vm, to_string), sx_text_value(vm, thrown->name));
    sx_define(vm, made, sx_intern(vm, "report"),
              thrown->report ? sx_text_value(vm, thrown->report) : sx_nil(vm));
    return SX_THROWN;
}

sx_value sx_job_result(sx_vm *vm, const sx_job *job)
{
    if (!job->result)
        return throw_exception(vm, &job->exception);
    sx_value result = sx_unpack(vm, job->result);
    return job->is_result_thrown ? sx_rethrow(vm, result) : result;
}
