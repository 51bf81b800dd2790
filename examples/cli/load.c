#include "load.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Also makes the messages name the file. */
static bool load_table(const char *path, const struct request *request, struct table *table,
                       struct messages *messages)
{
    bool is_standard = strcmp(path, "-") == 0;
    messages->file = is_standard ? "standard input" : path;
    FILE *stream = is_standard ? stdin : fopen(path, "rb");
    if (!stream) {
        return fail(messages, 0, "cannot open: %s", strerror(errno));
    }
    bool ok = table_read(stream, request, table, messages);
    if (!is_standard) {
        (void)fclose(stream);
    }
    return ok;
}

struct point_text {
    char text[2 * NUMBER_TEXT_SIZE];
};

static struct point_text point_text_of(const struct table *points, size_t index)
{
    struct point_text result;
    size_t length = number_format(table_values(points)[2 * index], result.text);
    result.text[length++] = ',';
    number_format(table_values(points)[2 * index + 1], result.text + length);
    return result;
}

static bool fail_points(const struct input *input, anchorpack_status status, anchorpack_box domain,
                        size_t bad_index)
{
    const struct messages *messages = &input->messages;
    switch (status) {
    case ANCHORPACK_ERROR_POINT_OUTSIDE:
        fail(messages, table_line(&input->table, bad_index),
             "the point %s lies outside the domain %s",
             point_text_of(&input->table, bad_index).text, box_text_of(domain).text);
        return hint(messages, "without --domain, the domain is fitted to the points");
    case ANCHORPACK_ERROR_TOO_MANY_POINTS:
        return fail(messages, 0, "%zu points are more than the limit of %zu", input->table.count,
                    anchorpack_max_points());
    case ANCHORPACK_ERROR_NO_MEMORY:
        return fail_no_memory(messages);
    default:
        /* A given domain has been tried already, so this one was fitted. */
        fail(messages, 0,
             "the points are too far apart or too far out: the area of a domain "
             "around them overflows");
        return hint(messages, "look for a stray value, or scale the coordinates to below 1e150");
    }
}

bool load_points(const struct settings *settings, struct input *input)
{
    input->messages = settings->messages;
    if (!load_table(settings->input, &settings->request, &input->table, &input->messages)) {
        return false;
    }
    const double *values = table_values(&input->table);
    size_t count = input->table.count;
    struct domain domain = settings->domain_rule == DOMAIN_GIVEN
                               ? (struct domain){settings->domain, NULL}
                               : domain_fit(settings->domain_rule, values, count);
    size_t bad_index;
    anchorpack_status status = anchorpack_points_new(values, count > 0 ? values + 1 : NULL, count,
                                                     2, &domain.box, &bad_index, &input->points);
    if (status != ANCHORPACK_OK) {
        return fail_points(input, status, domain.box, bad_index);
    }
    input->domain_description = domain.description;
    return true;
}

void input_free(struct input *input)
{
    table_free(&input->table);
    anchorpack_points_free(input->points);
}

/* A table of boxes that is said to be a packing. */
struct claim {
    struct messages messages;
    struct table table;
    anchorpack_box *boxes;
};

struct fault {
    anchorpack_status status;
    size_t box, other;
};

static bool fail_box(const struct claim *claim, const struct input *input, struct fault fault)
{
    const struct messages *messages = &claim->messages;
    size_t line = table_line(&claim->table, fault.box);
    struct box_text box = box_text_of(claim->boxes[fault.box]);
    switch (fault.status) {
    case ANCHORPACK_ERROR_BOX_OUTSIDE:
        fail(messages, line, "the box %s leaves the domain %s", box.text,
             box_text_of(*anchorpack_points_domain(input->points)).text);
        return hint(&input->messages, "give the --domain that the packing was made for");
    case ANCHORPACK_ERROR_BOX_NOT_ANCHORED:
        return fail(messages, line,
                    "the box %s does not have its point %s (%s, line %zu) at an allowed corner",
                    box.text, point_text_of(&input->table, fault.box).text, input->messages.file,
                    table_line(&input->table, fault.box));
    case ANCHORPACK_ERROR_BOX_NOT_EMPTY:
        return fail(messages, line, "the box %s has the point %s (%s, line %zu) inside it",
                    box.text, point_text_of(&input->table, fault.other).text, input->messages.file,
                    table_line(&input->table, fault.other));
    case ANCHORPACK_ERROR_BOXES_OVERLAP:
        return fail(messages, line, "the box %s overlaps the box %s on line %zu", box.text,
                    box_text_of(claim->boxes[fault.other]).text,
                    table_line(&claim->table, fault.other));
    default:
        return fail(messages, line, "%s: %s", anchorpack_status_text(fault.status), box.text);
    }
}

static bool validate(const struct settings *settings, const struct input *input,
                     struct claim *claim, anchorpack_packing **out)
{
    size_t count = claim->table.count;
    if (count != input->table.count) {
        return fail(&claim->messages, 0, "the number of boxes is %zu, but %s has %zu point%s",
                    count, input->messages.file, input->table.count, PLURAL(input->table.count));
    }
    claim->boxes = calloc(count + 1, sizeof *claim->boxes);
    if (!claim->boxes) {
        return fail_no_memory(&claim->messages);
    }
    for (size_t i = 0; i < count; i++) {
        const double *sides = table_values(&claim->table) + 4 * i;
        claim->boxes[i] = (anchorpack_box){sides[0], sides[1], sides[2], sides[3]};
    }
    struct fault fault;
    fault.status = anchorpack_validate(input->points, settings->shape, settings->anchor,
                                       claim->boxes, count, &fault.box, &fault.other, out);
    if (fault.status == ANCHORPACK_OK) {
        return true;
    }
    return fault.box < count
               ? fail_box(claim, input, fault)
               : fail(&claim->messages, 0, "%s", anchorpack_status_text(fault.status));
}

bool load_packing(const struct settings *settings, const struct input *input, const char *path,
                  anchorpack_packing **out)
{
    /* The options for reading describe the file of points, which may be written quite otherwise. */
    const struct request request = {.schema = &box_schema, .keep_totals = true};
    struct claim claim = {.messages = settings->messages};
    claim.messages.no_hints = true;
    bool ok = load_table(path, &request, &claim.table, &claim.messages) &&
              validate(settings, input, &claim, out);
    table_free(&claim.table);
    free(claim.boxes);
    return ok;
}
