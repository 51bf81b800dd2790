/* The command's own number conversion, against the C library's. */
#include "../../examples/cli/number/number.h"
#include "common.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 50000 };

static bool is_identical(double a, double b)
{
    return a == b && !signbit(a) == !signbit(b);
}

/* Check records every assertion that passes, which is too slow for these loops. */
static void expect_as_strtod(const char *text)
{
    double value = NAN;
    if (!number_parse(text, text + strlen(text), '.', &value) ||
        !is_identical(value, strtod(text, NULL))) {
        ck_abort_msg("%.100s was read as %a", text, value);
    }
}

static void expect_shortest(double value)
{
    char text[NUMBER_TEXT_SIZE];
    if (number_format(value, text) != strlen(text) || !is_identical(strtod(text, NULL), value)) {
        ck_abort_msg("%a was written as %s", value, text);
    }
    expect_as_strtod(text);
    int digits = (int)number_format_integer(number_shortest(fabs(value)).digits, text);
    char shorter[2 * NUMBER_TEXT_SIZE];
    (void)snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (digits > 1 && strtod(shorter, NULL) == value) {
        ck_abort_msg("%s is shorter than the digits %s", shorter, text);
    }
}

static const struct {
    double value;
    const char *text;
} spellings[] = {
    {0, "0"},
    {-0.0, "-0"},
    {1, "1"},
    {-1200, "-1200"},
    {0.1, "0.1"},
    {0.1 + 0.2, "0.30000000000000004"},
    {-89.23450472, "-89.23450472"},
    {1e-5, "0.00001"},
    {1.5e-6, "1.5e-6"},
    {1e15, "1000000000000000"},
    {1e16, "1e+16"},
    {1e23, "1e+23"},
    {DBL_MAX, "1.7976931348623157e+308"},
    {-DBL_MIN, "-2.2250738585072014e-308"},
    {DBL_TRUE_MIN, "5e-324"},
};

START_TEST(numbers_are_written_plainly_unless_extreme)
{
    char text[NUMBER_TEXT_SIZE];
    number_format(spellings[_i].value, text);
    ck_assert_str_eq(text, spellings[_i].text);
}
END_TEST

START_TEST(random_doubles_read_back_from_their_shortest_text)
{
    struct rng rng = seeded(1);
    for (int i = 0; i < TRIALS; i++) {
        expect_shortest(random_double(&rng));
        expect_shortest((double)(rng_below(&rng, 100000000) + 1) / 1e5);
    }
}
END_TEST

START_TEST(powers_of_two_and_their_neighbours_read_back)
{
    for (int exponent = -1073; exponent <= 1023; exponent++) {
        double power = ldexp(1, exponent);
        expect_shortest(nextafter(power, 0));
        expect_shortest(power);
        expect_shortest(nextafter(power, INFINITY));
    }
}
END_TEST

START_TEST(random_decimals_are_rounded_correctly)
{
    struct rng rng = seeded(2);
    for (int i = 0; i < TRIALS; i++) {
        char text[2 * NUMBER_TEXT_SIZE];
        size_t length = 1 + rng_below(&rng, 30);
        for (size_t k = 0; k <= length; k++) {
            text[k] = (char)('0' + rng_below(&rng, 10));
        }
        text[rng_below(&rng, length + 1)] = '.';
        (void)snprintf(text + length + 1, NUMBER_TEXT_SIZE, "e%d", (int)rng_below(&rng, 720) - 360);
        expect_as_strtod(text);
    }
}
END_TEST

/* Odd integers between 2^53 and 2^54 are ties. A digit far behind must still break them. */
START_TEST(ties_go_to_even_unless_a_distant_digit_breaks_them)
{
    struct rng rng = seeded(3);
    for (int i = 0; i < 1000; i++) {
        char text[1100];
        unsigned long long tie = 1ULL << 53 | random_bits(&rng) >> 11 | 1;
        (void)snprintf(text, sizeof text, "%llu.%0*d", tie, i + 1, 0);
        expect_as_strtod(text);
        text[strlen(text) - 1] = '1';
        expect_as_strtod(text);
    }
}
END_TEST

static const char *const edges[] = {
    "-0",
    "+.5",
    "5.",
    "000.00100E+03",
    "0e999999999999",
    "1e999999999999",
    "1e-999999999999",
    "2.4703282292062327e-324",
    "2.4703282292062328e-324",
    "2.2250738585072011e-308",
    "1.7976931348623158e308",
    "1.7976931348623159e308",
    "9999999999999999999",
    "99999999999999999999",
};

START_TEST(the_ends_of_the_range_are_rounded_correctly)
{
    expect_as_strtod(edges[_i]);
}
END_TEST

static const char *const non_numbers[] = {"",   "-",  ".",   "e5",    "1e",  "1e+", "1e5x", "--1",
                                          " 1", "1 ", "1,5", "1.2.3", "0x1", "nan", "inf"};

START_TEST(other_text_is_refused)
{
    const char *text = non_numbers[_i];
    double value;
    ck_assert(!number_parse(text, text + strlen(text), '.', &value));
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, numbers_are_written_plainly_unless_extreme, spellings);
    tcase_add_test(tests, random_doubles_read_back_from_their_shortest_text);
    tcase_add_test(tests, powers_of_two_and_their_neighbours_read_back);
    tcase_add_test(tests, random_decimals_are_rounded_correctly);
    tcase_add_test(tests, ties_go_to_even_unless_a_distant_digit_breaks_them);
    ADD_TABLE_TEST(tests, the_ends_of_the_range_are_rounded_correctly, edges);
    ADD_TABLE_TEST(tests, other_text_is_refused, non_numbers);
}
