/* Reads the numbers of a text table, however it was saved. Every row ends up in the table, in an
 * error or in a note; only blank lines and the comments at the top pass without a word. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "../messages.h"
#include "buffer.h"
#include "request.h"

/* All zeros is the empty table. */
struct table {
    size_t count;
    bool has_labels;
    struct buffer values;       /* for each row, a finite double for each role */
    struct buffer lines;        /* for each row, the size_t number of its line */
    struct buffer label_starts; /* for each row, a size_t offset into label_text */
    struct buffer label_text;   /* UTF-8 strings */
};

/* Fills an empty table, which the caller frees in any case, or reports why not. */
bool table_read(FILE *stream, const struct request *request, struct table *table,
                const struct messages *messages);

void table_free(struct table *table);

static inline const double *table_values(const struct table *table)
{
    return (const void *)table->values.data;
}

static inline size_t table_line(const struct table *table, size_t row)
{
    const size_t *lines = (const void *)table->lines.data;
    return lines[row];
}

static inline const char *table_label(const struct table *table, size_t row)
{
    const size_t *starts = (const void *)table->label_starts.data;
    return table->label_text.data + starts[row];
}

#endif
