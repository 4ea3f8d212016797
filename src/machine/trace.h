/* Stack traces. */
#ifndef SX_MACHINE_TRACE_H
#define SX_MACHINE_TRACE_H

#include "object/object.h"

/* The frames of the running program, as a value to put in a slot. It becomes a StackFrame, with `file`,
 * `line`, `column` and `name`, when that slot is first read. Only sx_define() may be given it.
 * It keeps only the innermost calls. */
sx_value sx_trace_lazily(sx_vm *vm);

/* The innermost StackFrame of such a trace. */
sx_value sx_trace_force(sx_vm *vm, sx_value lazy);

/* Tells a trace from other lazy values. */
bool sx_is_trace(sx_value lazy);

#endif
