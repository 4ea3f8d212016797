/* Finding the standard modules, in a build folder or once installed. */
#ifndef SX_CLI_MODULE_FOLDER_H
#define SX_CLI_MODULE_FOLDER_H

#include <limits.h>

/* Returns their folder, which may be stored in `room`. `program` is argv[0]. */
const char *sx_find_module_folder(const char *program, char room[PATH_MAX]);

#endif
