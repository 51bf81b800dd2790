/* SPDX-License-Identifier: MIT */

/*
 * Prints a hash of the bits of every construction's packings, and of the verdicts of the validator
 * of labellings, to compare between platforms.
 */

#include "common.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_COUNT = 60, SEGMENT_COUNT = 20 };

typedef struct construction {
    const char *name;
    anchorpack_status (*pack)(const anchorpack_points *, const anchorpack_options *,
                              anchorpack_packing **);
    anchorpack_shape shape;
    anchorpack_anchor anchor;
} construction;

static const construction CONSTRUCTIONS[] = {
    {"strip", anchorpack_strip, ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY},
    {"quadtree", anchorpack_quadtree, ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_ANY},
    {"greedy", anchorpack_greedy, ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_ANY},
    {"greedy", anchorpack_greedy, ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY},
    {"lower-left-greedy", anchorpack_lower_left_greedy, ANCHORPACK_SHAPE_SQUARE,
     ANCHORPACK_ANCHOR_LOWER_LEFT},
    {"lower-left-greedy", anchorpack_lower_left_greedy, ANCHORPACK_SHAPE_RECTANGLE,
     ANCHORPACK_ANCHOR_UPPER_RIGHT},
    {"tile", anchorpack_tile, ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_LOWER_RIGHT},
};

/* Sides that are not powers of two make nearly every operation round. */
static const anchorpack_box DOMAINS[] = {
    {0, 0, 1, 1}, {-0.7, 0.1, 2.6, 1.2}, {500000.1, 5400000.3, 500001.7, 5400003.1}};

static anchorpack_status print_digests(family kind, size_t domain, anchorpack_options *options)
{
    anchorpack_points *points = NULL;
    anchorpack_status status = make_points(kind, MOST_POINTS, &DOMAINS[domain], &points);
    for (size_t i = 0; !status && i < sizeof CONSTRUCTIONS / sizeof *CONSTRUCTIONS; i++) {
        const construction *how = &CONSTRUCTIONS[i];
        anchorpack_packing *packing = NULL;
        anchorpack_options_set_shape(options, how->shape);
        anchorpack_options_set_anchor(options, how->anchor);
        status = how->pack(points, options, &packing);
        printf("%016" PRIx64 " family %d, domain %zu, %s, %s\n", digest(packing), (int)kind, domain,
               how->name, anchorpack_shape_name(how->shape));
        anchorpack_packing_free(packing);
    }
    anchorpack_points_free(points);
    return status;
}

/* Points with labels whose sizes and weights round, and segments that graze a corner of some. */
typedef struct chart {
    double x[LABEL_COUNT], y[LABEL_COUNT], width[LABEL_COUNT], height[LABEL_COUNT];
    double weights[LABEL_COUNT];
    double ends[4 * SEGMENT_COUNT];
} chart;

static void draw_chart(chart *map, family kind, const anchorpack_box *domain)
{
    uint64_t state = kind;
    for (size_t i = 0; i < LABEL_COUNT; i++) {
        map->x[i] = between(domain->x0, domain->x1, coordinate(kind, &state));
        map->y[i] = between(domain->y0, domain->y1, coordinate(kind, &state));
        map->width[i] = (domain->x1 - domain->x0) / 5 * uniform(&state);
        map->height[i] = (domain->y1 - domain->y0) / 9 * uniform(&state);
        map->weights[i] = 1 + uniform(&state);
    }
    for (size_t i = 0; i < SEGMENT_COUNT; i++) {
        const double ends[] = {map->x[i] - map->width[i], map->y[i] + map->height[i],
                               map->x[i] + map->width[i], map->y[i] - map->height[i]};
        memcpy(map->ends + 4 * i, ends, sizeof ends);
    }
}

/* Offers the validator each label in turn, to the north-east, and keeps those that it accepts. */
static uint64_t digest_verdicts(const chart *map, const anchorpack_points *points,
                                const anchorpack_labels *labels)
{
    anchorpack_box boxes[LABEL_COUNT] = {{0, 0, 0, 0}};
    uint64_t hash = 0;
    for (size_t i = 0; i < LABEL_COUNT; i++) {
        boxes[i] = (anchorpack_box){map->x[i], map->y[i], map->x[i] + map->width[i],
                                    map->y[i] + map->height[i]};
        anchorpack_labelling *labelling = NULL;
        const anchorpack_status status = anchorpack_validate_labelling(
            points, labels, boxes, LABEL_COUNT, NULL, NULL, &labelling);
        hash = mix(mix(mix(hash, status), anchorpack_labelling_weight(labelling)),
                   anchorpack_labelling_upper_bound(labelling));
        for (size_t j = 0; j < anchorpack_labelling_count(labelling); j++) {
            hash = mix(hash, anchorpack_labelling_positions(labelling)[j]);
        }
        anchorpack_labelling_free(labelling);
        boxes[i].x1 = status ? boxes[i].x0 : boxes[i].x1;
    }
    return hash;
}

static anchorpack_status print_label_digests(family kind, size_t domain)
{
    chart map;
    draw_chart(&map, kind, &DOMAINS[domain]);
    anchorpack_points *points = NULL;
    anchorpack_labels *labels = NULL;
    anchorpack_status status =
        anchorpack_points_new(map.x, map.y, LABEL_COUNT, 1, &DOMAINS[domain], NULL, &points);
    status = status ? status
                    : anchorpack_labels_new(map.width, map.height, LABEL_COUNT, 1, NULL, &labels);
    status =
        status ? status : anchorpack_labels_set_weights(labels, map.weights, LABEL_COUNT, 1, NULL);
    status = status
                 ? status
                 : anchorpack_labels_set_obstacle_segments(labels, map.ends, SEGMENT_COUNT, NULL);
    for (anchorpack_markers markers = 0; !status && anchorpack_markers_name(markers); markers++) {
        status = anchorpack_labels_set_markers(labels, markers);
        printf("%016" PRIx64 " family %d, domain %zu, labels, %s\n",
               digest_verdicts(&map, points, labels), (int)kind, domain,
               anchorpack_markers_name(markers));
    }
    anchorpack_labels_free(labels);
    anchorpack_points_free(points);
    return status;
}

int main(void)
{
    anchorpack_options *options = NULL;
    anchorpack_status status = anchorpack_options_new(&options);
    for (family kind = UNIFORM; !status && kind < FAMILY_COUNT; kind++) {
        for (size_t domain = 0; !status && domain < sizeof DOMAINS / sizeof *DOMAINS; domain++) {
            status = print_digests(kind, domain, options);
            status = status ? status : print_label_digests(kind, domain);
        }
    }
    anchorpack_options_free(options);
    if (status) {
        (void)fprintf(stderr, "%s\n", anchorpack_status_text(status));
    }
    return status ? EXIT_FAILURE : EXIT_SUCCESS;
}
