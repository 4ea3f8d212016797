/* Ctrl-C. */
#ifndef SX_CLI_SIGNALS_H
#define SX_CLI_SIGNALS_H

#include "object/value.h"

enum { SX_EXIT_INTERRUPTED = 130 };

void sx_signals_start(void);

/* Makes Ctrl-C interrupt the program in `vm`. With NULL, it does nothing. */
void sx_interrupts_go_to(sx_vm *vm);

#endif
