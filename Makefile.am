# Each folder lists its own files, one a line, in its files.am.

AM_CPPFLAGS = -I$(srcdir)/src -D_GNU_SOURCE $(RUNTIME_CFLAGS)
AM_CFLAGS = $(SX_CFLAGS) $(NO_PIE_CFLAGS)
AM_LDFLAGS = $(SX_LDFLAGS) $(NO_PIE_LDFLAGS)

EXTRA_DIST = bootstrap
CLEANFILES =

# ---- The runtime ----

runtime_sources =
include src/base/files.am
include src/syntax/files.am
include src/object/files.am
include src/compile/files.am
include src/machine/files.am
include src/builtin/files.am

noinst_LIBRARIES = libruntime.a
libruntime_a_SOURCES = $(runtime_sources)
nodist_libruntime_a_SOURCES = core_files.c
runtime_libs = libruntime.a $(RUNTIME_LIBS)

# ---- The command ----

bin_PROGRAMS = sextant
sextant_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS) -DSX_INSTALLED_MODULES='"$(pkgdatadir)"'
sextant_LDADD = $(runtime_libs) $(READLINE_LIBS)
sextant_SOURCES =
include src/cli/files.am

# ---- The library written in Latitude ----

core_files =
include lib/core/files.am

EXTRA_DIST += src/builtin/embed-core.sh $(core_files)
CLEANFILES += core_files.c

core_files.c: src/builtin/embed-core.sh $(core_files) Makefile
	$(AM_V_GEN)(cd $(srcdir) && $(SHELL) src/builtin/embed-core.sh $(core_files)) >$@.tmp && mv $@.tmp $@

dist_pkgdata_DATA =
include lib/files.am

# Until it is installed, the command finds the standard modules through this link beside it.
all-local:
	@test -d sextant-modules || { rm -f sextant-modules && $(LN_S) $(srcdir)/lib sextant-modules; }

clean-local:
	rm -rf sextant-modules

# ---- Tests ----

include test/files.am
