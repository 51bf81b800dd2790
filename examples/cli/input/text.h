/* From a stream of bytes to lines of text. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include "../messages.h"
#include "buffer.h"

enum { MAX_LINE_BYTES = 1 << 20 };

/* Reads the stream into `text`, which the caller frees in any case. On success there is no
 * byte-order mark, and every line ends in '\n' and has at most MAX_LINE_BYTES before that. */
bool text_read(FILE *stream, const char *encoding, struct buffer *text,
               const struct messages *messages);

#endif
