/* The runtime: all the state of one interpreter. It lies in collected memory and is a root. */
#ifndef SX_OBJECT_RUNTIME_H
#define SX_OBJECT_RUNTIME_H

#include "base/table.h"
#include "object/names.h"
#include "object/prototypes.h"
#include "object/value.h"

#include <stdatomic.h>

typedef struct sx_frame sx_frame;
typedef struct sx_instruction sx_instruction;
typedef struct sx_layout sx_layout;

enum { SX_LOOKUP_CACHE_SIZE = 1024, SX_COMMON_ARGUMENTS = 64, SX_DEFAULT_MAX_DEPTH = 2000000 };

/* The machine's registers. The two scopes are those of `frame` at `pc`, made on demand (activation.h). */
typedef struct sx_registers {
    const sx_instruction *pc;
    sx_frame *frame; /* with its callers, the continuation */
    struct sx_handler *handlers;
    struct sx_thunk *thunks;
    sx_value value; /* what is being returned or thrown */
} sx_registers;

/* Where a name was found from objects of one shape and parent. */
typedef struct sx_lookup_entry {
    const sx_shape *shape;
    const sx_object *parent;
    const sx_symbol *name;
    uint64_t version;
    sx_value *cell; /* an inherited slot; else NULL */
    int64_t index;  /* of an own slot; else -1 */
} sx_lookup_entry;

/* What this layer needs from those above it. */
typedef struct sx_upcalls {
    /* Withdraws shortcuts that no longer hold from the code in `layout`, or from all code if it is NULL. */
    void (*review_code)(sx_vm *vm, sx_layout *layout);
    /* Makes the value that the SX_LAZY in slot `name` of `holder` stands for. */
    sx_value (*force)(sx_vm *vm, sx_object *holder, sx_symbol *name, sx_value lazy);
    /* Withdraws the shortcuts that took the method's closure to be where it was written. */
    void (*closure_changed)(sx_vm *vm, sx_method *method);
    /* Gives every running call its scopes. */
    void (*realize_scopes)(sx_vm *vm);
    /* The `again` and `self` of an inlined block, which are made when first asked for. */
    void (*complete_scope)(sx_vm *vm, sx_scope *scope);
    /* The iterators that inlined loops do without, at a position. The library fills these two in. */
    sx_value (*range_iterator)(sx_vm *vm, int64_t at, sx_value finish, int64_t step);
    sx_value (*array_iterator)(sx_vm *vm, sx_array *array, int64_t at);
} sx_upcalls;

typedef struct sx_symbol_table {
    sx_symbol **entries;
    size_t count;
    size_t capacity;
} sx_symbol_table;

/* When the next census is due (census.h). */
typedef struct sx_census {
    size_t debt;       /* bytes that new entries keep alive */
    size_t bytes_read; /* by the last one */
    size_t allocated;  /* by the process until then */
} sx_census;

/* What the machine can be asked to do at its next safe point. */
enum {
    SX_REQUEST_INTERRUPT = 1 << 0,
    SX_REQUEST_CENSUS = 1 << 1,
};

struct sx_vm {
    sx_registers registers;
    uint64_t serial;
    /* No frame may end above this. Any thread may zero it, to make the machine look at `requests`. */
    _Atomic(uintptr_t) stack_limit;
    uint32_t depth_limit;
    unsigned broken_facts;
    uint64_t dynamic_epoch; /* changes whenever a `$` name may have come to mean another slot */
    sx_heap heap;

    sx_object *prototypes[SX_PROTO_COUNT];
    sx_object *stand_ins[SX_KIND_COUNT]; /* for each kind of immediate, an object that inherits as it does */
    sx_symbol *names[SX_NAME_COUNT];
    sx_symbol *argument_names[SX_COMMON_ARGUMENTS]; /* `$1`, `$2`... those that have been needed */

    sx_shape *empty_shape;
    sx_shape *method_shape;
    sx_shape *scope_shape;
    sx_table transitions;

    sx_symbol_table symbols;
    uint64_t symbols_made;
    uint64_t hash_seed;            /* random, so that keys cannot be chosen to collide */
    sx_string *ascii_strings[128]; /* those of one character, as far as they have been needed */
    sx_table shadows;
    bool shadow_reparented;

    sx_lookup_entry *lookup_cache;
    sx_symbol *cached_names; /* those in any cache, linked by `next_cached` */
    uint64_t memo_epoch;
    struct sx_witness *witnesses; /* of the facts; NULL until the core library has loaded */
    size_t witness_count;
    sx_code **speculating; /* all compiled code that has shortcuts */
    size_t speculating_count;
    sx_census census;

    sx_upcalls upcalls;
    atomic_uint requests;
    struct sx_scratch *scratch; /* where exact arithmetic is done (exact.h) */
    struct sx_machine *machine;
    struct sx_library *library; /* the state of the methods written in C */
    bool is_plain;
    bool shows_code; /* disassemble each method as it is compiled */
};

/* Sets up the objects of a zeroed runtime whose heap is ready. They have no methods yet. */
void sx_runtime_init(sx_vm *vm);

/* Safe in a signal handler and on any thread. */
SX_INLINE void sx_request(sx_vm *vm, unsigned request)
{
    atomic_fetch_or(&vm->requests, request);
    atomic_store(&vm->stack_limit, 0);
}

SX_INLINE void *sx_new(sx_vm *vm, size_t size)
{
    return sx_alloc(&vm->heap, size);
}

/* The same immediate with an identity of its own. */
SX_INLINE sx_value sx_fresh(sx_vm *vm, sx_value immediate)
{
    vm->serial += SX_SERIAL_STEP;
    immediate.tag = vm->serial + sx_kind_of(immediate);
    return immediate;
}

/* A new string, symbol, big integer, ratio or complex number with this immutable data. */
SX_INLINE sx_value sx_immediate(sx_vm *vm, sx_kind kind, void *data)
{
    return sx_fresh(vm, (sx_value){.as.pointer = data, .tag = kind});
}

SX_INLINE sx_value sx_int(sx_vm *vm, int64_t integer)
{
    return sx_fresh(vm, (sx_value){.as.integer = integer, .tag = SX_INT});
}

SX_INLINE sx_value sx_float(sx_vm *vm, double real)
{
    return sx_fresh(vm, (sx_value){.as.real = real, .tag = SX_FLOAT});
}

SX_INLINE sx_value sx_nil(const sx_vm *vm)
{
    return (sx_value){.as.object = SX_PROTO(vm, NIL), .tag = SX_NIL};
}

SX_INLINE sx_value sx_bool(const sx_vm *vm, bool truth)
{
    return (sx_value){.as.object = vm->prototypes[SX_PROTO_FALSE - truth], .tag = SX_FALSE + truth};
}

#endif
