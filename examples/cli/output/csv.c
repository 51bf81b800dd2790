#include "escape.h"
#include "formats.h"

/* The label goes first: there its quotes hold even in a spreadsheet that splits at semicolons. */
void write_csv(struct sink *sink, const struct result *result)
{
    const struct table *points = result->points;
    const anchorpack_box *boxes = anchorpack_packing_boxes(result->packing);
    put_text(sink, points->has_labels ? "label," : "");
    put_text(sink, "x,y,x0,y0,x1,y1\n");
    for (size_t i = 0; i < points->count && !sink->error; i++) {
        if (points->has_labels) {
            put_csv_text(sink, table_label(points, i));
            put_char(sink, ',');
        }
        put_numbers(sink, table_values(points) + 2 * i, 2, ",");
        put_char(sink, ',');
        put_box(sink, boxes[i], ",");
        put_char(sink, '\n');
    }
}
