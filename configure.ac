AC_PREREQ([2.69])
AC_INIT([Sextant], [0.1.0], [], [sextant])
AC_CONFIG_SRCDIR([src/object/value.h])
AC_CONFIG_AUX_DIR([.autotools])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_LN_S
AC_PROG_RANLIB
: "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS], [$AR_FLAGS])
AM_PROG_AR
AC_CHECK_TOOL([OBJCOPY], [objcopy], [objcopy])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config is missing: run ./bootstrap])])
PKG_CHECK_MODULES([RUNTIME], [bdw-gc >= 8.2 gmp libutf8proc])
PKG_CHECK_MODULES([READLINE], [readline])
PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AC_SEARCH_LIBS([pow], [m])
AC_SEARCH_LIBS([dladdr], [dl])

# SX_ADD_FLAGS(VARIABLE, FLAGS): appends FLAGS if a program builds with them and draws no warning.
AC_DEFUN([SX_ADD_FLAGS], [
    AC_MSG_CHECKING([whether $CC accepts $2])
    sx_user_cflags=$CFLAGS
    CFLAGS="$CFLAGS -Werror $2"
    AC_LINK_IFELSE([AC_LANG_SOURCE([int main(void) { return 0; }])],
                   [sx_accepted=yes; $1="$$1 $2"], [sx_accepted=no])
    CFLAGS=$sx_user_cflags
    AC_MSG_RESULT([$sx_accepted])
    AC_SUBST([$1])
])

SX_ADD_FLAGS([SX_CFLAGS], [-std=c11])
SX_ADD_FLAGS([SX_CFLAGS], [-pthread])
SX_ADD_FLAGS([SX_CFLAGS], [-Wall -Wextra -Wno-unused-parameter])
# A fused multiply-add rounds once, so results would depend on the processor.
SX_ADD_FLAGS([SX_CFLAGS], [-ffp-contract=off])
# GCC would move two-word values through vector registers, and merge the jumps of threaded dispatch.
SX_ADD_FLAGS([SX_CFLAGS], [-fno-tree-slp-vectorize -fno-gcse -fno-crossjumping])
SX_ADD_FLAGS([SX_LDFLAGS], [-Wl,--as-needed])

# Code at a fixed address has no relocations to apply at start-up, and indexes its tables directly.
SX_ADD_FLAGS([sx_fixed_address], [-fno-pie -no-pie])
AS_IF([test -n "$sx_fixed_address"], [
    AC_SUBST([NO_PIE_CFLAGS], [-fno-pie])
    AC_SUBST([NO_PIE_LDFLAGS], [-no-pie])
])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
