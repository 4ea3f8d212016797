#include "cli/history.h"

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>

/* A file that has grown to twice this many bytes is cut back to it. */
enum { BYTES_KEPT = 1 << 20 };

static bool find_path(char path[PATH_MAX])
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (state && state[0] == '/')
        return snprintf(path, PATH_MAX, "%s/sextant/history", state) < PATH_MAX;
    return home && home[0] != '\0' &&
           snprintf(path, PATH_MAX, "%s/.local/state/sextant/history", home) < PATH_MAX;
}

static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

/* The file, locked until it is closed; or -1. */
static int open_locked(int flags, off_t *size)
{
    char path[PATH_MAX];
    if (!find_path(path))
        return -1;
    if (flags & O_CREAT)
        make_folders(path);
    int file = open(path, flags | O_CLOEXEC | O_NONBLOCK, S_IRUSR | S_IWUSR);
    struct stat status;
    if (file >= 0 && flock(file, LOCK_EX) == 0 && fstat(file, &status) == 0 && S_ISREG(status.st_mode)) {
        *size = status.st_size;
        return file;
    }
    if (file >= 0)
        close(file);
    return -1;
}

/* The whole lines among the last `BYTES_KEPT` bytes, in malloc memory with a NUL after them; or NULL. */
static char *read_end(int file, off_t size, size_t *length)
{
    off_t start = size > BYTES_KEPT ? size - BYTES_KEPT : 0;
    char *text = malloc((size_t)(size - start) + 1);
    ssize_t count = text ? pread(file, text, (size_t)(size - start), start) : -1;
    if (count < 0) {
        free(text);
        return NULL;
    }
    const char *cut = start > 0 ? memchr(text, '\n', (size_t)count) : NULL;
    size_t skipped = cut ? (size_t)(cut + 1 - text) : start > 0 ? (size_t)count : 0;
    *length = (size_t)count - skipped;
    memmove(text, text + skipped, *length);
    text[*length] = '\0';
    return text;
}

/* ---- Reading ---- */

static void unescape(char *line)
{
    char *to = line;
    for (const char *at = line; *at; at++) {
        if (at[0] == '\\' && (at[1] == 'n' || at[1] == '\\'))
            *to++ = *++at == 'n' ? '\n' : '\\';
        else
            *to++ = *at;
    }
    *to = '\0';
}

void sx_history_load(void)
{
    off_t size;
    size_t length = 0;
    int file = open_locked(O_RDONLY, &size);
    if (file < 0)
        return;
    char *text = read_end(file, size, &length);
    close(file);
    for (size_t start = 0, end; start < length; start = end + 1) {
        end = start + strcspn(text + start, "\n");
        text[end] = '\0';
        unescape(text + start);
        if (end > start)
            add_history(text + start);
    }
    free(text);
}

/* ---- Writing ---- */

/* Rewrites the file in place, so that the lock holds. Returns its new size. */
static off_t cut_back(int file, off_t size)
{
    size_t length;
    char *text = read_end(file, size, &length);
    if (text && pwrite(file, text, length, 0) == (ssize_t)length && ftruncate(file, (off_t)length) == 0)
        size = (off_t)length;
    free(text);
    return size;
}

static void append(int file, off_t size, const char *entry)
{
    char *line = malloc(2 * strlen(entry) + 2);
    if (!line)
        return;
    char *to = line;
    char last;
    if (size > 0 && pread(file, &last, 1, size - 1) == 1 && last != '\n')
        *to++ = '\n';
    for (const char *at = entry; *at; at++) {
        if (*at == '\n' || *at == '\\')
            *to++ = '\\';
        *to++ = *at == '\n' ? (char)'n' : *at;
    }
    *to++ = '\n';
    /* On a full disk, half an entry is worse than none. */
    if (pwrite(file, line, (size_t)(to - line), size) != to - line)
        (void)!ftruncate(file, size);
    free(line);
}

void sx_history_add(const char *entry)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (entry[strspn(entry, " \t\n")] == '\0' || (last && strcmp(last->line, entry) == 0))
        return;
    add_history(entry);

    off_t size;
    int file = open_locked(O_RDWR | O_CREAT, &size);
    if (file < 0)
        return;
    fchmod(file, S_IRUSR | S_IWUSR);
    append(file, size / 2 >= BYTES_KEPT ? cut_back(file, size) : size, entry);
    close(file);
}
