/* Compiler extensions, each with a plain C11 fallback. */
#ifndef SX_BASE_COMPILER_H
#define SX_BASE_COMPILER_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__GNUC__)
#define SX_LIKELY(test) __builtin_expect(!!(test), 1)
#define SX_UNLIKELY(test) __builtin_expect(!!(test), 0)
#define SX_ASSUME(invariant) ((invariant) ? (void)0 : __builtin_unreachable())
#define SX_INLINE static inline __attribute__((always_inline))
#define SX_NOINLINE __attribute__((noinline))
#define SX_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define SX_UNUSED __attribute__((unused))
#define SX_READS_ANY_MEMORY __attribute__((no_sanitize("address", "thread", "alignment")))
#define SX_SPILL_REGISTERS() __builtin_unwind_init()
#else
#define SX_LIKELY(test) (test)
#define SX_UNLIKELY(test) (test)
#define SX_ASSUME(invariant) ((void)0)
#define SX_INLINE static inline
#define SX_NOINLINE
#define SX_PRINTF(text, first)
#define SX_UNUSED
#define SX_READS_ANY_MEMORY
#define SX_SPILL_REGISTERS() \
    jmp_buf registers;       \
    (void)setjmp(registers)
#endif

#define SX_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Each stores the result and returns false, or returns true if it does not fit. */
#if defined(__GNUC__)
#define sx_add_overflows __builtin_add_overflow
#define sx_subtract_overflows __builtin_sub_overflow
#define sx_multiply_overflows __builtin_mul_overflow
#else
static inline bool sx_add_overflows(int64_t a, int64_t b, int64_t *result)
{
    if (b > 0 ? a > INT64_MAX - b : a < INT64_MIN - b)
        return true;
    *result = a + b;
    return false;
}

static inline bool sx_subtract_overflows(int64_t a, int64_t b, int64_t *result)
{
    if (b < 0 ? a > INT64_MAX + b : a < INT64_MIN + b)
        return true;
    *result = a - b;
    return false;
}

static inline bool sx_multiply_overflows(int64_t a, int64_t b, int64_t *result)
{
    *result = (int64_t)((uint64_t)a * (uint64_t)b);
    return a == -1 ? b == INT64_MIN : a != 0 && *result / a != b;
}
#endif

#endif
