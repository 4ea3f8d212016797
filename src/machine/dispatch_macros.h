/* The words in which dispatch.c is written. They use its variables and labels, so nothing else includes them.
 */
#ifndef SX_MACHINE_DISPATCH_MACROS_H
#define SX_MACHINE_DISPATCH_MACROS_H

/* A jump of its own at the end of each instruction is predicted far better than one shared switch. */
#if defined(__GNUC__) && !defined(__clang_analyzer__) && !defined(SX_SWITCH_DISPATCH)
#define AS_TARGET(name, operands) &&op_##name,
#define BEGIN_DISPATCH                                            \
    static const void *const targets[] = {SX_OPCODES(AS_TARGET)}; \
    goto signalled;
#define END_DISPATCH
#define CASE(name) op_##name:
#define DISPATCH() goto *targets[pc->op]
#else
#define BEGIN_DISPATCH           \
    goto signalled;              \
    dispatch:                    \
    switch ((sx_opcode)pc->op) { \
    case SX_OPCODE_COUNT:
#define END_DISPATCH }
#define CASE(name) case SX_OP_##name:
#define DISPATCH() goto dispatch
#endif

#define A sx_register_of(frame, pc->a)
#define B sx_register_of(frame, pc->b)
#define D sx_register_of(frame, pc->d)
#define WINDOW ((sx_frame *)sx_register_of(frame, pc->c))
#define INTEGER (&(sx_value){.as.integer = pc->k.integer, .tag = SX_INT})

#define GO(distance)                       \
    do {                                   \
        pc = instruction_at(pc, distance); \
        DISPATCH();                        \
    } while (0)
#define NEXT() GO(sizeof *pc)
#define FAIL() GO(pc->fail)
#define NEXT_IF(succeeded)        \
    do {                          \
        if (SX_LIKELY(succeeded)) \
            NEXT();               \
        FAIL();                   \
    } while (0)
#define JUMP_IF(taken)    \
    do {                  \
        if (taken)        \
            GO(pc->jump); \
        NEXT();           \
    } while (0)

/* The loop keeps three registers in C variables. Whatever may allocate or throw needs them in the runtime. */
#define SAVE() (vm->registers.pc = pc, vm->registers.frame = frame, vm->serial = serial)
#define GENERALLY(expression) \
    do {                      \
        SAVE();               \
        value = (expression); \
        goto answered;        \
    } while (0)

/* Reading a variable gives its value, unless that is absent or a method. */
#define READ(place)                           \
    do {                                      \
        cell = (place);                       \
        if (SX_UNLIKELY(!sx_is_inert(*cell))) \
            goto read_other;                  \
        sx_copy(A, cell);                     \
        NEXT();                               \
    } while (0)

/* Enters a frame whose header is complete. */
#define ENTER()                                                          \
    do {                                                                 \
        const sx_code *code = sx_frame_code(frame);                      \
        if (SX_UNLIKELY(!can_enter(vm, frame, code)))                    \
            goto enter_slowly;                                           \
        if (SX_UNLIKELY(frame->argument_count != code->parameter_count)) \
            goto enter_unfitted;                                         \
        pc = code->start;                                                \
        DISPATCH();                                                      \
    } while (0)

#endif
