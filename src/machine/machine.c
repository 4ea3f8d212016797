#include "machine/machine.h"

#include "compile/speculation.h"
#include "machine/activation.h"
#include "machine/call.h"
#include "machine/dispatch.h"
#include "machine/emergency.h"
#include "machine/provided.h"
#include "machine/stack.h"
#include "machine/throw.h"
#include "machine/trace.h"

/* Each run inside another takes C stack. */
enum { MAX_RUN_DEPTH = 100, FIRST_STACK_SIZE = 16 << 10 };

static sx_value force(sx_vm *vm, sx_object *holder, sx_symbol *name, sx_value lazy)
{
    return sx_is_trace(lazy) ? sx_trace_force(vm, lazy)
                             : sx_setter_new(vm, sx_value_of(holder), lazy.as.symbol);
}

static sx_value make_shim(sx_vm *vm)
{
    static const sx_source source = {"hook", .is_library = true};
    static const sx_block block = {.source = &source};
    sx_code *code = sx_new(vm, sizeof *code);
    *code = (sx_code){.frame_size = SX_NOT_COMPILED,
                      .role = SX_ROLE_SHIM,
                      .block = &block,
                      .unit = sx_new(vm, sizeof(sx_unit))};
    code->unit->source = &source;
    return sx_closure_new(vm, code, vm->machine->global_scope);
}

void sx_machine_limit_depth(sx_vm *vm, uint32_t max_depth)
{
    /* Handlers may go a few times deeper, and that must not overflow the count. */
    vm->depth_limit = vm->machine->max_depth = max_depth < UINT32_MAX / 8 ? max_depth : UINT32_MAX / 8;
}

void sx_machine_init(sx_vm *vm)
{
    static const sx_primitive stepper = {"step", NULL, "ignored: ...", NULL};
    sx_machine *machine = vm->machine = sx_new(vm, sizeof *machine);
    vm->upcalls = (sx_upcalls){sx_review_code, force, sx_closure_changed, sx_realize_scopes,
                               .complete_scope = sx_complete_scope};
    sx_machine_limit_depth(vm, SX_DEFAULT_MAX_DEPTH);
    machine->global_scope = sx_scope_new_root(vm, SX_PROTO(vm, GLOBAL), SX_PROTO(vm, GLOBAL));
    machine->stepper = sx_primitive_new(vm, &stepper, NULL);
    machine->shim = make_shim(vm);
}

void sx_machine_interrupt(sx_vm *vm)
{
    sx_request(vm, SX_REQUEST_INTERRUPT);
}

void sx_machine_stop(sx_vm *vm)
{
    atomic_store(&vm->machine->is_stopping, true);
    sx_machine_interrupt(vm);
}

bool sx_is_interrupted(const sx_vm *vm)
{
    return atomic_load(&vm->requests) & SX_REQUEST_INTERRUPT;
}

/* ---- Runs ---- */

static sx_value give_result(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return result;
}

/* The outermost frame of a run stays to the end, so that every continuation has a frame. */
static sx_value call_first(sx_vm *vm, sx_value self, sx_value *args, sx_value callee)
{
    if (vm->machine->run_depth > MAX_RUN_DEPTH)
        return sx_throw(vm, SX_PROTO_STACK_OVERFLOW_ERROR,
                        "Calls from a host's methods are more than %d deep", MAX_RUN_DEPTH);
    return sx_call(vm, callee, self, SX_FORWARD, NULL, give_result);
}

static sx_value start_run(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args)
{
    if (!sx_is_in_emergency(vm))
        sx_heap_take_reserve(&vm->heap);
    sx_realize_scopes(vm);
    sx_stack_adopt(vm, sx_stack_new(vm, FIRST_STACK_SIZE, vm->machine->origin, 0));
    vm->registers = (sx_registers){.pc = sx_floor_code, .frame = vm->machine->stack.floor};
    sx_value signal = sx_stack_step(vm, call_first, self, count, args);
    vm->registers.value = callee;
    return signal;
}

static void run(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args)
{
    jmp_buf exhausted;
    volatile bool can_throw = false;
    /* With no handler in force a report follows, which may itself lack the memory. */
    volatile int reports_left = 2;
    vm->heap.exhausted = &exhausted;
    if (setjmp(exhausted) == 0) {
        sx_value signal = start_run(vm, callee, self, count, args);
        can_throw = true;
        sx_dispatch(vm, signal);
    } else if (can_throw && (vm->registers.handlers || reports_left-- > 0)) {
        can_throw = false;
        sx_value signal = sx_raise_memory_error(vm);
        can_throw = true;
        sx_dispatch(vm, signal);
    } else {
        vm->machine->outcome = (sx_outcome){SX_RUN_THREW, SX_PROTO_VALUE(vm, MEMORY_ERROR), 1,
                                            "MemoryError - There is no more memory\n"};
    }
}

sx_outcome sx_machine_call(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args)
{
    return sx_machine_call_from(vm, vm->machine->global_scope, callee, self, count, args);
}

sx_outcome sx_machine_call_from(sx_vm *vm, sx_scope *origin, sx_value callee, sx_value self, int count,
                                const sx_value *args)
{
    sx_machine *machine = vm->machine;
    sx_scope *outer_origin = machine->origin;
    sx_registers outer_registers = vm->registers;
    sx_stack outer_stack = machine->stack;
    uint64_t outer_run = machine->run;
    jmp_buf *outer_exhausted = vm->heap.exhausted;

    machine->origin = origin;
    machine->run = machine->run_depth++ > 0 ? ++machine->runs_started : 0;
    run(vm, callee, self, count, args);
    machine->run_depth--;

    vm->heap.exhausted = outer_exhausted;
    machine->origin = outer_origin;
    machine->run = outer_run;
    machine->stack = outer_stack;
    vm->registers = outer_registers;
    vm->dynamic_epoch++;
    sx_stack_publish_limit(vm);
    return machine->outcome;
}

/* ---- Evaluating a program ---- */

enum { PROGRAM, ROOT, STATEMENT };

/* A program holds its tree and its code, so among deep calls it counts as several: endless recursion through
 * `eval` then overflows in no more memory than any other. */
enum { FREE_EVALUATION_DEPTH = 10000, EVALUATION_WEIGHT = 10 };

static sx_value run_statement(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    const sx_block *program = args[PROGRAM].as.pointer;
    sx_scope *root = args[ROOT].as.pointer;
    size_t index = (size_t)args[STATEMENT].as.integer++;
    if (index == program->statements.count)
        return sx_nil(vm);
    sx_value statement = sx_closure_new(vm, sx_code_for_statement(vm, program, index, root), root);
    sx_stack_trim(vm);
    return sx_call(vm, statement, self, 0, NULL,
                   index + 1 < program->statements.count ? run_statement : NULL);
}

sx_value sx_evaluate(sx_vm *vm, const sx_block *program, sx_object *lexical, sx_object *dynamic,
                     sx_next *next)
{
    sx_value args[] = {sx_opaque(program), sx_opaque(sx_scope_new_root(vm, lexical, dynamic)), sx_int(vm, 0)};
    sx_value signal = sx_call_step(vm, run_statement, sx_nil(vm), SX_COUNT(args), args, next);
    if (vm->registers.frame->depth > FREE_EVALUATION_DEPTH)
        vm->registers.frame->depth += EVALUATION_WEIGHT;
    return signal;
}
