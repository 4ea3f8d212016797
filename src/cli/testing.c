#include "cli/testing.h"

#include "cli/console.h"

#include <errno.h>
#include <fts.h>
#include <gc.h>
#include <string.h>

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool is_hidden(const FTSENT *entry)
{
    return entry->fts_level > FTS_ROOTLEVEL && entry->fts_name[0] == '.';
}

/* What cannot be read is wanted too, so that it is reported as a failure. */
static bool is_wanted(const FTSENT *entry)
{
    if (entry->fts_info == FTS_D || entry->fts_info == FTS_DP || entry->fts_info == FTS_DC)
        return false;
    const char *extension = strrchr(entry->fts_name, '.');
    return entry->fts_level == FTS_ROOTLEVEL || entry->fts_info == FTS_DNR || entry->fts_info == FTS_NS ||
           (extension && strcmp(extension, ".lat") == 0);
}

static bool add_word(sx_words *words, const char *word)
{
    words->items = GC_REALLOC((void *)words->items, (words->count + 1) * sizeof *words->items);
    return words->items && (words->items[words->count++] = GC_STRDUP(word));
}

/* Adds the file at `path`, or the modules below the folder there, in the order of their names. */
static bool add_files(sx_words *files, const char *path)
{
    char *roots[] = {(char *)path, NULL};
    FTS *walk = fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, by_name);
    if (!walk)
        return false;
    FTSENT *entry;
    while ((entry = fts_read(walk))) {
        if (is_hidden(entry))
            fts_set(walk, entry, FTS_SKIP);
        else if (is_wanted(entry) && !add_word(files, entry->fts_path))
            break;
    }
    int error = errno; /* fts_read() zeroes it at the end of the walk */
    fts_close(walk);
    errno = error;
    return !entry && error == 0;
}

bool sx_command_prepare_tests(sx_command *command)
{
    sx_words paths = command->paths;
    command->code.items[command->code.count++] = "fromPackage 'latitude use 'test-runner main.";
    bool has_filter = add_word(&command->arguments, command->filter ? command->filter : "");
    for (size_t i = 0; i < paths.count; i++) {
        if (!has_filter || !add_files(&command->arguments, paths.items[i])) {
            sx_complain("cannot search '%s': %s", paths.items[i], strerror(errno));
            return false;
        }
    }
    return true;
}
