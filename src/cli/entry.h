/* An entry: lines of input, gathered until they make whole statements, then run for their result. */
#ifndef SX_CLI_ENTRY_H
#define SX_CLI_ENTRY_H

#include "cli/session.h"

/* Start one zeroed. The text is in malloc memory, so that a program which has filled the heap can still be
 * told to let go. */
typedef struct sx_entry {
    char *text; /* ends in a newline, unless it is empty */
    size_t length;
    unsigned long number; /* of entries run so far */
} sx_entry;

/* Adds a line that lacks its newline, and returns whether the entry is ready to run. */
bool sx_entry_add_line(sx_entry *entry, sx_session *session, const char *line, size_t length);

/* Runs the entry, prints its result or its failure, and drops it. */
void sx_entry_run(sx_entry *entry, sx_session *session);

/* Frees the text, which leaves the entry empty. */
void sx_entry_drop(sx_entry *entry);

#endif
