/* The table of command-line options, from which both the parser and --help work. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "settings.h"

/* The runs in which an option has an effect. */
enum scope { SCOPE_ALL, SCOPE_ALGORITHMS, SCOPE_OPTIMISERS };

struct flag {
    const char *name;
    const char *value; /* the placeholder of its value, or NULL if it takes none */
    /* Returns false if the value is not what `expects` or `choice` describes. */
    bool (*set)(struct settings *settings, const char *value);
    void (*turn_on)(struct settings *settings); /* in place of `set`, if it takes no value */
    const char *expects;
    const char *(*choice)(size_t index); /* the words that it takes; NULL past the last */
    enum scope scope;
    char letter;         /* its short form, or 0 */
    const char *heading; /* of the part of the help that starts here, or NULL */
    const char *help;
};

enum { MAX_FLAGS = 32 };

/* NULL past the last. */
const struct flag *flag_at(size_t index);

/* What the flag takes, as in "a, b or c". */
struct expectation {
    char text[128];
};

struct expectation flag_expectation(const struct flag *flag);

#endif
