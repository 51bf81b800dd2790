/* SPDX-License-Identifier: MIT */

/* Everything that can be checked about one call on a small set. The fuzzer and its findings share
 * it. */
#ifndef TESTS_JUDGE_H
#define TESTS_JUDGE_H

#include "variants.h"

struct call {
    const struct variant *variant;
    struct settings settings;
    struct point_set set;
};

/* Makes the call, unless the points are refused. Returns NULL, or a phrase for the fault. */
const char *judge(const struct call *call);

#endif
