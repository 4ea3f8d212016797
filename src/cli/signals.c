#include "cli/signals.h"

#include "machine/machine.h"

#include <signal.h>

/* A signal belongs to the process, and its handler takes no context, so this cannot live in a runtime. */
static _Atomic(sx_vm *) target;

static void on_interrupt(int number)
{
    sx_vm *vm = atomic_load(&target);
    if (vm)
        sx_machine_interrupt(vm);
}

void sx_signals_start(void)
{
    /* Without SA_RESTART, so that a blocked read returns. A shell's background job keeps ignoring Ctrl-C. */
    struct sigaction action = {.sa_handler = on_interrupt};
    struct sigaction inherited;
    sigemptyset(&action.sa_mask);
    if (sigaction(SIGINT, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
        sigaction(SIGINT, &action, NULL);
}

void sx_interrupts_go_to(sx_vm *vm)
{
    atomic_store(&target, vm);
}
