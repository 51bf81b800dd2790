/* A small seeded generator (SplitMix64, by Steele, Lea and Flood). Any state is a good seed. */
#ifndef AP_CORE_RANDOM_H
#define AP_CORE_RANDOM_H

#include <stdint.h>

typedef struct ap_random {
    uint64_t state;
} ap_random;

static inline uint64_t ap_random_bits(ap_random *random)
{
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/* In [0, limit). */
static inline uint32_t ap_random_below(ap_random *random, uint32_t limit)
{
    return (uint32_t)(((ap_random_bits(random) >> 32) * limit) >> 32);
}

/* In (0, 1]. */
static inline double ap_random_unit(ap_random *random)
{
    return (double)(int64_t)((ap_random_bits(random) >> 11) + 1) * 0x1p-53;
}

/* An unrelated generator, for one of several jobs. */
static inline ap_random ap_random_fork(ap_random random, uint64_t job)
{
    random.state = ap_random_bits(&random) + job;
    return (ap_random){ap_random_bits(&random)};
}

static inline void ap_shuffle(ap_random *random, uint32_t *values, uint32_t count)
{
    for (uint32_t i = count; i > 1; i--) {
        uint32_t j = ap_random_below(random, i);
        uint32_t value = values[j];
        values[j] = values[i - 1];
        values[i - 1] = value;
    }
}

#endif
