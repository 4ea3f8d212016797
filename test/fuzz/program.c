/* Compiles and runs a tree, with and without --plain. */
#include "builtin/boot.h"
#include "builtin/stream.h"
#include "compile/code.h"
#include "fuzz/target.h"
#include "machine/machine.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

enum { MAX_DEPTH = 500, BUDGET_MICROSECONDS = 30000 };

static const sx_block *program;
static sx_vm *volatile running;
static jmp_buf given_up;

_Noreturn void fuzz_give_up(void)
{
    /* Starting a runtime has made a call that allowed-calls should list. */
    if (!running)
        abort();
    longjmp(given_up, 1);
}

static void end_budget(int signal_number)
{
    sx_machine_interrupt(running);
}

/* In processor time, so that a busy machine finds the same. */
static void set_budget(long microseconds)
{
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = end_budget, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

static int discard(void *context, const char *bytes, size_t length)
{
    return 0;
}

static void compile_with_inner(sx_vm *vm, sx_code *code)
{
    if (code->block)
        sx_compile(vm, code);
    for (sx_code *inner = code->first_inner; inner; inner = inner->next_inner)
        compile_with_inner(vm, inner);
}

/* A run compiles only what it reaches, so every block is compiled first. */
static sx_value compile_and_run(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_object *lexical = sx_object_new(vm, SX_PROTO(vm, GLOBAL));
    sx_object *dynamic = sx_object_new(vm, SX_PROTO(vm, GLOBAL));
    sx_scope *root = sx_scope_new_root(vm, lexical, dynamic);
    for (size_t i = 0; i < program->statements.count; i++)
        compile_with_inner(vm, sx_code_for_statement(vm, program, i, root));
    set_budget(BUDGET_MICROSECONDS);
    return sx_evaluate(vm, program, lexical, dynamic, NULL);
}

static void run_in_mode(bool is_plain)
{
    static const sx_primitive runner = {"fuzz", compile_and_run, "ignored:", NULL};
    sx_vm *vm = running = sx_vm_new(&(sx_options){.is_plain = is_plain, .max_depth = MAX_DEPTH});
    if (!vm)
        abort();
    if (setjmp(given_up) == 0) {
        vm->heap.exhausted = &given_up;
        sx_stream_redirect(vm, STDOUT_FILENO, discard, NULL);
        sx_stream_redirect(vm, STDERR_FILENO, discard, NULL);
        sx_machine_call(vm, sx_primitive_new(vm, &runner, NULL), sx_nil(vm), 0, NULL);
    }
    set_budget(0);
    if (setjmp(given_up) == 0)
        sx_vm_free(vm);
    running = NULL;
}

void fuzz_program(const sx_block *tree)
{
    program = tree;
    run_in_mode(false);
    run_in_mode(true);
}
