/* The machine's private state: frames, the stack that holds them, and the signals that steer the loop. */
#ifndef SX_MACHINE_FRAME_H
#define SX_MACHINE_FRAME_H

#include "compile/code.h"
#include "machine/machine.h"

typedef struct sx_snapshot sx_snapshot;

enum {
    SX_FRAME_NATIVE = 1 << 0, /* of a primitive, or the floor: it runs no bytecode and has no scopes */
    SX_FRAME_NO_LIST = SX_CALL_NO_LIST, /* called with no argument list */
    SX_FRAME_SAVED = 1 << 2,
    SX_FRAME_CHECKED_SHIFT = 8, /* above here, how many of a primitive's parameters have been checked */
};

/* One activation. If a method is given more arguments than it has parameters, its frame is moved up past
 * them, and they lie just below it. */
struct sx_frame {
    const sx_instruction *return_pc; /* the caller's instruction that takes the answer */
    sx_frame *caller;
    union {
        sx_scope *scope; /* the innermost of those that are open */
        sx_next *next;   /* the step that a primitive is waiting to take */
    };
    sx_snapshot *saved; /* with SX_FRAME_SAVED, a copy of the caller as it waits */
    uint32_t depth;
    int32_t argument_count;
    uint16_t open; /* how many levels have scopes; if any, so do all levels of all its callers */
    uint16_t flags;
    uint32_t size; /* of a primitive: how many slots are in use */
    sx_value result;
    sx_value callee;
    sx_value self; /* lazy in a bare call: the caller's lexical scope, or with a payload its dynamic one */
    sx_value slots[];
};

_Static_assert(offsetof(sx_frame, result) == SX_DISCARD && offsetof(sx_frame, callee) == SX_CALLEE &&
                   offsetof(sx_frame, self) == SX_SELF && offsetof(sx_frame, slots) == SX_ARGUMENTS,
               "the compiler lays out call windows as frames");

/* The frames that are running. The floor is its own caller, and stands for all that is under them: `saved`
 * is the rest of the continuation, and `scope` the scope in which that waits. */
typedef struct sx_stack {
    sx_frame *floor;
    uintptr_t limit; /* past this there is sure to be room for a call window and a primitive's locals */
    size_t size;
    sx_scope *base_scope; /* what the floor stands for when no more of the continuation is under it */
    uint32_t base_depth;
} sx_stack;

typedef struct sx_point {
    sx_frame *frame;
    const sx_instruction *pc;
} sx_point;

typedef struct sx_machine {
    sx_stack stack;
    uint32_t max_depth;
    uint32_t run_depth;
    uint64_t run; /* 0 unless a primitive started it */
    uint64_t runs_started;
    sx_outcome outcome;
    sx_scope *global_scope;
    sx_scope *origin; /* the scope from which the current run was called */
    atomic_bool is_stopping;
    sx_value stepper; /* the callee of the frames that the machine pushes for its own steps */
    sx_value shim;
    sx_table primitive_codes; /* by row */
    sx_point *path;           /* scratch, for visiting frames from the outermost in */
    size_t path_count;
    size_t path_capacity;
    uint32_t emergency_depth; /* while `depth_limit` is raised: a jump to here or below ends that */
    bool is_short_of_memory;
} sx_machine;

/* Unbound values by which a primitive or a slow path tells the loop what to do with the registers. */
typedef enum {
    SX_SIGNAL_THROWN = 1,
    SX_SIGNAL_ENTER,   /* enter the frame */
    SX_SIGNAL_DELIVER, /* give the value to the instruction, and go on after it */
    SX_SIGNAL_STOP,
} sx_signal;

/* Where primitives start, where they wait, and where the floor does: a LANDING, then one instruction. */
extern const sx_instruction sx_primitive_code[2];
extern const sx_instruction sx_native_code[2];
extern const sx_instruction sx_floor_code[2];

SX_INLINE sx_value sx_signalling(sx_signal signal)
{
    return (sx_value){.as.integer = signal, .tag = SX_UNBOUND};
}

SX_INLINE sx_value sx_deliver_at(sx_vm *vm, sx_frame *frame, const sx_instruction *pc, sx_value value)
{
    vm->registers.frame = frame;
    vm->registers.pc = pc;
    vm->registers.value = value;
    return sx_signalling(SX_SIGNAL_DELIVER);
}

/* Lets a frame hold a pointer of the machine's own. */
SX_INLINE sx_value sx_opaque(const void *pointer)
{
    return (sx_value){.as.integer = (intptr_t)pointer, .tag = SX_LAZY};
}

SX_INLINE sx_value *sx_register_of(sx_frame *frame, sx_register at)
{
    return (sx_value *)((char *)frame + at);
}

SX_INLINE bool sx_is_native(const sx_frame *frame)
{
    return frame->flags & SX_FRAME_NATIVE;
}

SX_INLINE bool sx_is_floor(const sx_frame *frame)
{
    return frame->caller == frame;
}

SX_INLINE bool sx_stack_holds(const sx_stack *stack, const sx_frame *frame)
{
    return (uintptr_t)frame - (uintptr_t)stack->floor < stack->size;
}

SX_INLINE sx_code *sx_frame_code(const sx_frame *frame)
{
    return frame->callee.as.method->code;
}

SX_INLINE sx_point sx_here(const sx_vm *vm)
{
    return (sx_point){vm->registers.frame, vm->registers.pc};
}

SX_INLINE sx_point sx_call_site(sx_point point)
{
    return (sx_point){point.frame->caller, point.frame->return_pc};
}

SX_INLINE const sx_site *sx_site_at(sx_point point)
{
    return sx_site_of(sx_frame_code(point.frame), point.pc);
}

#endif
