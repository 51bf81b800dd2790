/* SPDX-License-Identifier: MIT */

#include "data.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

/* The build gives the full path. Without it, run from the top of the source. */
#ifndef TEST_DATA
#define TEST_DATA "tests/data"
#endif

enum { PATH_SIZE = 4096, LINE_SIZE = 512 };

/* A CSV file without quoting, read one field at a time. */
struct reader {
    const char *path;
    FILE *file;
    size_t row_count;
    char line[LINE_SIZE];
    char *rest;
};

static const char *folder_of(const char *path)
{
    return path[0] == '/' ? "" : TEST_DATA "/";
}

static _Noreturn void give_up(const struct reader *reader, const char *cause)
{
    (void)fprintf(stderr, "%s%s: %s\n", folder_of(reader->path), reader->path, cause);
    exit(EXIT_FAILURE);
}

static bool next_line(struct reader *reader)
{
    reader->rest = reader->line;
    return fgets(reader->line, sizeof reader->line, reader->file) != NULL;
}

/* Counts the rows, and leaves the reader after the header. */
static void open_file(struct reader *reader, const char *path)
{
    char full_path[PATH_SIZE];
    (void)snprintf(full_path, sizeof full_path, "%s%s", folder_of(path), path);
    *reader = (struct reader){.path = path, .file = fopen(full_path, "r")};
    if (reader->file == NULL || !next_line(reader)) {
        give_up(reader, "cannot be read");
    }
    while (next_line(reader)) {
        reader->row_count++;
    }
    if (fseek(reader->file, 0, SEEK_SET) != 0 || !next_line(reader)) {
        give_up(reader, "cannot be read again");
    }
}

static const char *next_field(struct reader *reader)
{
    char *field = reader->rest;
    size_t length = strcspn(field, ",\r\n");
    reader->rest += length + (field[length] == ',');
    field[length] = '\0';
    return field;
}

/* Numbers may also be separated by spaces, as those of a domain are. */
static double next_number(struct reader *reader)
{
    char *end = NULL;
    double number = strtod(reader->rest, &end);
    if (end == reader->rest) {
        give_up(reader, "a number is missing");
    }
    reader->rest = end + (*end == ',');
    return number;
}

static int32_t next_enum(struct reader *reader, const char *(*name_of)(int32_t))
{
    const char *name = next_field(reader);
    for (int32_t value = 0; name_of(value) != NULL; value++) {
        if (strcmp(name_of(value), name) == 0) {
            return value;
        }
    }
    give_up(reader, "a shape or anchor is unknown");
}

struct point_set data_points(const char *path, anchorpack_box domain)
{
    struct reader reader;
    open_file(&reader, path);
    struct point_set set = point_set_new(reader.row_count, domain);
    for (size_t i = 0; i < set.count && next_line(&reader); i++) {
        set.at[i].x = next_number(&reader);
        set.at[i].y = next_number(&reader);
    }
    (void)fclose(reader.file);
    return set;
}

static void read_expected_row(struct reader *reader, struct data_row *row)
{
    (void)snprintf(row->path, sizeof row->path, "cases/%.100s", next_field(reader));
    row->domain.x0 = next_number(reader);
    row->domain.y0 = next_number(reader);
    row->domain.x1 = next_number(reader);
    row->domain.y1 = next_number(reader);
    (void)snprintf(row->algorithm, sizeof row->algorithm, "%.100s", next_field(reader));
    row->shape = next_enum(reader, anchorpack_shape_name);
    row->anchor = next_enum(reader, anchorpack_anchor_name);
    row->least = next_number(reader);
    row->most = next_number(reader);
}

static void read_reference_row(struct reader *reader, struct data_row *row)
{
    *row = (struct data_row){.algorithm = "solve", .domain = UNIT_SQUARE};
    (void)snprintf(row->path, sizeof row->path, "instances/%.100s.csv", next_field(reader));
    (void)next_number(reader); /* The number of points. */
    row->shape = next_enum(reader, anchorpack_shape_name);
    row->anchor = next_enum(reader, anchorpack_anchor_name);
    row->least = next_number(reader);
    row->most = strcmp(next_field(reader), "optimal") == 0 ? row->least : 1;
}

static struct data_table read_table(const char *path,
                                    void (*read_row)(struct reader *, struct data_row *))
{
    struct reader reader;
    open_file(&reader, path);
    struct data_table table = {allocate(reader.row_count, sizeof *table.rows), reader.row_count};
    for (size_t i = 0; i < table.count && next_line(&reader); i++) {
        read_row(&reader, &table.rows[i]);
    }
    (void)fclose(reader.file);
    return table;
}

struct data_table data_expected(void)
{
    return read_table("cases/expected.csv", read_expected_row);
}

struct data_table data_reference(void)
{
    return read_table("instances/reference.csv", read_reference_row);
}

struct data_table data_quadtree_cases(void)
{
    glob_t files;
    if (glob(TEST_DATA "/cases/quadtree/*.csv", 0, NULL, &files) != 0) {
        give_up(&(struct reader){.path = "cases/quadtree"}, "cannot be listed");
    }
    struct data_table table = {allocate(files.gl_pathc, sizeof *table.rows), files.gl_pathc};
    for (size_t i = 0; i < table.count; i++) {
        struct data_row *row = &table.rows[i];
        *row = (struct data_row){
            "",      "quadtree", UNIT_SQUARE, ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_ANY,
            1.0 / 6, 1};
        (void)snprintf(row->path, sizeof row->path, "%.100s", files.gl_pathv[i] + sizeof TEST_DATA);
    }
    globfree(&files);
    return table;
}

bool data_row_is_exact(const struct data_row *row)
{
    return row->least == row->most;
}
