/* Writes a label, which is valid UTF-8, so that it stays text in each format. */
#ifndef CLI_ESCAPE_H
#define CLI_ESCAPE_H

#include "sink.h"

/* In quotes, after an apostrophe if a spreadsheet would take it for a formula. */
void put_csv_text(struct sink *sink, const char *text);

/* In quotes. */
void put_json_text(struct sink *sink, const char *text);

/* Characters that XML cannot hold become U+FFFD. */
void put_xml_text(struct sink *sink, const char *text);

#endif
