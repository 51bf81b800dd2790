/* The table is computed by long arithmetic on first use, so there are no constants to trust. */
#include "power.h"

#include <stdbool.h>

/* 2^ONE_BIT stands for 1. That leaves over 128 bits after dividing by 10^342 (1137 bits), and room
 * to multiply by 10^325 (1080 bits). */
enum { LIMB_BITS = 32, ONE_BIT = 40 * LIMB_BITS, LIMBS = 75 };

struct fixed_point {
    uint32_t limbs[LIMBS]; /* least significant first */
};

static void multiply_by_ten(struct fixed_point *number)
{
    uint64_t carry = 0;
    for (int i = 0; i < LIMBS; i++) {
        carry += (uint64_t)number->limbs[i] * 10;
        number->limbs[i] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
}

/* Rounding down at every step is the same as rounding down once at the end. */
static void divide_by_ten(struct fixed_point *number)
{
    uint64_t rest = 0;
    for (int i = LIMBS - 1; i >= 0; i--) {
        rest = rest << LIMB_BITS | number->limbs[i];
        number->limbs[i] = (uint32_t)(rest / 10);
        rest %= 10;
    }
}

static uint64_t bit_at(const struct fixed_point *number, int position)
{
    return number->limbs[position / LIMB_BITS] >> (position % LIMB_BITS) & 1;
}

/* One step changes the logarithm by less than 4, so the search for the top bit starts nearby. */
static struct power leading_bits(const struct fixed_point *number, int previous_log2)
{
    int top = ONE_BIT + previous_log2 + 4;
    while (!bit_at(number, top)) {
        top--;
    }
    struct power power = {.log2 = top - ONE_BIT};
    for (int i = 0; i < 64; i++) {
        power.bits.high = power.bits.high << 1 | bit_at(number, top - i);
        power.bits.low = power.bits.low << 1 | bit_at(number, top - 64 - i);
    }
    return power;
}

static void fill(struct power *powers, int count, int direction, void (*step)(struct fixed_point *))
{
    struct fixed_point number = {.limbs[ONE_BIT / LIMB_BITS] = 1};
    int log2 = 0;
    for (int i = 0; i <= count; i++) {
        powers[i * direction] = leading_bits(&number, log2);
        log2 = powers[i * direction].log2;
        step(&number);
    }
}

const struct power *power_of_ten(int exponent)
{
    static struct power table[POWER_MAX - POWER_MIN + 1];
    static bool filled;
    struct power *one = &table[-POWER_MIN];
    if (!filled) {
        fill(one, POWER_MAX, 1, multiply_by_ten);
        fill(one, -POWER_MIN, -1, divide_by_ten);
        filled = true;
    }
    return &one[exponent];
}
