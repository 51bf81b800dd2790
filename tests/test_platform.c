/* What the library relies on in a system's threads, clock and arithmetic. */

#include "core/platform.h"
#include "core/points.h"
#include "core/rounding.h"

#include <stdio.h>
#include <stdlib.h>

enum { THREADS = 3, SAMPLES = 5000, TURNS = 20000 };

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static int failures;

static void expect(bool holds, const char *condition, int line)
{
    if (!holds) {
        (void)fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, line, condition);
        failures++;
    }
}

static uint64_t hash_of_libm(void)
{
    uint64_t hash = 0;
    for (int i = 1; i <= SAMPLES; i++) {
        const double x = (double)i / SAMPLES;
        hash = 31 * hash + ap_bits(exp(-30 * x)) + ap_bits(log(x)) + ap_bits(pow(3, x));
    }
    return hash;
}

typedef struct meeting {
    ap_monitor monitor;
    ap_thread_id caller;
    uint64_t callers_hash;
    unsigned turns, agreeing, strangers, done;
} meeting;

static void attend(void *argument)
{
    meeting *all = argument;
    for (unsigned i = 0; i < TURNS; i++) {
        ap_monitor_enter(&all->monitor);
        all->turns++;
        ap_monitor_leave(&all->monitor);
    }
    const uint64_t hash = hash_of_libm();
    ap_monitor_enter(&all->monitor);
    all->agreeing += hash == all->callers_hash;
    all->strangers += !ap_is_this_thread(all->caller);
    all->done++;
    ap_monitor_notify_all(&all->monitor);
    ap_monitor_leave(&all->monitor);
}

static void threads_take_turns_and_compute_as_their_caller_does(void)
{
    meeting all = {.monitor = AP_MONITOR_INITIALIZER,
                   .caller = ap_this_thread(),
                   .callers_hash = hash_of_libm()};
    ap_errand errand = {.run = attend, .argument = &all};
    ap_system_thread threads[THREADS];
    ap_monitor_enter(&all.monitor);
    const unsigned started = ap_threads_start(threads, THREADS, &errand);
    while (all.done < started) {
        ap_monitor_wait(&all.monitor, 1500);
    }
    ap_monitor_leave(&all.monitor);
    ap_threads_join(threads, started);
    ap_monitor_destroy(&all.monitor);

    EXPECT(all.turns == THREADS * TURNS);
    EXPECT(all.agreeing == THREADS);
    EXPECT(all.strangers == THREADS);
    EXPECT(ap_is_this_thread(all.caller));
    EXPECT(ap_usable_processors() >= 1);
}

static void a_wait_ends_without_a_notice_and_the_clock_moves_on(void)
{
    ap_monitor monitor = AP_MONITOR_INITIALIZER;
    const double before = ap_now();
    ap_monitor_enter(&monitor);
    for (int i = 0; i < 10; i++) {
        ap_monitor_wait(&monitor, 3);
    }
    ap_monitor_leave(&monitor);
    ap_monitor_destroy(&monitor);
    EXPECT(ap_now() > before);
}

static double bound_of_domain(double width, double height)
{
    const double origin = 0;
    const anchorpack_box domain = {0, 0, width, height};
    anchorpack_points *points = NULL;
    EXPECT(anchorpack_points_new(&origin, &origin, 1, 1, &domain, NULL, &points) == ANCHORPACK_OK);
    const double bound = points ? ap_trivial_bound(points) : 0;
    anchorpack_points_free(points);
    return bound;
}

/* The x with odd * x = 1 modulo 2^64, by Newton's method. */
static uint64_t inverse(uint64_t odd)
{
    uint64_t x = odd;
    for (int i = 0; i < 5; i++) {
        x *= 2 - odd * x;
    }
    return x;
}

/* Integers of 53 bits whose product is 1 or -1 modulo 2^53 miss a double by one part in 2^105. */
static void an_area_is_rounded_up_when_only_its_last_bit_is_lost(void)
{
    const uint64_t top = UINT64_C(1) << 52;
    uint64_t state = 1;
    unsigned tried = 0;
    unsigned wrong = 0;
    for (int i = 0; i < SAMPLES; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const uint64_t a = state >> 11 | top | 1;
        const bool above = i % 2;
        const uint64_t b = (above ? inverse(a) : 0 - inverse(a)) % (2 * top);
        if (b >= top) {
            const double width = ldexp((double)a, i % 900);
            const double height = ldexp((double)b, -(i % 1000));
            const double area = width * height;
            wrong += bound_of_domain(width, height) != (above ? ap_next_up(area) : area);
            tried++;
        }
    }
    EXPECT(tried > SAMPLES / 3);
    EXPECT(wrong == 0);
    EXPECT(bound_of_domain(3, 5) == 15);
    EXPECT(bound_of_domain(0x3p-1074, 0x5p1000) == 0xfp-74);
}

int main(void)
{
    threads_take_turns_and_compute_as_their_caller_does();
    a_wait_ends_without_a_notice_and_the_clock_moves_on();
    an_area_is_rounded_up_when_only_its_last_bit_is_lost();
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
