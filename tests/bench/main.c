/* usage: bench [SECTION]... [POINTS.csv]... */
#include "bench.h"

#include <stdlib.h>
#include <string.h>

static const struct section {
    const char *name, *title;
    section_fn *run;
} sections[] = {
    {"speed", "The constructions on a million uniform points, against qsort", bench_speed},
    {"growth", "Ten times the points", bench_growth},
    {"cliffs", "Time for each point, against uniform points", bench_cliffs},
    {"threads", "Two threads against one", bench_threads},
    {"stopping", "The worst overrun of a time limit, at a million points", bench_stopping},
    {"schemes", "The schemes on the reference instances", bench_schemes},
    {"cbc", "The default backend against CBC", bench_cbc},
    {"shifting", "The range of the shifting backend", bench_shifting},
    {"reference", "Solve on known values", bench_reference},
    {"gaps", "The gap that solve proves in 10 s", bench_gaps},
    {"large", "Solve on large inputs", bench_large},
    {"curves", "Coverage and gap against time, for plot.py", bench_curves},
};

static size_t section_named(const char *name)
{
    size_t i = 0;
    while (i < COUNT_OF(sections) && strcmp(name, sections[i].name) != 0) {
        i++;
    }
    return i;
}

int main(int argc, char **argv)
{
    bool chosen[COUNT_OF(sections)] = {false};
    bool all = true;
    struct files files = {argv + 1, 0};
    for (int i = 1; i < argc; i++) {
        size_t section = section_named(argv[i]);
        if (section < COUNT_OF(sections)) {
            chosen[section] = true;
            all = false;
        } else if (strstr(argv[i], ".csv")) {
            files.paths[files.count++] = argv[i];
        } else {
            (void)fprintf(stderr, "bench: %s is neither a section nor a .csv file\n", argv[i]);
            return 2;
        }
    }
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (all || chosen[i]) {
            printf("\n== %s: %s\n", sections[i].name, sections[i].title);
            sections[i].run(files);
        }
    }
    return EXIT_SUCCESS;
}
