/* Exact conversion between doubles and decimal text, whatever the locale. */
#ifndef CLI_NUMBER_H
#define CLI_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The longest text of number_format() and number_format_integer(), with its NUL. */
enum { NUMBER_TEXT_SIZE = 32 };

/* digits * 10^exponent */
struct decimal {
    uint64_t digits;
    int exponent;
};

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads all of [start, end) as [sign] digits [mark digits] [e [sign] digits] into the nearest
 * double, which is infinite on overflow. Returns false for any other text. */
bool number_parse(const char *start, const char *end, char mark, double *value);

/* The decimal with the fewest digits that reads back as `value`, which is finite and positive. */
struct decimal number_shortest(double value);

/* Writes the shortest text that reads back as the finite `value`, and returns its length. The text
 * is also a JSON number. */
size_t number_format(double value, char text[NUMBER_TEXT_SIZE]);

size_t number_format_integer(uint64_t value, char text[NUMBER_TEXT_SIZE]);

#endif
