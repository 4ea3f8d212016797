#include "cli/editor.h"

#include "cli/completion.h"
#include "cli/console.h"
#include "cli/history.h"
#include "object/text.h"

#include <errno.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <readline/readline.h>

/* A signal that comes just before a wait begins is seen after this long. */
enum { PATIENCE_IN_MILLISECONDS = 100 };

/* The terminal belongs to the process, and readline's callbacks take no context. */
static struct {
    sx_vm *vm; /* NULL before the first line */
    const sx_script *scopes;
} editing;

/* ---- Keys ---- */

static bool has_input(int milliseconds)
{
    return poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, milliseconds) > 0;
}

/* Ends the line at Ctrl-C, where readline's own function would go on reading. */
static int read_key(FILE *stream)
{
    for (;;) {
        bool is_ready = has_input(sx_is_interrupted(editing.vm) ? 0 : PATIENCE_IN_MILLISECONDS);
        if (rl_pending_signal() == SIGINT) {
            rl_point = rl_end; /* so that the next prompt comes below all that was typed */
            rl_redisplay();
        }
        rl_check_signals();
        if (sx_is_interrupted(editing.vm))
            return READERR;
        unsigned char key;
        ssize_t count = is_ready ? read(STDIN_FILENO, &key, 1) : -1;
        if (count == 1)
            return key;
        if (is_ready && (count == 0 || (errno != EINTR && errno != EAGAIN)))
            return READERR;
    }
}

/* ---- Tab ---- */

/* Does a piece of work, unless memory runs out: a jump through readline would leave the terminal raw. */
static void attempt(void (*work)(void *), void *context)
{
    sx_heap_attempt(&editing.vm->heap, work, context);
}

typedef struct request {
    size_t start;
    size_t end;
    sx_completions found;
} request;

static void find_completions(void *context)
{
    request *asked = context;
    asked->found = sx_complete(editing.vm, editing.scopes, rl_line_buffer, asked->start, asked->end);
}

/* The start that all the words share, which does not end inside a character. */
static char *common_start(sx_completions found)
{
    const char *first = found.words[0];
    size_t length = strlen(first);
    for (size_t i = 1; i < found.count; i++)
        while (strncmp(first, found.words[i], length) != 0 || (length > 0 && (first[length] & 0xC0) == 0x80))
            length--;
    return strndup(first, length);
}

/* Readline takes that start, then the words, and frees them all. It drops those that come twice. */
static char **complete(const char *word, int start, int end)
{
    request asked = {.start = (size_t)start, .end = (size_t)end};
    attempt(find_completions, &asked);
    rl_attempted_completion_over = 1;
    rl_completion_suppress_append = 1;
    char **matches = asked.found.count > 0 ? calloc(asked.found.count + 2, sizeof *matches) : NULL;
    if (!matches)
        return NULL;
    matches[0] = common_start(asked.found);
    for (size_t i = 0; i < asked.found.count && matches[i]; i++)
        matches[i + 1] = strdup(asked.found.words[i]);
    if (matches[0])
        return matches;
    free((void *)matches);
    return NULL;
}

static void find_whether_in_text(void *answer)
{
    *(bool *)answer = sx_is_in_text(editing.vm, rl_line_buffer, (size_t)rl_point);
}

static bool is_indenting(void)
{
    int at = rl_point;
    while (at > 0 && (rl_line_buffer[at - 1] == ' ' || rl_line_buffer[at - 1] == '\t'))
        at--;
    return at == 0 || rl_line_buffer[at - 1] == '\n';
}

/* A terminal that does not mark its pastes gives them away: a token comes at once after the tab. */
static bool is_pasted(int *tabs)
{
    while (has_input(0)) {
        int key = rl_read_key();
        if (key != '\t') {
            rl_execute_next(key);
            return key > ' ' && !strchr(".,()", key);
        }
        ++*tabs;
    }
    return false;
}

static int press_tab(int count, int key)
{
    int tabs = 1;
    bool is_text = is_pasted(&tabs) || is_indenting();
    if (!is_text)
        attempt(find_whether_in_text, &is_text);
    for (; tabs > 0; tabs--) {
        if (is_text)
            rl_insert_text("\t");
        else
            rl_complete_internal('!');
    }
    return 0;
}

/* ---- Lines ---- */

/* ~/.inputrc is read after this, and so has the last word. */
static void set_up(void)
{
    (void)setlocale(LC_CTYPE, "C.UTF-8"); /* readline keeps it unless the environment names a locale */
    rl_readline_name = "sextant";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_change_environment = 0;
    rl_getc_function = read_key;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = " \t\n.,:;()[]{}'\"`\\";
    rl_basic_quote_characters = "\""; /* or it would close the quote of a symbol */
    rl_add_defun("sextant-tab", press_tab, '\t');
    rl_bind_key_in_map('\t', press_tab, vi_insertion_keymap);
    sx_history_load();
}

/* Readline must be told which bytes take no room. */
static const char *painted(sx_vm *vm, const char *prompt)
{
    if (!sx_shows_colour(fileno(rl_outstream)))
        return prompt;
    sx_buffer text = {.heap = &vm->heap};
    sx_buffer_format(&text, "\001\033[1;34m\002%s\001\033[0m\002", prompt);
    return sx_buffer_text(&text);
}

typedef struct typed_line {
    char *text;
    sx_value value;
} typed_line;

static void copy_line(void *context)
{
    typed_line *line = context;
    line->value = sx_text_value(editing.vm, line->text);
}

sx_value sx_edit_line(sx_vm *vm, const char *prompt, const sx_script *scopes)
{
    if (!editing.vm)
        set_up();
    editing.vm = vm;
    editing.scopes = scopes;
    typed_line line = {readline(painted(vm, prompt)), sx_nil(vm)};
    editing.scopes = NULL;

    bool is_dropped = sx_is_interrupted(vm);
    /* Readline has ended the line already if it had bracketed paste to turn off. */
    if (!line.text && strcmp(rl_variable_value("enable-bracketed-paste"), "on") != 0)
        rl_crlf();
    fflush(rl_outstream);
    if (line.text && !is_dropped) {
        line.value = SX_NO_VALUE;
        attempt(copy_line, &line);
    }
    free(line.text);
    if (!sx_is_bound(line.value))
        sx_heap_exhausted(&vm->heap);
    return is_dropped ? sx_throw_interrupt(vm) : line.value;
}
