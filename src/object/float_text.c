/* The C library supplies digits and reads them back, but is never shown a decimal point nor trusted for one,
 * since that depends on the locale. */
#include "object/float_text.h"

#include "object/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 48, LEAST_POSITIONAL = -4, GREATEST_POSITIONAL = 15 };

/* The number `digits` * 10^`exponent`. */
typedef struct decimal {
    int64_t digits;
    int exponent;
} decimal;

static decimal nearest_decimal(double real, int digit_count)
{
    char text[TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%.*e", digit_count - 1, real);
    const char *exponent = strrchr(text, 'e');
    decimal nearest = {0, (int)strtol(exponent + 1, NULL, 10) - (digit_count - 1)};
    for (const char *c = text; c < exponent; c++) {
        if (*c >= '0' && *c <= '9')
            nearest.digits = nearest.digits * 10 + (*c - '0');
    }
    return nearest;
}

static bool reads_back(decimal candidate, double real)
{
    char text[TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%" PRId64 "e%d", candidate.digits, candidate.exponent);
    return strtod(text, NULL) == real;
}

static bool is_power_of_two(double real)
{
    int exponent = 0;
    return frexp(real, &exponent) == 0.5;
}

/* No two decimals of DBL_DIG digits read as the same normal float, so a shorter one shows as trailing zeros.
 */
static decimal search_decimals(double real)
{
    for (int count = isnormal(real) ? DBL_DIG : 1; count < DBL_DECIMAL_DIG; count++) {
        decimal candidate = nearest_decimal(real, count);
        if (reads_back(candidate, real))
            return candidate;
        /* The gap above a power of two is twice the gap below, so the next decimal up may do. */
        candidate.digits++;
        if (is_power_of_two(real) && reads_back(candidate, real))
            return candidate;
    }
    return nearest_decimal(real, DBL_DECIMAL_DIG);
}

/* Finds an everyday number such as 12.5 without the C library. Both sides of the division are exact, so it
 * rounds just as reading the decimal would. */
static bool find_short_decimal(double real, decimal *found)
{
    double scale = 1;
    for (int places = 0; places <= DBL_DIG && real * scale < 1e15; places++) {
        int64_t digits = llround(real * scale);
        if ((double)digits / scale == real) {
            *found = (decimal){digits, -places};
            return true;
        }
        scale *= 10;
    }
    return false;
}

static decimal shortest_decimal(double magnitude)
{
    decimal shortest;
    if (!find_short_decimal(magnitude, &shortest))
        shortest = search_decimals(magnitude);
    for (; shortest.digits != 0 && shortest.digits % 10 == 0; shortest.digits /= 10)
        shortest.exponent++;
    return shortest;
}

/* `leading` is the power of ten that the first of the `count` digits stands for. */
static void add_positional(sx_buffer *text, const char *digits, int count, int leading)
{
    int trailing = leading - count + 1;
    for (int place = leading > 0 ? leading : 0; place >= trailing || place >= -1; place--) {
        if (place == -1)
            sx_buffer_add_byte(text, '.');
        sx_buffer_add(text, place <= leading && place >= trailing ? &digits[leading - place] : "0", 1);
    }
}

static void add_scientific(sx_buffer *text, const char *digits, int count, int leading)
{
    sx_buffer_format(text, "%c%s%.*se%+03d", digits[0], count > 1 ? "." : "", count - 1, digits + 1, leading);
}

static void add_magnitude(sx_buffer *text, double magnitude)
{
    decimal shortest = shortest_decimal(magnitude);
    char room[SX_INT_TEXT_SIZE];
    const char *digits = sx_int_format(room + sizeof room, shortest.digits);
    int count = (int)(room + sizeof room - digits);
    int leading = shortest.exponent + count - 1;
    if (leading >= LEAST_POSITIONAL && leading <= GREATEST_POSITIONAL)
        add_positional(text, digits, count, leading);
    else
        add_scientific(text, digits, count, leading);
}

void sx_float_format(sx_buffer *text, double real)
{
    if (isnan(real)) {
        sx_buffer_add_text(text, "nan");
    } else if (isinf(real)) {
        sx_buffer_add_text(text, real > 0 ? "inf" : "ninf");
    } else {
        if (signbit(real))
            sx_buffer_add_byte(text, '-');
        add_magnitude(text, fabs(real));
    }
}
