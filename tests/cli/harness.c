#include "harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

uint64_t next_random(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

double random_double(uint64_t *state)
{
    double value = NAN;
    while (!isfinite(value)) {
        uint64_t bits = next_random(state);
        memcpy(&value, &bits, sizeof value);
    }
    return value;
}

struct reading read_bytes(const char *bytes, size_t size, struct request request)
{
    struct reading reading = {0};
    size_t length;
    struct messages messages = {.stream = open_memstream(&reading.messages, &length)};
    FILE *file = tmpfile();
    ck_assert(messages.stream && file);
    ck_assert(fwrite(bytes, 1, size, file) == size && fseek(file, 0, SEEK_SET) == 0);
    request.schema = request.schema ? request.schema : &point_schema;
    reading.ok = table_read(file, &request, &reading.table, &messages);
    ck_assert(fclose(file) == 0 && fclose(messages.stream) == 0);
    return reading;
}

struct reading read_text(const char *text, struct request request)
{
    return read_bytes(text, strlen(text), request);
}

void reading_free(struct reading *reading)
{
    table_free(&reading->table);
    free(reading->messages);
}

int main(void)
{
    enum { SECONDS_ON_A_SLOW_MACHINE = 300 };
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, SECONDS_ON_A_SLOW_MACHINE);
    add_tests(tests);
    Suite *suite = suite_create("command");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
