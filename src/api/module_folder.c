#include "api/module_folder.h"

#include "base/compiler.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From the file's folder: the link that `make` leaves, then an installation, wherever it was moved. */
static const char *const places[] = {"sextant-modules", "../share/sextant"};

const char *sx_find_module_folder(const char *path, char room[PATH_MAX])
{
    char file[PATH_MAX];
    if (!path || !strchr(path, '/') || !realpath(path, file))
        return sx_installed_modules;

    const char *folder = dirname(file);
    for (size_t i = 0; i < SX_COUNT(places); i++) {
        char place[PATH_MAX];
        if (snprintf(place, sizeof place, "%s/%s", folder, places[i]) < PATH_MAX && realpath(place, room))
            return room;
    }
    return sx_installed_modules;
}
