/* The command line. */
#ifndef SX_CLI_OPTIONS_H
#define SX_CLI_OPTIONS_H

#include "builtin/boot.h"

/* The exit status when the command could not begin: a bad option, or a script that cannot be read. */
enum { SX_EXIT_USAGE = 2 };

typedef enum {
    SX_ACTION_RUN,
    SX_ACTION_TEST,
    SX_ACTION_CHECK,
    SX_ACTION_COMPILE,
    SX_ACTION_HELP,
    SX_ACTION_VERSION
} sx_action;

typedef struct sx_words {
    const char **items;
    size_t count;
} sx_words;

/* What the user asked for. The strings are those of `argv`. */
typedef struct sx_command {
    sx_action action;
    bool has_rival_actions;
    sx_options runtime;
    size_t max_heap; /* in bytes, or 0 for no limit */
    bool wants_prompt;
    bool is_debugging;
    sx_words code; /* of each -e */
    sx_words include_folders;
    const char *file; /* "-" for standard input, or NULL */
    sx_words arguments;
    sx_words paths;     /* for --test, --check or --compile */
    const char *output; /* for --compile, or NULL */
    const char *filter; /* for the names of tests, or NULL */
} sx_command;

/* Returns false after printing one line about a mistake. Either way, call sx_command_free() afterwards. */
bool sx_command_parse(sx_command *command, int argc, char **argv);
void sx_command_free(sx_command *command);

void sx_print_usage(void);

#endif
