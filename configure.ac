AC_PREREQ([2.69])
AC_INIT([libanchorpack], [1.0.0])
AC_CONFIG_SRCDIR([include/anchorpack.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

# Libtool's current:revision:age. The soname is current minus age.
AC_SUBST([ANCHORPACK_LT_VERSION], [1:0:0])

AC_PROG_CC
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

# ANCHORPACK_TRY_CFLAG(VARIABLE, FLAGS): appends FLAGS to VARIABLE if the compiler takes them.
AC_DEFUN([ANCHORPACK_TRY_CFLAG], [
  AC_MSG_CHECKING([whether $CC accepts $2])
  saved_CFLAGS=$CFLAGS
  CFLAGS="$CFLAGS -Werror $2"
  AC_COMPILE_IFELSE([AC_LANG_SOURCE([[typedef int checked;]])],
    [AC_MSG_RESULT([yes]); $1="$$1 $2"], [AC_MSG_RESULT([no])])
  CFLAGS=$saved_CFLAGS
])

# Exact geometry needs each operation rounded once, to double: no fused multiply-add, no x87.
ANCHORPACK_TRY_CFLAG([BASE_CFLAGS], [-std=c11])
ANCHORPACK_TRY_CFLAG([BASE_CFLAGS], [-ffp-contract=off])
AS_CASE([$host_cpu], [i?86|x86_64], [ANCHORPACK_TRY_CFLAG([BASE_CFLAGS], [-msse2 -mfpmath=sse])])
ANCHORPACK_TRY_CFLAG([BASE_CFLAGS], [-pthread])
ANCHORPACK_TRY_CFLAG([BASE_CFLAGS],
  [-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla])
ANCHORPACK_TRY_CFLAG([LIBRARY_CFLAGS], [-fvisibility=hidden])
ANCHORPACK_TRY_CFLAG([LIBRARY_CFLAGS], [-fno-math-errno])
AC_SUBST([BASE_CFLAGS])
AC_SUBST([LIBRARY_CFLAGS])

AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are required])])

AC_CACHE_CHECK([whether the linker takes version scripts], [anchorpack_cv_version_script], [
  echo 'V1 { global: *; };' > conftest.map
  saved_LDFLAGS=$LDFLAGS
  LDFLAGS="$LDFLAGS -Wl,--version-script=conftest.map"
  AC_LINK_IFELSE([AC_LANG_PROGRAM()],
    [anchorpack_cv_version_script=yes], [anchorpack_cv_version_script=no])
  LDFLAGS=$saved_LDFLAGS
  rm -f conftest.map
])
AM_CONDITIONAL([HAVE_VERSION_SCRIPT], [test "$anchorpack_cv_version_script" = yes])

PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_CONFIG_FILES([Makefile anchorpack.pc])
AC_OUTPUT
