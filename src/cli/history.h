/* The entries of earlier runs. doc/prompt.md describes the file. A failure to read or write it is ignored. */
#ifndef SX_CLI_HISTORY_H
#define SX_CLI_HISTORY_H

/* Gives readline the entries in the file. */
void sx_history_load(void);

/* Gives readline one more, and adds it to the file. */
void sx_history_add(const char *entry);

#endif
