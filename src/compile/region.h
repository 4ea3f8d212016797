/* Regions: runs of steps that, if all goes as expected, make no call and change nothing before their last
 * instruction. Arithmetic on variables and slots is the usual one.
 *
 * A region compiles to shortcuts under one guard. If any of them meets a surprise, such as a method in a
 * variable or a big integer, general code starts the whole region again, and no one can tell. */
#ifndef SX_COMPILE_REGION_H
#define SX_COMPILE_REGION_H

#include "compile/expression.h"

typedef struct sx_region {
    const sx_chain *chain;
    size_t from;
    size_t to;
    bool has_receiver; /* in the chain's `value`; else the region starts the chain */
} sx_region;

/* Shortens `region` to the steps that qualify. False if they are not worth it. */
bool sx_find_region(sx_compiler *compiler, sx_region *region, const sx_destination *destination);

void sx_compile_region(sx_compiler *compiler, sx_region region, sx_destination destination);

/* Whether all of an expression is a region that has no effect. */
bool sx_is_pure(sx_compiler *compiler, const sx_node *node);

/* Emits its shortcuts under the latest guard. They go to `fail` if the value is a method, too. */
void sx_emit_pure(sx_compiler *compiler, const sx_node *node, sx_register to, sx_label fail);
/* The facts that a shortcut for this operator of numbers relies on; 0 if the step is not one. */
unsigned sx_operator_facts(const sx_step *step);

/* Emits that shortcut with the given registers and `fail`, adding its facts to the latest guard. */
void sx_emit_operator(sx_compiler *compiler, const sx_step *step, sx_instruction operands);

/* The CALL_OPERATOR for it, but for its registers. */
sx_instruction sx_operator_call(sx_compiler *compiler, const sx_step *step);
bool sx_is_comparison(const sx_step *step);

#endif
