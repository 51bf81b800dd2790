#include "text.h"

#include "encoding.h"

#include <errno.h>
#include <string.h>

enum {
    CHUNK_BYTES = 1 << 16,
    /* A line of this many bytes is too long in any encoding, at up to four bytes a character. */
    HOPELESS_LINE_BYTES = 4 * MAX_LINE_BYTES + 2 * CHUNK_BYTES,
    DOS_END_OF_FILE = 0x1A,
};

static bool starts_with(const struct buffer *text, const char *prefix)
{
    return text->size >= strlen(prefix) && memcmp(text->data, prefix, strlen(prefix)) == 0;
}

static bool refuse_other_formats(const struct buffer *text, const struct messages *messages)
{
    static const struct {
        const char *signature, *name;
    } formats[] = {
        {"PK\3\4", "a workbook or zip archive"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook"},
        {"\x1F\x8B", "compressed with gzip"},
        {"\x93NUMPY", "a NumPy array"},
        {"\x89PNG", "a picture"},
        {"%PDF-", "a PDF document"},
        {"SQLite format", "a database"},
        {"<?xml", "XML"},
        {"{\"", "JSON"},
        {"{\n", "JSON"},
        {"{\r", "JSON"},
        {"[[", "JSON"},
        {"[{", "JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (starts_with(text, formats[i].signature)) {
            return fail(messages, 0, "the file is %s, not a text table; convert it to CSV",
                        formats[i].name);
        }
    }
    return true;
}

static bool fail_long_line(size_t line, const struct messages *messages)
{
    return fail(messages, line, "the line is longer than the limit of %d bytes", MAX_LINE_BYTES);
}

/* Stops early, and sets `cut`, in a line that is sure to be refused: the stream may have no end. */
static bool load(FILE *stream, struct buffer *text, bool *cut, const struct messages *messages)
{
    size_t unbroken = 0;
    size_t count = CHUNK_BYTES;
    while (count == CHUNK_BYTES && !*cut) {
        if (!buffer_reserve(text, CHUNK_BYTES)) {
            return fail_no_memory(messages);
        }
        char *chunk = text->data + text->size;
        count = fread(chunk, 1, CHUNK_BYTES, stream);
        if (ferror(stream)) {
            return fail(messages, 0, "cannot read: %s", strerror(errno));
        }
        text->size += count;
        if (chunk == text->data && !refuse_other_formats(text, messages)) {
            return false;
        }
        unbroken = memchr(chunk, '\n', count) || memchr(chunk, '\r', count) ? 0 : unbroken + count;
        *cut = unbroken > HOPELESS_LINE_BYTES;
    }
    return true;
}

static bool unify_line_ends(struct buffer *text)
{
    size_t from = starts_with(text, "\xEF\xBB\xBF") ? 3 : 0;
    size_t end = text->size;
    char *data = text->data;
    if (end > from && data[end - 1] == DOS_END_OF_FILE) {
        end--;
    }
    size_t to = 0;
    if (from == 0 && !memchr(data, '\r', end)) {
        from = to = end;
    }
    while (from < end) {
        char c = data[from++];
        if (c == '\r') {
            c = '\n';
            from += from < end && data[from] == '\n';
        }
        data[to++] = c;
    }
    text->size = to;
    return (to > 0 && data[to - 1] == '\n') || buffer_append(text, "\n", 1);
}

static bool check_line_lengths(const struct buffer *text, bool cut, const struct messages *messages)
{
    const char *end = text->data + text->size;
    size_t line = 1;
    for (const char *at = text->data; at < end; line++) {
        const char *line_end = memchr(at, '\n', (size_t)(end - at));
        if (line_end - at > MAX_LINE_BYTES || (cut && line_end + 1 == end)) {
            return fail_long_line(line, messages);
        }
        at = line_end + 1;
    }
    return true;
}

bool text_read(FILE *stream, const char *encoding, struct buffer *text,
               const struct messages *messages)
{
    bool cut = false;
    return load(stream, text, &cut, messages) && encoding_convert(text, encoding, messages) &&
           (unify_line_ends(text) || fail_no_memory(messages)) &&
           check_line_lengths(text, cut, messages);
}
