/* A libFuzzer target for the command's reader. Whatever the bytes, it must give a sound table or a
 * message, and it must not lose a row without a word. */
#include "../../examples/cli/domain.h"
#include "../../examples/cli/input/table.h"
#include "../../examples/cli/input/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition, const char *claim)
{
    if (!condition) {
        (void)fprintf(stderr, "not true: %s\n", claim);
        abort();
    }
}

static void check_messages(const char *text, size_t length)
{
    for (const char *at = text; at < text + length;) {
        uint32_t code;
        size_t bytes = utf8_decode(at, text + length, &code);
        require(bytes > 0 && (code == '\n' || !is_control(code)), "messages are printable");
        at += bytes;
    }
}

static void check_value(double value)
{
    char text[NUMBER_TEXT_SIZE];
    require(isfinite(value), "values are finite");
    number_format(value, text);
    require(strtod(text, NULL) == value, "a written value reads back");
}

static void check_table(const struct table *table, size_t role_count)
{
    for (size_t i = 0; i < table->count; i++) {
        for (size_t role = 0; role < role_count; role++) {
            check_value(table_values(table)[i * role_count + role]);
        }
        require(table_line(table, i) > (i > 0 ? table_line(table, i - 1) : 0), "lines increase");
        const char *label = table->has_labels ? table_label(table, i) : "";
        require(utf8_is_valid(label, label + strlen(label)), "labels are UTF-8");
    }
}

static void check_domain(const struct table *table)
{
    const double *at = table_values(table);
    anchorpack_box box = domain_fit(DOMAIN_AUTOMATIC, at, table->count).box;
    require(isfinite(box.x0) && isfinite(box.y0) && isfinite(box.x1) && isfinite(box.y1),
            "the domain is finite");
    for (size_t i = 0; i < table->count; i++, at += 2) {
        require(box.x0 <= at[0] && at[0] <= box.x1 && box.y0 <= at[1] && at[1] <= box.y1,
                "the domain holds the points");
    }
}

/* Without quotes, comments, wide characters or a "sep=" line, a line with a digit is a row or the
 * header. */
static void check_nothing_dropped(const char *text, size_t size, size_t rows)
{
    size_t lines = 0;
    bool counted = false;
    for (size_t i = 0; i < size; i++) {
        if (strchr("\"#`=", text[i]) || (unsigned char)text[i] >= 0xFE) {
            return;
        }
        lines += is_digit(text[i]) && !counted;
        counted = text[i] != '\n' && text[i] != '\r' && (counted || is_digit(text[i]));
    }
    require(rows + 1 >= lines, "no row is dropped in silence");
}

static void try_request(char *text, size_t size, struct request request, bool is_default)
{
    char *said = NULL;
    size_t length = 0;
    struct messages messages = {.stream = open_memstream(&said, &length)};
    FILE *file = fmemopen(text, size, "rb");
    require(messages.stream && file, "the streams open");
    struct table table = {0};
    bool ok = table_read(file, &request, &table, &messages);
    require(fclose(file) == 0 && fclose(messages.stream) == 0, "the streams close");

    check_messages(said, length);
    require(ok || length > 0, "a refusal has a message");
    if (ok) {
        check_table(&table, request.schema->role_count);
    }
    if (ok && is_default) {
        check_domain(&table);
    }
    if (ok && is_default && length == 0) {
        check_nothing_dropped(text, size, table.count);
    }
    table_free(&table);
    free(said);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct request others[] = {
        {&box_schema, .keep_totals = true},
        {&point_schema, .label = "1", .comments = COMMENTS_NEVER},
        {&point_schema, .label = "name", .decimal = ',', .comments = COMMENTS_ALWAYS},
        {&point_schema, .selectors = {"3", "1"}, .separator = ' ', .skip = 1},
        {&point_schema, .selectors = {"a"}, .separator = ';', .decimal = '.'},
        {&point_schema, .selectors = {"a", "b"}},
        {&point_schema, .label = "3", .encoding = "UTF-8"},
    };
    char *text = calloc(size + 1, 1);
    if (text && size > 0) {
        memcpy(text, data, size);
        try_request(text, size, (struct request){.schema = &point_schema}, true);
        /* Choosing by the size leaves every input a plain file that the command can be given. */
        try_request(text, size, others[size % COUNT_OF(others)], false);

        double value;
        if (number_parse(text, text + size, '.', &value)) {
            require(value == strtod(text, NULL), "numbers are rounded as by strtod");
        }
    }
    free(text);
    return 0;
}
