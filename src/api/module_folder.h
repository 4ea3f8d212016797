/* Finding the standard modules. */
#ifndef SX_API_MODULE_FOLDER_H
#define SX_API_MODULE_FOLDER_H

#include <limits.h>

/* Where `make install` puts them. The build generates this. */
extern const char sx_installed_modules[];

/* Their folder, for the command or the library whose file is at `path`, which may be NULL. The result is
 * `room` or a constant. */
const char *sx_find_module_folder(const char *path, char room[PATH_MAX]);

#endif
