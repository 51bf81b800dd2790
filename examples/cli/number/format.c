/* A double to its shortest decimal, by Giulietti's Schubfach method. Scale the interval of numbers
 * that round to the double by a power of ten, so that it is 1 to 10 wide. It then holds at most one
 * multiple of ten, which is the answer; failing that, the integer nearest to the double is. */
#include "number.h"
#include "power.h"

#include <math.h>
#include <string.h>

/* Numbers from 1e-5 up to 1e16 are written without an exponent. */
enum { PLAIN_MIN_POINT = -4, PLAIN_MAX_POINT = 16 };

/* A double and the ends of its rounding interval, in quarters of a unit. */
struct interval {
    uint64_t low, middle, high;
};

/* floor(log10(2^exponent)), or of three quarters of that power. The constants are log10(2) and
 * log10(4/3) in units of 2^-22; the offset keeps the dividend positive. */
static int floor_log10(int exponent, bool three_quarters)
{
    const int64_t unit = INT64_C(1) << 22;
    const int offset = 400;
    int64_t scaled = exponent * INT64_C(1262611) - (three_quarters ? 524031 : 0);
    return (int)((scaled + offset * unit) / unit) - offset;
}

/* Rounds to odd, so that comparisons with even numbers come out as for the exact product. */
static uint64_t scale(const struct power *power, uint64_t value)
{
    struct wide above = {power->bits.high + (power->bits.low == UINT64_MAX), power->bits.low + 1};
    struct wide product = multiply_wide(above, value);
    return product.high | (product.low > 1);
}

static uint64_t shortest_within(struct interval range)
{
    uint64_t below = range.middle / 4;
    uint64_t tens = below - below % 10;
    if (below >= 10 && range.low <= 4 * tens) {
        return tens;
    }
    if (below >= 10 && 4 * (tens + 10) <= range.high) {
        return tens + 10;
    }
    bool below_fits = range.low <= 4 * below;
    bool above_fits = 4 * (below + 1) <= range.high;
    if (below_fits != above_fits) {
        return below + above_fits;
    }
    uint64_t tie = 4 * below + 2;
    return below + (range.middle > tie || (range.middle == tie && below % 2 == 1));
}

struct decimal number_shortest(double value)
{
    const uint64_t leading_bit = UINT64_C(1) << FRACTION_BITS;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits >> FRACTION_BITS);
    uint64_t significand = bits % leading_bit + (biased > 0 ? leading_bit : 0);
    int exponent = (biased > 0 ? biased : 1) - EXPONENT_BIAS;

    /* Below a power of two the doubles are twice as dense. Ties belong to the even neighbour. */
    bool lopsided = significand == leading_bit && biased > 1;
    uint64_t open = significand % 2;
    struct decimal result = {.exponent = floor_log10(exponent, lopsided)};
    const struct power *power = power_of_ten(-result.exponent);
    int shift = exponent + power->log2 + 1;
    result.digits = shortest_within((struct interval){
        .low = scale(power, (4 * significand - 2 + lopsided) << shift) + open,
        .middle = scale(power, (4 * significand) << shift),
        .high = scale(power, (4 * significand + 2) << shift) - open,
    });
    while (result.digits % 10 == 0) {
        result.digits /= 10;
        result.exponent++;
    }
    return result;
}

size_t number_format_integer(uint64_t value, char text[NUMBER_TEXT_SIZE])
{
    char digits[NUMBER_TEXT_SIZE];
    char *first = digits + sizeof digits;
    /* Two digits a step halve the chain of long divisions. */
    for (; value >= 10; value /= 100) {
        unsigned pair = (unsigned)(value % 100);
        *--first = (char)('0' + pair % 10);
        *--first = (char)('0' + pair / 10);
    }
    if (value > 0 || first == digits + sizeof digits) {
        *--first = (char)('0' + value);
    }
    size_t length = (size_t)(digits + sizeof digits - first);
    memcpy(text, first, length);
    text[length] = '\0';
    return length;
}

static char *append(char *at, const char *text, int length)
{
    memcpy(at, text, (size_t)length);
    return at + length;
}

/* Writes the digits with the decimal point after `point` of them, padding with zeros. */
static char *append_plain(char *at, const char *digits, int count, int point)
{
    static const char zeros[] = "0000000000000000";
    if (point <= 0) {
        return append(append(append(at, "0.", 2), zeros, -point), digits, count);
    }
    if (point >= count) {
        return append(append(at, digits, count), zeros, point - count);
    }
    return append(append(append(at, digits, point), ".", 1), digits + point, count - point);
}

static char *append_decimal(char *at, struct decimal number)
{
    char digits[NUMBER_TEXT_SIZE];
    int count = (int)number_format_integer(number.digits, digits);
    int point = count + number.exponent;
    if (point >= PLAIN_MIN_POINT && point <= PLAIN_MAX_POINT) {
        return append_plain(at, digits, count, point);
    }
    at = append(append_plain(at, digits, count, 1), point > 0 ? "e+" : "e-", 2);
    count = (int)number_format_integer((uint64_t)(point > 0 ? point - 1 : 1 - point), digits);
    return append(at, digits, count);
}

size_t number_format(double value, char text[NUMBER_TEXT_SIZE])
{
    char *at = signbit(value) ? append(text, "-", 1) : text;
    at = value == 0 ? append(at, "0", 1) : append_decimal(at, number_shortest(fabs(value)));
    *at = '\0';
    return (size_t)(at - text);
}
