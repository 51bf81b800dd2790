#include "escape.h"

#include <stdbool.h>
#include <string.h>

static bool is_ascii_control(char c)
{
    return (unsigned char)c < ' ';
}

static bool starts_formula(const char *text)
{
    /* Some spreadsheets skip blanks first, and East Asian ones accept the full-width signs. */
    static const char *const signs[] = {
        "=", "+", "-", "@", "\xEF\xBC\x9D", "\xEF\xBC\x8B", "\xEF\xBC\x8D", "\xEF\xBC\xA0"};
    while (*text == ' ' || (*text && is_ascii_control(*text))) {
        text++;
    }
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (strncmp(text, signs[i], strlen(signs[i])) == 0) {
            return true;
        }
    }
    return false;
}

void put_csv_text(struct sink *sink, const char *text)
{
    put_text(sink, starts_formula(text) ? "\"'" : "\"");
    for (; *text; text++) {
        if (*text == '"') {
            put_char(sink, '"');
        }
        put_char(sink, *text);
    }
    put_char(sink, '"');
}

void put_json_text(struct sink *sink, const char *text)
{
    put_char(sink, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') {
            put_char(sink, '\\');
        }
        /* Without a '<' the text cannot end a script element that the JSON is pasted into. */
        if (is_ascii_control(*text) || *text == '<') {
            put_format(sink, "\\u%04x", (unsigned)*text);
        } else {
            put_char(sink, *text);
        }
    }
    put_char(sink, '"');
}

void put_xml_text(struct sink *sink, const char *text)
{
    static const char replacement[] = "\xEF\xBF\xBD";
    static const char special[] = "<>&";
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) {
            put_text(sink, entities[found - special]);
        } else if (is_ascii_control(*text) && *text != '\t' && *text != '\n') {
            put_text(sink, replacement);
        } else if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0) {
            put_text(sink, replacement);
            text += 2;
        } else {
            put_char(sink, *text);
        }
    }
}
