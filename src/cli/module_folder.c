#include "cli/module_folder.h"

#include "base/compiler.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From the executable's folder: the link that `make` leaves, then an installation, wherever it was moved. */
static const char *const places[] = {"sextant-modules", "../share/sextant"};

static bool find_executable(const char *program, char path[PATH_MAX])
{
    return realpath("/proc/self/exe", path) || (program && strchr(program, '/') && realpath(program, path));
}

const char *sx_find_module_folder(const char *program, char room[PATH_MAX])
{
    char executable[PATH_MAX];
    if (!find_executable(program, executable))
        return SX_INSTALLED_MODULES;

    const char *folder = dirname(executable);
    for (size_t i = 0; i < SX_COUNT(places); i++) {
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%s/%s", folder, places[i]) < PATH_MAX && realpath(path, room))
            return room;
    }
    return SX_INSTALLED_MODULES;
}
