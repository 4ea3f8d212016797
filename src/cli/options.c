#include "cli/options.h"

#include "cli/console.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each returns NULL, or says what it expected in place of `value`. */
typedef const char *option_setter(sx_command *command, const char *value);

typedef struct option_row {
    char letter; /* or 0 */
    const char *name;
    const char *value_name; /* NULL if it takes no value */
    option_setter *set;
    const char *note;
} option_row;

/* Reads the positive integer that `text` starts with, and returns the rest; or NULL. */
static const char *read_count(const char *text, uintmax_t *count)
{
    char *rest;
    errno = 0;
    *count = strtoumax(text, &rest, 10);
    return isdigit((unsigned char)text[0]) && errno == 0 && *count > 0 ? rest : NULL;
}

/* The bytes in the unit that a suffix names, or 0. */
static uintmax_t unit_size(const char *suffix)
{
    static const char units[] = "KMG";
    if (suffix[0] == '\0')
        return 1;
    const char *unit = strchr(units, toupper((unsigned char)suffix[0]));
    return unit && suffix[1] == '\0' ? UINTMAX_C(1024) << (10 * (unit - units)) : 0;
}

static const char *add_code(sx_command *command, const char *value)
{
    command->code.items[command->code.count++] = value;
    return NULL;
}

static const char *add_include_folder(sx_command *command, const char *value)
{
    if (value[0] == '\0')
        return "the name of a folder";
    command->include_folders.items[command->include_folders.count++] = value;
    return NULL;
}

static const char *set_prompt(sx_command *command, const char *value)
{
    command->wants_prompt = true;
    return NULL;
}

static const char *set_debug(sx_command *command, const char *value)
{
    command->is_debugging = true;
    return NULL;
}

static const char *set_max_depth(sx_command *command, const char *value)
{
    uintmax_t depth;
    const char *rest = read_count(value, &depth);
    if (!rest || rest[0] != '\0' || depth > INT32_MAX)
        return "a whole number from 1 to 2147483647";
    command->runtime.max_depth = (uint32_t)depth;
    return NULL;
}

static const char *set_max_heap(sx_command *command, const char *value)
{
    uintmax_t count;
    const char *suffix = read_count(value, &count);
    uintmax_t unit = suffix ? unit_size(suffix) : 0;
    if (unit == 0 || count > SIZE_MAX / unit)
        return "a size such as 256M";
    command->max_heap = count * unit;
    return NULL;
}

static const char *set_plain(sx_command *command, const char *value)
{
    command->runtime.is_plain = true;
    return NULL;
}

static const char *set_disassemble(sx_command *command, const char *value)
{
    command->runtime.shows_code = true;
    return NULL;
}

static const char *set_action_on_paths(sx_command *command, sx_action action)
{
    if (command->action == SX_ACTION_RUN)
        command->action = action;
    else if (command->action != action)
        command->has_rival_actions = true;
    return NULL;
}

static const char *set_test(sx_command *command, const char *value)
{
    return set_action_on_paths(command, SX_ACTION_TEST);
}

static const char *set_check(sx_command *command, const char *value)
{
    return set_action_on_paths(command, SX_ACTION_CHECK);
}

static const char *set_compile(sx_command *command, const char *value)
{
    return set_action_on_paths(command, SX_ACTION_COMPILE);
}

static const char *set_output(sx_command *command, const char *value)
{
    command->output = value;
    return value[0] == '\0' ? "the name of a file" : NULL;
}

static const char *set_filter(sx_command *command, const char *value)
{
    command->filter = value;
    return NULL;
}

static const char *set_help(sx_command *command, const char *value)
{
    command->action = SX_ACTION_HELP;
    return NULL;
}

static const char *set_version(sx_command *command, const char *value)
{
    command->action = SX_ACTION_VERSION;
    return NULL;
}

static const option_row rows[] = {
    {'e', "eval", "CODE", add_code, "run CODE in place of a file; may be repeated"},
    {'I', "include", "DIR", add_include_folder, "look for modules in DIR too; may be repeated"},
    {'i', "interactive", NULL, set_prompt, "open a prompt after the script, in its scope"},
    {0, "debug", NULL, set_debug, "open a prompt where a throw goes uncaught"},
    {0, "test", NULL, set_test, "run the unit-test modules in each PATH, and print TAP"},
    {0, "filter", "TEXT", set_filter, "with --test, run only tests whose names contain TEXT"},
    {0, "check", NULL, set_check, "report errors and traps in each FILE; run nothing"},
    {0, "compile", NULL, set_compile, "write FILE in compiled form to FILEc; run nothing"},
    {'o', "output", "OUT", set_output, "with --compile, write to OUT"},
    {0, "max-depth", "N", set_max_depth, "allow N calls at once (2000000)"},
    {0, "max-heap", "SIZE", set_max_heap, "limit the heap to SIZE bytes, or K, M or G"},
    {0, "plain", NULL, set_plain, "take no shortcuts: slower, with the same results"},
    {0, "disassemble", NULL, set_disassemble, "show the bytecode of each method as it is compiled"},
    {'h', "help", NULL, set_help, "show this text"},
    {0, "version", NULL, set_version, "show the version"},
};

/* What getopt_long() returns for a row: its letter, or else a number that is no character. */
static int code_of(const option_row *row)
{
    return row->letter ? row->letter : 256 + (int)(row - rows);
}

/* The rows in the two forms that getopt_long() reads. */
typedef struct getopt_tables {
    char letters[2 * SX_COUNT(rows) + 2];
    struct option names[SX_COUNT(rows) + 1];
} getopt_tables;

static getopt_tables make_getopt_tables(void)
{
    /* The plus sign ends the options at the first operand. */
    getopt_tables tables = {.letters = "+"};
    char *letter = tables.letters + 1;
    for (size_t i = 0; i < SX_COUNT(rows); i++) {
        const option_row *row = &rows[i];
        int has_value = row->value_name ? required_argument : no_argument;
        tables.names[i] = (struct option){row->name, has_value, NULL, code_of(row)};
        if (row->letter)
            *letter++ = row->letter;
        if (row->letter && row->value_name)
            *letter++ = ':';
    }
    return tables;
}

static bool apply_option(sx_command *command, int code, const char *value)
{
    for (const option_row *row = rows; row < rows + SX_COUNT(rows); row++) {
        if (code_of(row) != code)
            continue;
        const char *expected = row->set(command, value);
        if (expected)
            sx_complain("--%s needs %s, not '%s'", row->name, expected, value);
        return !expected;
    }
    return false; /* getopt_long() has said why */
}

/* Reads options up to the next operand, and leaves `optind` there. */
static bool read_options(sx_command *command, int argc, char **argv)
{
    getopt_tables tables = make_getopt_tables();
    int code;
    while ((code = getopt_long(argc, argv, tables.letters, tables.names, NULL)) != -1)
        if (!apply_option(command, code, optarg))
            return false;
    return true;
}

/* There is no script to own the options that follow a path, so they count too. */
static bool read_paths(sx_command *command, int argc, char **argv)
{
    bool has_options = true;
    while (optind < argc) {
        has_options = has_options && strcmp(argv[optind - 1], "--") != 0;
        command->paths.items[command->paths.count++] = argv[optind++];
        if (has_options && !read_options(command, argc, argv))
            return false;
    }
    return true;
}

static void read_script_and_arguments(sx_command *command, int argc, char **argv)
{
    int next = optind;
    if (command->code.count == 0 && next < argc)
        command->file = argv[next++];
    if (next < argc)
        command->arguments = (sx_words){(const char **)argv + next, (size_t)(argc - next)};
}

static const char *mistake_in_paths(const sx_command *command)
{
    bool has_only_paths = command->paths.count > 0 && command->code.count == 0 && !command->wants_prompt;
    switch (command->action) {
    case SX_ACTION_TEST:
        return has_only_paths ? NULL : "--test needs files or folders, and goes with neither -e nor -i";
    case SX_ACTION_CHECK:
        return has_only_paths ? NULL : "--check needs files, and goes with neither -e nor -i";
    case SX_ACTION_COMPILE:
        if (!has_only_paths || command->paths.count > 1)
            return "--compile needs one file, and goes with neither -e nor -i";
        return command->output || strcmp(command->paths.items[0], "-") != 0 ? NULL : "--compile - needs -o";
    default:
        return NULL;
    }
}

/* What is wrong with the options as a whole, or NULL. */
static const char *mistake_in(const sx_command *command)
{
    if (command->action == SX_ACTION_HELP || command->action == SX_ACTION_VERSION)
        return NULL;
    if (command->has_rival_actions)
        return "choose one of --test, --check and --compile";
    if (command->filter && command->action != SX_ACTION_TEST)
        return "--filter needs --test";
    if (command->is_debugging && command->action != SX_ACTION_RUN)
        return "--debug goes with none of --test, --check and --compile";
    if (command->output && command->action != SX_ACTION_COMPILE)
        return "-o needs --compile";
    return mistake_in_paths(command);
}

bool sx_command_parse(sx_command *command, int argc, char **argv)
{
    *command = (sx_command){
        .code.items = calloc((size_t)argc + 1, sizeof(char *)),
        .include_folders.items = calloc((size_t)argc + 1, sizeof(char *)),
        .paths.items = calloc((size_t)argc + 1, sizeof(char *)),
    };
    if (!command->code.items || !command->include_folders.items || !command->paths.items) {
        sx_complain("out of memory");
        return false;
    }

    if (!read_options(command, argc, argv))
        return false;
    if (command->action == SX_ACTION_RUN)
        read_script_and_arguments(command, argc, argv);
    else if (!read_paths(command, argc, argv))
        return false;

    const char *mistake = mistake_in(command);
    if (mistake)
        sx_complain("%s", mistake);
    return !mistake;
}

void sx_command_free(sx_command *command)
{
    free(command->code.items);
    free(command->include_folders.items);
    free(command->paths.items);
}

static void print_row(const option_row *row)
{
    enum { NOTE_COLUMN = 24 };
    int width = row->letter ? printf("  -%c, --%s", row->letter, row->name) : printf("      --%s", row->name);
    if (row->value_name)
        width += printf("=%s", row->value_name);
    printf("%*s%s\n", NOTE_COLUMN - width, "", row->note);
}

void sx_print_usage(void)
{
    puts("usage: sextant [options] [FILE [ARGS...]]\n"
         "       sextant [options] -e CODE [ARGS...]\n"
         "       sextant [options] --test PATH...\n"
         "       sextant --check FILE...\n"
         "       sextant --compile FILE [-o OUT]\n"
         "\n"
         "Runs a program in the Latitude language. A FILE of - is standard input.\n"
         "With no program, runs the statements that it reads, and prints each result.\n");
    for (size_t i = 0; i < SX_COUNT(rows); i++)
        print_row(&rows[i]);
}
