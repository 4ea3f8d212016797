#include "cli/console.h"

#include "cli/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void sx_complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("sextant: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

int sx_complain_unreadable(const char *path, int error)
{
    sx_complain("cannot read %s: %s", path ? path : "standard input", strerror(error));
    return SX_EXIT_USAGE;
}
