#!/bin/bash
# The usual build, in the source tree, as on a machine without any optional package.
# Usage: classic.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

prefix=$(argument "${1-}")
printf '%s\n' "prefix='$prefix'" ac_cv_prog_DOXYGEN= CFLAGS=-O1 >config.site
export CONFIG_SITE=$scratch/config.site PKG_CONFIG_LIBDIR=$scratch/nothing

copy_source tree
cd tree
quietly autoreconf -i
prints 'unit tests (Check):    no' ./configure
quietly make
quietly make check
quietly make install
quietly /sbin/ldconfig -n "$prefix/lib"
prints 'no Pango' ./anchorpack-label --help
refuses 'needs Doxygen' make docs
echo "Installed in $prefix"
