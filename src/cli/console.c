#include "cli/console.h"

#include <stdarg.h>
#include <stdio.h>

void sx_complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("sextant: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}
