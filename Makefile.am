# One non-recursive build. Each folder adds its targets in its local.am.

AM_CPPFLAGS = -I$(top_srcdir)/include -D_DEFAULT_SOURCE
AM_CFLAGS = $(BASE_CFLAGS)

include_HEADERS = include/anchorpack.h
pkgconfig_DATA = anchorpack.pc

bin_PROGRAMS =
check_PROGRAMS =
check_LTLIBRARIES =
noinst_LTLIBRARIES =
EXTRA_PROGRAMS =
TESTS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST =

include lib/local.am
include examples/local.am
include examples/cli/local.am
include tests/local.am
include tests/cli/local.am
include tests/bench/local.am
include docs/local.am
