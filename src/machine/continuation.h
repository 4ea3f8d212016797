/* Continuations, and jumps across thunks.
 *
 * Capturing copies each waiting frame to the heap once, as a snapshot, and leaves it on the stack. A jump
 * pops frames until it meets its target, or else restores the target alone, and its callers as they are
 * returned into. So both cost amortised constant time. A snapshot holds only temporaries: the variables are
 * in the frame's scopes, which every re-entry shares. */
#ifndef SX_MACHINE_CONTINUATION_H
#define SX_MACHINE_CONTINUATION_H

#include "machine/frame.h"

struct sx_snapshot {
    sx_snapshot *next; /* its caller */
    const sx_instruction *pc;
    sx_method *callee;
    sx_scope *scope; /* the innermost; for a primitive, that of its call site */
    uint32_t depth;
    uint16_t open;
    uint16_t flags;
    union {
        const sx_live *live; /* the registers of `values`; a method's arguments are in its scope */
        struct {
            uint32_t size;
            int32_t argument_count;
        };
    };
    sx_value values[]; /* the live temporaries; or a primitive's next step, receiver and slots */
};

/* A `thunk` or `protect` that is in force. */
typedef struct sx_thunk {
    struct sx_thunk *outer;
    struct sx_handler *handlers;
    struct sx_coroutine *coroutine; /* that it is in, or NULL */
    uint32_t level;                 /* how many are in force, this one included */
    uint32_t depth;                 /* of the frame that waits for its body */
    const sx_instruction *landing;  /* where inlined code runs the cleanup; else NULL */
    sx_value before;
    sx_value after;
} sx_thunk;

/* The primitive of a Cont. */
typedef struct sx_continuation {
    sx_record record;
    sx_snapshot *snapshot;
    struct sx_handler *handlers;
    sx_thunk *thunks;
    uint64_t run;
} sx_continuation;

extern const sx_record_type sx_continuation_type;

/* A jump under way: to a snapshot, or else to the waiting frame at `depth`, and there to `landing` if it has
 * one; or, with `outcome`, to the end of the run. */
typedef struct sx_jump {
    sx_value value;
    sx_snapshot *snapshot;
    const sx_instruction *landing;
    uint32_t depth;
    struct sx_handler *handlers;
    sx_thunk *thunks;
    const sx_outcome *outcome;
} sx_jump;

/* A Cont that goes on at a point in a frame that is on the stack, under the current handlers and thunks. */
sx_continuation *sx_capture_at(sx_vm *vm, sx_point point);

/* For a primitive: a Cont that returns from it; and one that goes on with `next` in it, as it now stands. */
sx_continuation *sx_capture(sx_vm *vm);
sx_continuation *sx_capture_step(sx_vm *vm, sx_next *next);

/* The frame that waits at `depth`, under a point. */
sx_snapshot *sx_capture_caller(sx_vm *vm, sx_point point, uint32_t depth);

/* Each returns a signal. */
sx_value sx_resume(sx_vm *vm, const sx_continuation *continuation, sx_value value);

sx_value sx_perform_jump(sx_vm *vm, const sx_jump *jump);

/* Returns `value` from the last frame on the stack. */
sx_value sx_underflow(sx_vm *vm, sx_value value);

/* Puts a thunk in force around what the current frame does next. */
sx_thunk *sx_push_thunk(sx_vm *vm, const sx_instruction *landing);

/* The scope at `landing` of the frame that waits at `depth`, under `frame`. */
sx_scope *sx_scope_of_landing(sx_vm *vm, sx_frame *frame, uint32_t depth, const sx_instruction *landing);

/* The state of an inlined iterator is an integer in its register, until a capture moves it here. */
typedef struct sx_loop_position {
    int64_t count;
    sx_value iterator; /* takes the place of the count, once its slots may have been redefined */
} sx_loop_position;

sx_loop_position *sx_share_position(sx_vm *vm, sx_value *state);

SX_INLINE int64_t *sx_shared_count(sx_value *state)
{
    return SX_LIKELY(sx_is(*state, SX_INT)) ? &state->as.integer
                                            : &((sx_loop_position *)state->as.pointer)->count;
}

#endif
