/* The leading 128 bits of the powers of ten, which both directions of conversion multiply by. */
#ifndef CLI_POWER_H
#define CLI_POWER_H

#include <stdint.h>

/* Enough for 19 digits times the smallest double, and for its reciprocal. */
enum { POWER_MIN = -342, POWER_MAX = 324 };

/* The layout of a double: a normal one is (2^52 + fraction) * 2^(exponent - EXPONENT_BIAS). */
enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1075, EXPONENT_MAX = 2046 };

struct wide {
    uint64_t high, low;
};

/* The power lies in [bits, bits + 1) * 2^(log2 - 127), and the top one of the bits is set. */
struct power {
    struct wide bits;
    int log2;
};

/* For an exponent from POWER_MIN to POWER_MAX. The first call fills a table: one thread only. */
const struct power *power_of_ten(int exponent);

/* Written in halves, because 32-bit targets have no 128-bit integer. */
static inline struct wide multiply(uint64_t a, uint64_t b)
{
    uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
    uint64_t cross = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
    uint64_t middle = (a & UINT32_MAX) * (b >> 32) + (cross & UINT32_MAX);
    return (struct wide){(a >> 32) * (b >> 32) + (cross >> 32) + (middle >> 32), a * b};
}

/* floor(a * b / 2^64) */
static inline struct wide multiply_wide(struct wide a, uint64_t b)
{
    struct wide product = multiply(a.high, b);
    uint64_t carried = multiply(a.low, b).high;
    product.low += carried;
    product.high += product.low < carried;
    return product;
}

#endif
