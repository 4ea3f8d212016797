#include "cli/console.h"

#include <errno.h>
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

bool sx_flush_output(void)
{
    if (fflush(stdout) == 0)
        return true;
    sx_complain("cannot write to standard output: %s", strerror(errno));
    return false;
}
