/* What the Check suites of the command share. */
#ifndef TESTS_CLI_COMMON_H
#define TESTS_CLI_COMMON_H

#include "../../examples/cli/input/table.h"
#include "../support/harness.h"

#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

uint64_t random_bits(struct rng *rng);

/* A finite double of any sign and magnitude. */
double random_double(struct rng *rng);

struct reading {
    bool ok;
    struct table table;
    char *messages;
};

/* Reads bytes as if they were a file: of points, unless the request has another schema. */
struct reading read_bytes(const char *bytes, size_t size, struct request request);
struct reading read_text(const char *text, struct request request);
void reading_free(struct reading *reading);

#endif
