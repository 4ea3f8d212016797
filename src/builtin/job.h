/* Jobs: what a thread is to do, and what came of it, in a form that refers to no runtime. */
#ifndef SX_BUILTIN_JOB_H
#define SX_BUILTIN_JOB_H

#include "builtin/boot.h"

typedef struct sx_job sx_job;

/* For a primitive: a job to call `method` with these arguments, in a runtime set up like this one. Returns
 * NULL after a throw. */
sx_job *sx_job_new(sx_vm *vm, sx_value method, const sx_value *args, size_t count);

/* What to make its runtime with. */
const sx_options *sx_job_options(const sx_job *job);

/* Does the job in a new runtime. Until then, its result is that memory ran out. */
void sx_job_perform(sx_vm *vm, sx_job *job);

/* For a primitive: returns a copy of what the method returned, or throws the like of what it threw. */
sx_value sx_job_result(sx_vm *vm, const sx_job *job);

#endif
