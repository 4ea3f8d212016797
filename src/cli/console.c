#include "cli/console.h"

#include "cli/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

bool sx_shows_colour(int descriptor)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(refusal && refusal[0] != '\0') && terminal &&
           strcmp(terminal, "dumb") != 0;
}

/* The terminal's code for a line of a report after the first, or NULL to leave it plain. */
static const char *style_of(const char *line, size_t length)
{
    if (strncmp(line, "  hint: ", strlen("  hint: ")) == 0)
        return "36";
    if (strncmp(line, "  (", strlen("  (")) == 0)
        return "2";
    return strspn(line, " |^") == length ? "1;31" : NULL;
}

void sx_print_report(const char *report)
{
    if (!sx_shows_colour(STDERR_FILENO)) {
        fputs(report, stderr);
        return;
    }
    for (const char *line = report; *line;) {
        size_t length = strcspn(line, "\n");
        const char *style = line == report ? "1;31" : style_of(line, length);
        if (style && length > 0)
            fprintf(stderr, "\033[%sm%.*s\033[0m\n", style, (int)length, line);
        else
            fprintf(stderr, "%.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}
