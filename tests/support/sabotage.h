/* SPDX-License-Identifier: MIT */

/*
 * Stands between the library and the system, through the linker's --wrap: it counts and fails
 * allocations and thread starts, and runs a clock of its own. It does nothing until begun.
 */
#ifndef TESTS_SABOTAGE_H
#define TESTS_SABOTAGE_H

#include <stdbool.h>
#include <stddef.h>

struct sabotage {
    size_t failing_allocation; /* Counted from 1; 0 for none. */
    size_t failing_thread;     /* Likewise. */
    bool lasting;              /* Whether all the later ones fail too. */
    double tick; /* The seconds that pass at each look at the clock; 0 for real time. */
};

struct tally {
    size_t allocations, thread_starts, clock_readings;
    size_t failures;      /* Of allocations and thread starts. */
    size_t leaked_blocks; /* Allocated since sabotage_begin() and not freed. */
    size_t peak_bytes;
};

void sabotage_begin(struct sabotage plan);

/* Stops the failures and the clock, but goes on watching what is freed. */
void sabotage_relent(void);

struct tally sabotage_end(void);

/* As the library sees it. clang 14 cannot compile this beside code that hides the feature. */
bool processor_has_avx(void);

/* The next fault to try: each of the first `dense`, then ever more sparsely. */
size_t next_fault(size_t fault, size_t dense);

#endif
