#include "formats.h"

#include <string.h>
#include <strings.h>

const struct format *format_at(size_t index)
{
    static const struct format formats[] = {
        {"csv", write_csv}, {"json", write_json}, {"geojson", write_geojson}, {"svg", write_svg}};
    return index < COUNT_OF(formats) ? &formats[index] : NULL;
}

const struct format *format_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (!dot || strchr(dot, '/') || strcasecmp(dot, ".txt") == 0) {
        return format_at(0);
    }
    size_t index = 0;
    while (format_at(index) && strcasecmp(dot + 1, format_at(index)->name) != 0) {
        index++;
    }
    return format_at(index);
}

void put_box(struct sink *sink, anchorpack_box box, const char *separator)
{
    const double sides[] = {box.x0, box.y0, box.x1, box.y1};
    put_numbers(sink, sides, COUNT_OF(sides), separator);
}
