#include "common.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

uint64_t random_bits(struct rng *rng)
{
    uint64_t bits = 0;
    for (int i = 0; i < 4; i++) {
        bits = bits << 16 | rng_below(rng, 1 << 16);
    }
    return bits;
}

double random_double(struct rng *rng)
{
    double value = NAN;
    while (!isfinite(value)) {
        uint64_t bits = random_bits(rng);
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
