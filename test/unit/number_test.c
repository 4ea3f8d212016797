#include "object/number.h"
#include "unit/fixture.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 4000 };

/* ---- Seeded samples ---- */

typedef struct sampler {
    sx_vm *vm;
    uint64_t count;
} sampler;

static uint64_t any_word(sampler *s)
{
    return sx_hash_word(sx_hash_word(++s->count));
}

static sx_value power_of_two(sx_vm *vm, int64_t exponent)
{
    return sx_number_power(vm, sx_int(vm, 2), sx_int(vm, exponent));
}

/* Tiny, or next to a power of two where representations change, or a product of up to four words. */
static sx_value any_integer(sampler *s)
{
    static const int edges[] = {0, 31, 32, 53, 62, 63, 63, 64, 128, 5000};
    sx_vm *vm = s->vm;
    sx_value integer = sx_int(vm, (int64_t)(any_word(s) % 5) - 2);
    if (any_word(s) % 2) {
        integer = sx_number_add(vm, integer, power_of_two(vm, edges[any_word(s) % SX_COUNT(edges)]));
    } else {
        for (uint64_t words = any_word(s) % 5; words > 0; words--) {
            int dropped = (int)(any_word(s) % 63) + 1;
            integer = sx_number_multiply(vm, integer, sx_int(vm, (int64_t)(any_word(s) >> dropped)));
        }
    }
    return any_word(s) % 2 ? integer : sx_number_subtract(vm, sx_int(vm, 0), integer);
}

static sx_value any_exact(sampler *s)
{
    sx_value numerator = any_integer(s);
    sx_value denominator = any_integer(s);
    bool is_whole = any_word(s) % 2 || sx_number_sign(denominator) == 0;
    return is_whole ? numerator : sx_number_divide(s->vm, numerator, denominator);
}

/* Any finite bits, or a short decimal. */
static double any_double(sampler *s)
{
    uint64_t bits = any_word(s);
    double real = 0;
    memcpy(&real, &bits, sizeof real);
    if (isfinite(real) && any_word(s) % 2)
        return real;
    return (double)(bits >> (bits % 64)) / pow(10, (double)(any_word(s) % 20));
}

/* ---- Assertions ---- */

static char *text_of(sx_vm *vm, sx_value number)
{
    ck_assert(sx_is_number(number));
    sx_buffer text = {.heap = &vm->heap};
    sx_number_format(vm, &text, number);
    return sx_buffer_text(&text);
}

/* Equal text means an equal representation too. */
#define ASSERT_SAME(vm, a, b) ck_assert_str_eq(text_of(vm, a), text_of(vm, b))
#define ASSERT_ORDER(vm, a, ordering, b) ck_assert_int_eq(sx_number_compare(vm, a, b), ordering)

/* ---- The laws of the tower ---- */

START_TEST(exact_numbers_form_a_field)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS; i++) {
        sx_value a = any_exact(&s);
        sx_value b = any_exact(&s);
        sx_value c = any_exact(&s);
        sx_value sum = sx_number_add(vm, a, b);
        sx_value product = sx_number_multiply(vm, a, b);
        ASSERT_SAME(vm, sum, sx_number_add(vm, b, a));
        ASSERT_SAME(vm, product, sx_number_multiply(vm, b, a));
        ASSERT_SAME(vm, sx_number_add(vm, sum, c), sx_number_add(vm, a, sx_number_add(vm, b, c)));
        ASSERT_SAME(vm, sx_number_multiply(vm, sum, c),
                    sx_number_add(vm, sx_number_multiply(vm, a, c), sx_number_multiply(vm, b, c)));
        ASSERT_ORDER(vm, sx_number_subtract(vm, sum, b), SX_EQUAL, a);
        ASSERT_ORDER(vm, a, sx_number_sign(sx_number_subtract(vm, a, b)), b);
        if (sx_number_sign(b) != 0)
            ASSERT_ORDER(vm, sx_number_divide(vm, product, b), SX_EQUAL, a);
    }
}
END_TEST

START_TEST(an_integer_is_small_exactly_when_it_fits)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS; i++) {
        sx_value a = any_integer(&s);
        sx_value b = any_integer(&s);
        sx_value back = sx_number_subtract(vm, sx_number_add(vm, a, b), b);
        bool fits = sx_number_compare(vm, a, sx_int(vm, INT64_MIN)) != SX_LESS &&
                    sx_number_compare(vm, a, sx_int(vm, INT64_MAX)) != SX_GREATER;
        ck_assert_int_eq(sx_kind_of(back), fits ? SX_INT : SX_BIGINT);
    }
}
END_TEST

START_TEST(a_quotient_is_in_lowest_terms)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS; i++) {
        sx_value a = any_exact(&s);
        sx_value denominator = sx_number_denominator(vm, a);
        ck_assert_int_eq(sx_number_sign(denominator), 1);
        ASSERT_SAME(vm, sx_integer_gcd(vm, sx_number_numerator(vm, a), denominator), sx_int(vm, 1));
    }
}
END_TEST

START_TEST(div_and_mod_rebuild_the_dividend)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS; i++) {
        sx_value a = any_exact(&s);
        sx_value b = any_exact(&s);
        if (sx_number_sign(b) == 0)
            continue;
        sx_value quotient = sx_number_div(vm, a, b);
        sx_value rest = sx_number_mod(vm, a, b);
        ASSERT_SAME(vm, quotient, sx_number_floor(vm, sx_number_divide(vm, a, b)));
        ASSERT_SAME(vm, rest, sx_number_subtract(vm, a, sx_number_multiply(vm, b, quotient)));
        ck_assert_int_ne(sx_number_sign(rest), -sx_number_sign(b));
        ASSERT_ORDER(vm, sx_number_abs(vm, rest), SX_LESS, sx_number_abs(vm, b));
    }
}
END_TEST

START_TEST(ceil_and_round_follow_from_floor)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    sx_value zero = sx_int(vm, 0);
    for (int i = 0; i < TRIALS; i++) {
        sx_value a = any_exact(&s);
        ASSERT_SAME(vm, sx_number_ceil(vm, a),
                    sx_number_subtract(vm, zero, sx_number_floor(vm, sx_number_subtract(vm, zero, a))));
        ASSERT_SAME(vm, sx_number_round(vm, a),
                    sx_number_floor(vm, sx_number_add(vm, a, power_of_two(vm, -1))));
    }
}
END_TEST

START_TEST(bit_operations_agree_with_arithmetic)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS; i++) {
        sx_value a = any_integer(&s);
        sx_value b = any_integer(&s);
        sx_value both = sx_integer_and(vm, a, b);
        sx_value either = sx_integer_or(vm, a, b);
        ASSERT_SAME(vm, sx_number_add(vm, both, either), sx_number_add(vm, a, b));
        ASSERT_SAME(vm, sx_number_subtract(vm, either, both), sx_integer_xor(vm, a, b));
        int64_t places = (int64_t)(any_word(&s) % 281) - 140;
        ASSERT_SAME(vm, sx_integer_shift(vm, a, sx_int(vm, places)),
                    sx_number_floor(vm, sx_number_multiply(vm, a, power_of_two(vm, places))));
    }
}
END_TEST

START_TEST(a_power_is_a_repeated_product)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS / 10; i++) {
        sx_value base = any_exact(&s);
        sx_value product = base;
        for (int exponent = 1; exponent < 6 && sx_number_sign(base) != 0; exponent++) {
            ASSERT_SAME(vm, sx_number_power(vm, base, sx_int(vm, exponent)), product);
            ASSERT_SAME(vm, sx_number_power(vm, base, sx_int(vm, -exponent)),
                        sx_number_divide(vm, sx_int(vm, 1), product));
            product = sx_number_multiply(vm, product, base);
        }
    }
}
END_TEST

/* ---- Floats ---- */

/* The C library rounds decimal text correctly, so it is the judge. The range spans subnormals and overflow.
 */
START_TEST(an_exact_number_becomes_the_nearest_float)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < 4 * TRIALS; i++) {
        sx_value digits = any_integer(&s);
        int exponent = i % 4 ? (int)(any_word(&s) % 700) - 380 : 0;
        sx_value scale = sx_number_power(vm, sx_int(vm, 10), sx_int(vm, exponent));
        sx_buffer text = {.heap = &vm->heap};
        sx_buffer_format(&text, "%se%d", text_of(vm, digits), exponent);
        double converted = sx_number_to_double(vm, sx_number_multiply(vm, digits, scale));
        ck_assert_msg(converted == strtod(sx_buffer_text(&text), NULL), "%.99s gave %a", text.bytes,
                      converted);
    }
}
END_TEST

START_TEST(a_tie_goes_to_the_even_float)
{
    test_gives("[2 ^ 64 + 2048, 2 ^ 64 + 2049, 2 ^ 64 + 6144] map { $1 toFloat floor - 2 ^ 64. }.",
               "[0, 4096, 8192]");
    test_gives("[2 ^ -1075, 2 ^ -1075 + 2 ^ -2000, 3 * 2 ^ -1075] map { $1 toFloat. }.",
               "[0.0, 5e-324, 1e-323]");
    test_gives("[2 ^ 1024 - 2 ^ 970 - 1, 2 ^ 1024 - 2 ^ 970] map { $1 toFloat. }.",
               "[1.7976931348623157e+308, inf]");
}
END_TEST

static int significant_digits(const char *text)
{
    int count = 0;
    int up_to_last_nonzero = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += *text != '.';
        if (*text != '.' && *text != '0')
            up_to_last_nonzero = count;
    }
    return up_to_last_nonzero;
}

static void assert_prints_shortest(sx_vm *vm, double real)
{
    const char *text = text_of(vm, sx_float(vm, real));
    ck_assert_msg(strtod(text, NULL) == real, "%a printed as %s", real, text);
    bool is_positional = real == 0 || (fabs(real) >= 1e-4 && fabs(real) < 1e16);
    ck_assert_msg(is_positional == !strchr(text, 'e'), "%s has the wrong form", text);
    if (significant_digits(text) > 1) {
        char shorter[40];
        snprintf(shorter, sizeof shorter, "%.*e", significant_digits(text) - 2, real);
        ck_assert_msg(strtod(shorter, NULL) != real, "%s is shorter than %s", shorter, text);
    }
}

START_TEST(a_float_prints_in_the_fewest_digits_that_read_back)
{
    sampler s = {.vm = test_vm()};
    for (int i = 0; i < 10 * TRIALS; i++)
        assert_prints_shortest(s.vm, any_double(&s));
    for (int exponent = DBL_MIN_EXP - DBL_MANT_DIG; exponent < DBL_MAX_EXP; exponent++)
        assert_prints_shortest(s.vm, ldexp(1, exponent));
    ck_assert_str_eq(text_of(s.vm, sx_float(s.vm, 0x1p-44)), "5.684341886080802e-14");
    ck_assert_str_eq(text_of(s.vm, sx_float(s.vm, 1e23)), "1e+23");
}
END_TEST

/* ---- Text and keys ---- */

static void assert_reads_back(const test_runtime *runtime, sx_value number)
{
    sx_buffer program = {.heap = &runtime->vm->heap};
    sx_buffer_format(&program, "%s.", text_of(runtime->vm, number));
    sx_value read = test_value(runtime, sx_buffer_text(&program));
    ck_assert_int_eq(sx_kind_of(read), sx_kind_of(number));
    ASSERT_ORDER(runtime->vm, read, SX_EQUAL, number);
}

START_TEST(a_printed_number_is_a_program_for_an_equal_one)
{
    test_runtime runtime = test_runtime_new(false);
    sampler s = {.vm = runtime.vm};
    for (int i = 0; i < TRIALS / 4; i++) {
        double real = any_double(&s);
        assert_reads_back(&runtime, any_exact(&s));
        assert_reads_back(&runtime, sx_float(s.vm, real));
        assert_reads_back(&runtime, sx_complex_new(s.vm, real, any_double(&s)));
    }
}
END_TEST

static void assert_one_key(sx_vm *vm, sx_value a, sx_value b)
{
    ck_assert_msg(sx_number_same_key(vm, a, b), "%.99s and %.99s differ", text_of(vm, a), text_of(vm, b));
    ck_assert_uint_eq(sx_number_key_hash(vm, a), sx_number_key_hash(vm, b));
}

START_TEST(keys_go_by_exact_value)
{
    sampler s = {.vm = test_vm()};
    sx_vm *vm = s.vm;
    for (int i = 0; i < TRIALS; i++) {
        double real = any_double(&s);
        int exponent = 0;
        int64_t digits = (int64_t)ldexp(frexp(real, &exponent), DBL_MANT_DIG);
        sx_value exact =
            sx_number_multiply(vm, sx_int(vm, digits), power_of_two(vm, exponent - DBL_MANT_DIG));
        assert_one_key(vm, sx_float(vm, real), exact);
        assert_one_key(vm, sx_complex_new(vm, real, -0.0), exact);
        ck_assert(
            !sx_number_same_key(vm, sx_float(vm, real), sx_number_add(vm, exact, power_of_two(vm, -1200))));

        sx_value other = any_exact(&s);
        assert_one_key(vm, other, sx_number_divide(vm, other, sx_int(vm, 1)));
    }
    assert_one_key(vm, sx_float(vm, NAN), sx_float(vm, -NAN));
    assert_one_key(vm, sx_complex_new(vm, 0.0, 1), sx_complex_new(vm, -0.0, 1));
}
END_TEST

/* ---- Limits ---- */

START_TEST(a_result_may_have_just_the_most_bits)
{
    sx_vm *vm = test_vm();
    sx_value top_bit = sx_integer_shift(vm, sx_int(vm, 1), sx_int(vm, SX_MAX_EXACT_BITS - 1));
    ck_assert(sx_is(top_bit, SX_BIGINT));
    ASSERT_ORDER(vm, power_of_two(vm, SX_MAX_EXACT_BITS - 1), SX_EQUAL, top_bit);
    ck_assert(sx_is_thrown(power_of_two(vm, SX_MAX_EXACT_BITS)));
    ck_assert(sx_is_thrown(sx_integer_shift(vm, top_bit, sx_int(vm, 1))));
    ck_assert(sx_is_thrown(sx_number_add(vm, top_bit, top_bit)));
    ck_assert(sx_is_thrown(sx_number_multiply(vm, top_bit, top_bit)));
    ck_assert(sx_is_thrown(sx_number_divide(vm, top_bit, power_of_two(vm, -1))));
}
END_TEST

START_TEST(a_huge_result_is_refused_before_it_is_computed)
{
    static const char *const programs[] = {
        "2 ^ (10 ^ 12).",        "3 ^ (10 ^ 30).",        "(1 / 3) ^ (10 ^ 9).",  "7 ^ (0 - 10 ^ 12).",
        "1 bitShift (10 ^ 12).", "1 bitShift (10 ^ 30).", "1 toFixed (10 ^ 12).",
    };
    for (size_t i = 0; i < SX_COUNT(programs); i++)
        test_throws(programs[i], "limited to 2^28 bits");
}
END_TEST

TEST_SUITE(number, exact_numbers_form_a_field, an_integer_is_small_exactly_when_it_fits,
           a_quotient_is_in_lowest_terms, div_and_mod_rebuild_the_dividend, ceil_and_round_follow_from_floor,
           bit_operations_agree_with_arithmetic, a_power_is_a_repeated_product,
           an_exact_number_becomes_the_nearest_float, a_tie_goes_to_the_even_float,
           a_float_prints_in_the_fewest_digits_that_read_back, a_printed_number_is_a_program_for_an_equal_one,
           keys_go_by_exact_value, a_result_may_have_just_the_most_bits,
           a_huge_result_is_refused_before_it_is_computed)
