/* JSON and GeoJSON (RFC 7946), with a line for each point. */
#include "escape.h"
#include "formats.h"

typedef void item_writer(struct sink *sink, const struct result *result, size_t index);

static void put_member(struct sink *sink, const char *name, double value)
{
    put_text(sink, ", \"");
    put_text(sink, name);
    put_text(sink, "\": ");
    put_number(sink, value);
}

/* In GeoJSON these are foreign members, and the domain is the bounding box. */
static void put_summary(struct sink *sink, const struct result *result, const char *domain_name)
{
    const anchorpack_packing *packing = result->packing;
    put_format(sink, "\"algorithm\": \"%s\", \"shape\": \"%s\", \"anchor\": \"%s\", \"%s\": [",
               result->algorithm, anchorpack_shape_name(anchorpack_packing_shape(packing)),
               anchorpack_anchor_name(anchorpack_packing_anchor(packing)), domain_name);
    put_box(sink, *anchorpack_packing_domain(packing), ", ");
    put_text(sink, "],\n \"area\": ");
    put_number(sink, anchorpack_packing_area(packing));
    put_member(sink, "coverage", anchorpack_packing_coverage(packing));
    put_member(sink, "upper_bound", anchorpack_packing_upper_bound(packing));
    put_member(sink, "gap", anchorpack_packing_gap(packing));
    put_format(sink, ", \"stop_reason\": \"%s\"",
               anchorpack_stop_reason_name(anchorpack_packing_stop_reason(packing)));
}

static void put_list(struct sink *sink, const struct result *result, const char *name,
                     item_writer *put_item)
{
    put_format(sink, ",\n \"%s\": [", name);
    for (size_t i = 0; i < result->points->count && !sink->error; i++) {
        put_text(sink, i > 0 ? ",\n  " : "\n  ");
        put_item(sink, result, i);
    }
    put_char(sink, ']');
}

static void put_box_item(struct sink *sink, const struct result *result, size_t index)
{
    put_char(sink, '[');
    put_box(sink, anchorpack_packing_boxes(result->packing)[index], ", ");
    put_char(sink, ']');
}

static void put_label(struct sink *sink, const struct result *result, size_t index)
{
    put_json_text(sink, table_label(result->points, index));
}

void write_json(struct sink *sink, const struct result *result)
{
    put_char(sink, '{');
    put_summary(sink, result, "domain");
    put_list(sink, result, "boxes", put_box_item);
    if (result->points->has_labels) {
        put_list(sink, result, "labels", put_label);
    }
    put_text(sink, "}\n");
}

/* Counter-clockwise and closed. A box without area is a polygon too, so that the layer has one
 * type of geometry. */
static void put_ring(struct sink *sink, anchorpack_box box)
{
    const double ring[][2] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}, {box.x0, box.y0}};
    for (size_t i = 0; i < COUNT_OF(ring); i++) {
        put_text(sink, i > 0 ? "], [" : "[[");
        put_numbers(sink, ring[i], 2, ", ");
    }
    put_text(sink, "]]");
}

static void put_feature(struct sink *sink, const struct result *result, size_t index)
{
    anchorpack_box box = anchorpack_packing_boxes(result->packing)[index];
    const double *point = table_values(result->points) + 2 * index;
    put_text(sink, "{\"type\": \"Feature\", \"properties\": {\"index\": ");
    put_count(sink, index);
    if (result->points->has_labels) {
        put_text(sink, ", \"label\": ");
        put_label(sink, result, index);
    }
    put_member(sink, "x", point[0]);
    put_member(sink, "y", point[1]);
    put_member(sink, "area", box_area(box));
    put_text(sink, "}, \"geometry\": {\"type\": \"Polygon\", \"coordinates\": [");
    put_ring(sink, box);
    put_text(sink, "]}}");
}

void write_geojson(struct sink *sink, const struct result *result)
{
    put_text(sink, "{\"type\": \"FeatureCollection\",\n ");
    put_summary(sink, result, "bbox");
    put_list(sink, result, "features", put_feature);
    put_text(sink, "}\n");
}
