/* SPDX-License-Identifier: MIT */

#include "sabotage.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#define WRAP(type, name, parameters)                                                               \
    type real_##name parameters __asm__("__real_" #name);                                          \
    __attribute__((used)) type wrapped_##name parameters __asm__("__wrap_" #name)

WRAP(void *, malloc, (size_t size));
WRAP(void *, calloc, (size_t count, size_t size));
WRAP(void *, realloc, (void *memory, size_t size));
WRAP(void, free, (void *memory));
WRAP(int, pthread_create,
     (pthread_t * thread, const pthread_attr_t *attributes, void *(*start)(void *), void *user));
WRAP(int, clock_gettime, (clockid_t clock, struct timespec *now));

enum { MOST_BLOCKS = 1 << 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    bool watching, hostile;
    struct sabotage plan;
    struct tally tally;
    size_t live_bytes;
    struct {
        void *memory;
        size_t size;
    } blocks[MOST_BLOCKS];
} state;

void sabotage_begin(struct sabotage plan)
{
    state.plan = plan;
    state.tally = (struct tally){.allocations = 0};
    state.live_bytes = 0;
    state.watching = true;
    state.hostile = true;
}

void sabotage_relent(void)
{
    state.hostile = false;
}

struct tally sabotage_end(void)
{
    state.watching = false;
    state.hostile = false;
    return state.tally;
}

bool processor_has_avx(void)
{
#if defined(__x86_64__) || defined(__i386__)
    return __builtin_cpu_supports("avx");
#else
    return false;
#endif
}

size_t next_fault(size_t fault, size_t dense)
{
    return fault + 1 + fault / dense * (1 + dense / 8);
}

/* Counts an attempt, and says whether it is to fail. */
static bool fails(size_t *attempts, size_t failing)
{
    if (!state.hostile) {
        return false;
    }
    pthread_mutex_lock(&lock);
    size_t attempt = ++*attempts;
    bool fail = failing > 0 && (attempt == failing || (state.plan.lasting && attempt > failing));
    state.tally.failures += fail;
    pthread_mutex_unlock(&lock);
    return fail;
}

static bool allocation_fails(void)
{
    return fails(&state.tally.allocations, state.plan.failing_allocation);
}

static void *remember(void *memory, size_t size)
{
    if (state.hostile && memory != NULL) {
        pthread_mutex_lock(&lock);
        size_t slot = state.tally.leaked_blocks++;
        if (slot == MOST_BLOCKS) {
            abort();
        }
        state.blocks[slot].memory = memory;
        state.blocks[slot].size = size;
        state.live_bytes += size;
        if (state.live_bytes > state.tally.peak_bytes) {
            state.tally.peak_bytes = state.live_bytes;
        }
        pthread_mutex_unlock(&lock);
    }
    return memory;
}

static void forget(const void *memory)
{
    if (!state.watching) {
        return;
    }
    pthread_mutex_lock(&lock);
    for (size_t slot = state.tally.leaked_blocks; slot-- > 0;) {
        if (state.blocks[slot].memory == memory) {
            state.live_bytes -= state.blocks[slot].size;
            state.blocks[slot] = state.blocks[--state.tally.leaked_blocks];
            break;
        }
    }
    pthread_mutex_unlock(&lock);
}

void *wrapped_malloc(size_t size)
{
    return allocation_fails() ? NULL : remember(real_malloc(size), size);
}

void *wrapped_calloc(size_t count, size_t size)
{
    return allocation_fails() ? NULL : remember(real_calloc(count, size), count * size);
}

void *wrapped_realloc(void *memory, size_t size)
{
    if (allocation_fails()) {
        return NULL;
    }
    forget(memory);
    return remember(real_realloc(memory, size), size);
}

void wrapped_free(void *memory)
{
    forget(memory);
    real_free(memory);
}

int wrapped_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                           void *(*start)(void *), void *user)
{
    if (fails(&state.tally.thread_starts, state.plan.failing_thread)) {
        return EAGAIN;
    }
    return real_pthread_create(thread, attributes, start, user);
}

int wrapped_clock_gettime(clockid_t clock, struct timespec *now)
{
    if (!state.hostile || state.plan.tick == 0 || clock == CLOCK_REALTIME) {
        return real_clock_gettime(clock, now);
    }
    pthread_mutex_lock(&lock);
    double seconds = (double)++state.tally.clock_readings * state.plan.tick;
    pthread_mutex_unlock(&lock);
    now->tv_sec = (time_t)seconds;
    now->tv_nsec = (long)((seconds - (double)now->tv_sec) * 1e9);
    return 0;
}
