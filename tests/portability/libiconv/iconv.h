/* A mock of GNU libiconv's header, which hides the C library's and renames its functions. */
#ifndef MOCK_ICONV_H
#define MOCK_ICONV_H

#include <stddef.h>

#define iconv_open libiconv_open
#define iconv libiconv
#define iconv_close libiconv_close

typedef void *iconv_t;

iconv_t iconv_open(const char *to, const char *from);
size_t iconv(iconv_t converter, char **in, size_t *in_left, char **out, size_t *out_left);
int iconv_close(iconv_t converter);

#endif
