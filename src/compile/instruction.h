/* Bytecode. Registers are byte offsets into a frame, and jumps are byte distances.
 *
 * A *shortcut* instruction either does all of its work, or does nothing and goes to `fail`, where general
 * code does the same work the long way. An instruction that calls has the answer put in register `a`. */
#ifndef SX_COMPILE_INSTRUCTION_H
#define SX_COMPILE_INSTRUCTION_H

#include "object/runtime.h"
#include "syntax/tree.h"

/* Each row names the operands that the instruction uses: registers a, b, d; w for the call window c; n for
 * the number in b; k for the integer constant; s for the name in its site; j for `jump`. */
#define SX_OPCODES(X)                                                                                        \
    /* Values */                                                                                             \
    X(MOVE, "ab")        /* a = b */                                                                         \
    X(CONSTANT, "a")     /* a = the object k */                                                              \
    X(LITERAL, "a")      /* a = a new immediate of kind b with the payload k */                              \
    X(RARE_LITERAL, "a") /* a = the value of the node k */                                                   \
    X(CLOSURE, "a")      /* a = a method for the code k */                                                   \
    X(ARRAY, "abk")      /* a = an Array of the k registers from b */                                        \
    X(DICT, "abk")       /* a = a Dict of them */                                                            \
    /* Reading a variable, by `mode`. One that proves absent is looked up by name. */                        \
    X(LOCAL, "abs")    /* register b */                                                                      \
    X(OUTER, "as")     /* at offset b in the scope `hops` out from the method's closure */                   \
    X(OUTER_SELF, "a") /* the `self` of that scope */                                                        \
    X(ROOT, "as")      /* from the scope that the file runs in, through the cache k */                       \
    X(DYNAMIC, "as")   /* the `$` variable k */                                                              \
    X(NAME, "as")      /* by a full lookup in the real scope */                                              \
    /* Writing register d */                                                                                 \
    X(STORE, "bds")       /* to the variable in register b */                                                \
    X(STORE_OUTER, "ds")  /* to one placed as for OUTER */                                                   \
    X(STORE_CELL, "ds")   /* to the slot of the cache k */                                                   \
    X(BIND, "bds")        /* to the new `$` variable b, keeping what its name meant in the next register */  \
    X(UNBIND, "bs")       /* undoes that for variable b */                                                   \
    X(SET_IN_SCOPE, "ds") /* by name, to the scope k out from the innermost */                               \
    X(SEND_SET, "ds")  /* by sending `slot=` to that scope, or with `mode` to the object of the cache k */   \
    X(SET_SLOT, "bds") /* to a slot of b */                                                                  \
    X(TAKE, "abk")     /* a = the argument in b, if it is bound; else as the next */                         \
    X(TAKE_BY_NAME, "ak") /* a = argument k as it is in sight, or else Nil */                                \
    X(HIDE_ARGUMENTS, "") /* removes this call's own */                                                      \
    X(SETTER, "as")       /* a = a setter for the variable k, to be made if it is ever read */               \
    /* Sends and calls */                                                                                    \
    X(SLOT, "abs")          /* reads a slot of b, by `mode` */                                               \
    X(LOOKUP, "bws")        /* puts b and that slot in the window */                                         \
    X(OPERATOR, "bws")      /* the same, but for a number leaves the callee unbound: it is the original */   \
    X(CALL, "awn")          /* calls the window with b arguments */                                          \
    X(CALL_BARE, "awn")     /* the same, with a scope of the caller as `self` */                             \
    X(CALL_OPERATOR, "awn") /* the same; for an unbound callee, the shortcut `hops`, or the method k */      \
    X(RETURN, "b")                                                                                           \
    /* Scopes. A level counts the blocks that are running in one frame, from 1. */                           \
    X(ENTER_ROOT, "") /* adopts the scopes that a top-level statement runs in */                             \
    X(REALIZE, "")    /* makes the scopes real */                                                            \
    X(ABANDON, "s")   /* the same, and notes that the variable is not what the library would provide */      \
    X(LEAVE, "n")     /* closes the scopes past level b */                                                   \
    X(FORGET_DYNAMICS, "")                                                                                   \
    /* Control */                                                                                            \
    X(NOP, "")                                                                                               \
    X(LANDING, "a")          /* never run: a jump that ends here delivers its value as to a call */          \
    X(DETOUR, "")            /* goes to `fail`: what a withdrawn shortcut becomes */                         \
    X(JUMP, "nj")            /* LEAVE, then jumps */                                                         \
    X(LOOP, "nj")            /* the same backwards, heeding interrupts */                                    \
    X(TEST, "bj")            /* jumps if the truth of b is `mode`; a shortcut, with two caches at k */       \
    X(IF_TRUE, "bj")         /* jumps if whether b is True itself is `mode` */                               \
    X(IF_COMPARE, "bdj")     /* jumps if the order of b and d is among `mode`; a shortcut */                 \
    X(IF_COMPARE_INT, "bkj") /* the same with the integer k */                                               \
    X(IF_SYMBOL, "bj")       /* jumps if whether b is the symbol k is `mode`; a shortcut */                  \
    X(EXPECT, "bs")          /* fails unless that slot of b is the library's */                              \
    X(EXPECT_INT, "ab")      /* a = b, which must be an integer */                                           \
    X(CONDITIONAL, "ab")     /* a = the Conditional of the `if` that keeps it in b, recording `mode` */      \
    X(EXPECT_ARRAY, "b")                                                                                     \
    X(RANGE_START, "abkj") /* starts counting by k, into a; b, b+1 are start and finish, b+2 the count */    \
    X(RANGE_NEXT, "abkj")  /* LEAVE past level d, and jumps back unless the count is done */                 \
    X(RANGE, "abk")        /* a = the Range that was counted */                                              \
    X(EACH_START, "abj")   /* starts putting the elements of the Array b in a; b+1 is the index */           \
    X(EACH_NEXT, "abj")                                                                                      \
    X(EACH_STORE, "bd") /* LEAVE past level `hops`, and replaces the current element with d */               \
    X(ITERATOR, "abk")  /* a = an iterator that takes over the count by k, or for 0 the visit, in b */       \
    X(AGAIN, "a")       /* a = the one method for the inlined code k */                                      \
    X(COPY_ARRAY, "ab")                                                                                      \
    X(MARK, "a")        /* a = the handlers and thunks, and with `mode` the next two promise a Cont */       \
    X(CAPTURE, "aj")    /* a and the next = a Cont for the landing j */                                      \
    X(PUSH_CATCH, "bj") /* handles kind b with the code k, then lands at j */                                \
    X(POP_CATCH, "n")   /* LEAVE, and undoes that */                                                         \
    X(PUSH_THUNK, "j")  /* a jump across this lands at j first */                                            \
    X(POP_THUNK, "an")  /* the same; there is no jump in a, and the next register is False */                \
    X(END_AFTER, "b")   /* goes on with the jump in b, if there is one */                                    \
    /* Shortcuts for sends: a = b operator d */                                                              \
    X(ADD, "abd")                                                                                            \
    X(SUBTRACT, "abd")                                                                                       \
    X(MULTIPLY, "abd")                                                                                       \
    X(DIVIDE, "abd")                                                                                         \
    X(MOD, "abd")                                                                                            \
    X(ADD_INT, "abk")                                                                                        \
    X(MULTIPLY_INT, "abk")                                                                                   \
    X(MOD_INT, "abk")                                                                                        \
    X(ARITHMETIC, "abd") /* the rarer operator `mode` */                                                     \
    X(COMPARE, "abd")    /* whether their order is among `mode` */                                           \
    X(LOGIC, "abd")      /* `or` if `mode`, else `and` */                                                    \
    X(NOT, "ab")                                                                                             \
    X(NUMERIC, "ab")    /* the function `mode` */                                                            \
    X(IDENTICAL, "abd") /* these three check the receiver's slot through the cache k */                      \
    X(IS, "abd")                                                                                             \
    X(CLONE, "ab")                                                                                           \
    X(GET, "abd") /* or with `mode`, `has?` */                                                               \
    X(PUT, "abd") /* key a of b = d */                                                                       \
    X(IS_EMPTY, "ab")                                                                                        \
    X(SIZE, "ab")                                                                                            \
    X(NTH, "abd")                                                                                            \
    X(SET_NTH, "abd") /* element a of b = d */                                                               \
    X(PUSH_BACK, "bd")                                                                                       \
    /* Only in the machine's own code */                                                                     \
    X(PRIMITIVE, "") /* runs a method written in C */                                                        \
    X(RELAY, "")     /* becomes the call that a relay would make, or else PRIMITIVE */                       \
    X(RUN_SELF, "") /* becomes a call of its receiver, if that is a method in bytecode; or else PRIMITIVE */ \
    X(RESUME, "")   /* runs its next step */                                                                 \
    X(UNDERFLOW, "") /* returns into a captured frame, or ends the run */

#define SX_AS_OPCODE(name, operands) SX_OP_##name,
typedef enum { SX_OPCODES(SX_AS_OPCODE) SX_OPCODE_COUNT } sx_opcode;

/* What reading does with a method. */
typedef enum { SX_READ_CALLS, SX_READ_HOLDS, SX_READ_FAILS } sx_read_mode;

/* With SX_ORDER_EQUALITY, values that have no order may be compared too. */
enum {
    SX_ORDER_LESS = 1,
    SX_ORDER_EQUAL = 2,
    SX_ORDER_GREATER = 4,
    SX_ORDER_NONE = 8,
    SX_ORDER_ANY = 15,
    SX_ORDER_EQUALITY = 16
};

/* The low bit of the mode of TEST is the truth to jump on. */
enum {
    SX_TEST_ONLY_BOOLEANS = 2, /* fails on anything but True and False */
    SX_TEST_EXPECTS = 4,       /* also does as EXPECT */
};

typedef enum {
    SX_POWER,
    SX_FLOOR_DIVIDE,
    SX_BIT_AND,
    SX_BIT_OR,
    SX_BIT_XOR,
    SX_BIT_SHIFT,
    SX_MINIMUM,
    SX_MAXIMUM
} sx_rare_operator;
typedef enum { SX_ABSOLUTE, SX_SQUARE_ROOT, SX_FLOOR } sx_numeric_function;

/* The mode of a CALL that has no argument list. */
enum { SX_CALL_NO_LIST = 1 << 1 };

typedef int32_t sx_register;

/* A frame begins with a header. A call window is a frame being prepared in its caller's registers. */
enum {
    SX_REGISTER = sizeof(sx_value),
    SX_DISCARD = 3 * SX_REGISTER, /* takes the values that no one wants */
    SX_CALLEE = 4 * SX_REGISTER,
    SX_SELF = 5 * SX_REGISTER,
    SX_ARGUMENTS = 6 * SX_REGISTER,

};

/* What a send found last time, in its receiver or above it. */
typedef struct sx_send_cache {
    const sx_shape *own_shape;
    size_t own_index;
    const sx_shape *shape;
    const sx_object *parent;
    uint64_t version;
    sx_symbol *name;
    sx_value *cell;
    union {
        sx_shape *next_shape; /* for a store, what `shape` becomes by gaining the slot */
        size_t refills;
    };
} sx_send_cache;

/* The slot that a name has for one fixed object. */
typedef struct sx_cell_cache {
    sx_symbol *name;
    uint64_t version;
    sx_value *cell;
    sx_object *object;
} sx_cell_cache;

struct sx_instruction {
    uint8_t op;
    uint8_t mode;
    uint8_t hops;
    bool is_dynamic; /* the name read is a `$` name */
    sx_register a;
    sx_register b;
    union {
        sx_register c;
        sx_register d;
    };
    int32_t jump;
    int32_t fail;
    union {
        int64_t integer;
        void *pointer;
        sx_symbol *name;
        sx_code *code;
        sx_method *method;
        const sx_node *node;
        sx_send_cache *send;
        sx_cell_cache *cell;
    } k;
};

/* Where an inlined block gets its `self`, if anyone asks. */
typedef enum {
    SX_SELF_IN_REGISTER,
    SX_SELF_NIL,
    SX_SELF_TRUE,
    SX_SELF_FALSE,
    SX_SELF_CONDITIONAL,
    SX_SELF_AGAIN,
    /* A new Conditional; or, given a register, the one that a chain of tests shares, made when first needed.
     */
    SX_SELF_THEN,   /* it chose this block */
    SX_SELF_TRUTHY, /* it has that record */
    SX_SELF_FALSY,
} sx_self_source;

/* A block as it runs in a frame: the method's own, at level 1, or one inlined in it. */
typedef struct sx_placement {
    sx_code *code;
    const struct sx_placement *outer;
    uint32_t outer_defined; /* how many variables `outer` has defined while this runs */
    uint16_t level;
    uint16_t argument_count; /* in registers, just before the variables */
    sx_register variables;
    bool is_repeated; /* it is the test or the body of a loop */
    sx_self_source self_source;
    sx_register self;
    sx_register mark;     /* of a block that can be left from elsewhere; a `case` keeps its subject next */
    uint32_t landing;     /* where to, among the cold instructions; a loop's `next` lands two further on */
    sx_position position; /* of the send that runs it */
} sx_placement;

/* A temporary that is in use across an instruction. */
typedef struct sx_live {
    sx_register at;
    uint32_t count; /* from here to the end of the list */
    bool is_shared; /* the state of an iterator, which the re-entries of a continuation share */
    const struct sx_live *next;
} sx_live;

/* What the machine must know to make scopes, continuations and traces at one instruction. */
typedef struct sx_site {
    const sx_placement *placement;
    const sx_live *live;
    sx_symbol *name;
    sx_position position;
    uint32_t live_count;
    uint16_t defined; /* the registers of later variables hold rubbish until the scope is made */
    uint16_t level;   /* of the placement */
} sx_site;

#endif
