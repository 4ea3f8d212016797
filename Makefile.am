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
include src/api/files.am
generated_sources = core_files.c installed_modules.c

noinst_LIBRARIES = libruntime.a
libruntime_a_SOURCES = $(runtime_sources)
nodist_libruntime_a_SOURCES = $(generated_sources)
runtime_libs = libruntime.a $(RUNTIME_LIBS)

# ---- The command ----

bin_PROGRAMS = sextant
sextant_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS)
sextant_LDADD = $(runtime_libs) $(READLINE_LIBS)
sextant_SOURCES =
include src/cli/files.am

# All that it takes to run programs from this folder, in half the time of `make`.
command: sextant$(EXEEXT) all-local

.PHONY: command

# ---- The library for hosts ----

include src/api/library.am

# ---- The library written in Latitude ----

core_files =
include lib/core/files.am

EXTRA_DIST += src/builtin/embed-core.sh $(core_files)
CLEANFILES += $(generated_sources)

core_files.c: src/builtin/embed-core.sh $(core_files) Makefile
	$(AM_V_GEN)(cd $(srcdir) && $(SHELL) src/builtin/embed-core.sh $(core_files)) >$@.tmp && mv $@.tmp $@

dist_pkgdata_DATA =
include lib/files.am

# A folder may be given to make as well as to configure, so what names one is checked on every run.
update_if_changed = >$@.tmp && { cmp -s $@.tmp $@ && rm -f $@.tmp || mv -f $@.tmp $@; }
always:

installed_modules.c: always
	@echo 'const char sx_installed_modules[] = "$(pkgdatadir)";' $(update_if_changed)

# Until they are installed, the command and the library find the standard modules through this link.
all-local:
	@test -d sextant-modules || { rm -f sextant-modules && $(LN_S) $(srcdir)/lib sextant-modules; }

clean-local:
	rm -rf sextant-modules

# ---- The manual ----

include doc/files.am

# ---- Tests ----

include test/files.am
