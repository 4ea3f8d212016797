/* Handlers, and offering them what is thrown. */
#ifndef SX_MACHINE_THROW_H
#define SX_MACHINE_THROW_H

#include "machine/frame.h"

typedef enum {
    SX_HANDLER_OBSERVES, /* runs its block, and the search goes on */
    SX_HANDLER_RESOLVES, /* if its test is truthy, runs its block and lands with the result */
    SX_HANDLER_CATCHES,  /* the same, where the test is a kind */
    SX_HANDLER_SURVIVES, /* the same with no test, and for a halt too */
    SX_HANDLER_BOUNDARY, /* has no block: the outer ones are a resumer's */
} sx_handler_kind;

typedef struct sx_handler {
    struct sx_handler *outer;
    struct sx_thunk *thunks;
    const sx_instruction *landing;
    uint32_t depth; /* of the frame to land in */
    sx_handler_kind kind;
    sx_value test;
    sx_value block; /* lazy in inlined code: the code of a literal to be evaluated at the landing */
} sx_handler;

/* Puts a handler in force for the current frame. Whoever returns to that frame takes it off again. */
SX_INLINE void sx_push_handler(sx_vm *vm, sx_handler_kind kind, sx_value test, sx_value block,
                               const sx_instruction *landing)
{
    sx_registers *registers = &vm->registers;
    sx_handler *handler = sx_new(vm, sizeof *handler);
    *handler = (sx_handler){
        registers->handlers, registers->thunks, landing, registers->frame->depth, kind, test, block};
    registers->handlers = handler;
}

/* Throws what sx_throw() made. `replaces` says that the current frame is a primitive with no more to do. */
sx_value sx_raise_pending(sx_vm *vm, bool replaces);

/* For a primitive: an uncaught throw that no handler sees, but that of `sys survive`. */
sx_value sx_halt(sx_vm *vm, sx_value thrown);

/* For a primitive that a handler has called: the outermost frame that is offering `thrown`, or NULL. */
sx_frame *sx_frame_offering(const sx_vm *vm, sx_value thrown);

/* A Cont that returns from the primitive which that frame has replaced, as if it had not thrown; or NULL. */
struct sx_continuation *sx_capture_throw(sx_vm *vm, sx_value thrown);

/* Ends the run, after the pending `after`s if `unwinds`. */
sx_value sx_end_run(sx_vm *vm, sx_outcome outcome, bool unwinds);

#endif
