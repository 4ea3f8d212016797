/* Runs a command on a pseudo-terminal, as a user would.
 * usage: typist COMMAND [ARGUMENT...] <STEPS >SCREEN
 *
 * Each line of input is a step. `press KEYS` types, and `see TEXT` waits until the text has appeared after
 * what was last seen. In both, \r, \n, \t and \e stand for those characters, a backslash quotes any other,
 * and ^C is a control key. Nothing waits for a time, so a slow machine only takes longer. After the last step
 * it waits for the command to end, and takes its status; or 125, if a step fails. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

enum {
    FAILED = 125,
    KILLED = 128,
    PATIENCE_IN_MILLISECONDS = 45000,
    SCREEN_SIZE = 1 << 20,
    LAST_BYTES = 300
};

typedef struct terminal {
    int descriptor;
    char screen[SCREEN_SIZE]; /* what has appeared since the last text that was seen */
    size_t length;
} terminal;

static _Noreturn void fail(const char *what, const char *detail)
{
    (void)fprintf(stderr, "typist: %s: %s\n", what, detail);
    exit(FAILED);
}

static _Noreturn void become(char **command, const char *device)
{
    struct winsize size = {.ws_row = 50, .ws_col = 200};
    int own = setsid() < 0 ? -1 : open(device, O_RDWR);
    if (own < 0 || ioctl(own, TIOCSCTTY, 0) != 0 || ioctl(own, TIOCSWINSZ, &size) != 0)
        fail(device, strerror(errno));
    /* Or Ctrl-C could discard the very output that it causes. */
    struct termios modes;
    tcgetattr(own, &modes);
    modes.c_lflag |= NOFLSH;
    tcsetattr(own, TCSANOW, &modes);
    for (int standard = 0; standard <= STDERR_FILENO; standard++)
        dup2(own, standard);
    close(own);
    /* A shell starts a background job with this ignored. */
    (void)signal(SIGINT, SIG_DFL);
    execvp(command[0], command);
    fail(command[0], strerror(errno));
}

static pid_t start(terminal *user, char **command)
{
    int own = user->descriptor = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    const char *device = own >= 0 && grantpt(own) == 0 && unlockpt(own) == 0 ? ptsname(own) : NULL;
    pid_t child = device ? fork() : -1;
    if (child < 0)
        fail("cannot start", strerror(errno));
    if (child == 0)
        become(command, device);
    return child;
}

/* Waits for output, or for one of `events`. False if the command has left the terminal, or stays silent. */
static bool watch(terminal *user, short events)
{
    struct pollfd watched = {.fd = user->descriptor, .events = (short)(POLLIN | events)};
    if (poll(&watched, 1, PATIENCE_IN_MILLISECONDS) <= 0)
        return false;
    if (user->length == SCREEN_SIZE)
        fail("too much output", "a megabyte that no step looks for");
    char *end = user->screen + user->length;
    ssize_t count = read(user->descriptor, end, SCREEN_SIZE - user->length);
    if (count <= 0)
        return count < 0 && errno == EAGAIN;
    user->length += fwrite(end, 1, (size_t)count, stdout);
    return fflush(stdout) == 0;
}

static _Noreturn void give_up(const terminal *user, const char *what, const char *detail)
{
    size_t shown = user->length < LAST_BYTES ? user->length : LAST_BYTES;
    (void)fprintf(stderr, "%.*s\n", (int)shown, user->screen + user->length - shown);
    fail(what, detail);
}

static void see(terminal *user, const char *text)
{
    const char *found;
    while (!(found = memmem(user->screen, user->length, text, strlen(text))))
        if (!watch(user, 0))
            give_up(user, "never saw", text);
    found += strlen(text);
    user->length -= (size_t)(found - user->screen);
    memmove(user->screen, found, user->length);
}

static void press(terminal *user, const char *keys)
{
    while (*keys) {
        ssize_t count = watch(user, POLLOUT) ? write(user->descriptor, keys, strlen(keys)) : 0;
        if (count == 0 || (count < 0 && errno != EAGAIN))
            give_up(user, "cannot press", keys);
        keys += count > 0 ? count : 0;
    }
}

static char *unescape(char *text)
{
    static const char letters[] = "rnte";
    static const char characters[] = "\r\n\t\033";
    char *to = text;
    for (const char *at = text; *at && *at != '\n'; at++) {
        const char *letter = at[0] == '\\' && at[1] ? strchr(letters, *++at) : NULL;
        if (letter)
            *to++ = characters[letter - letters];
        else if (at[0] == '^' && at[1] >= 'A' && at[1] <= 'Z')
            *to++ = (char)(*++at - 'A' + 1);
        else
            *to++ = *at;
    }
    *to = '\0';
    return text;
}

static void take_steps(terminal *user)
{
    char *step = NULL;
    size_t room = 0;
    while (getline(&step, &room, stdin) > 0) {
        if (strncmp(step, "see ", strlen("see ")) == 0)
            see(user, unescape(step + strlen("see ")));
        else if (strncmp(step, "press ", strlen("press ")) == 0)
            press(user, unescape(step + strlen("press ")));
        else
            fail("not a step", step);
    }
    free(step);
}

int main(int argc, char **argv)
{
    static terminal user;
    if (argc < 2)
        fail("usage", "typist COMMAND [ARGUMENT...] <STEPS");
    pid_t child = start(&user, argv + 1);
    take_steps(&user);
    while (watch(&user, 0))
        continue;
    struct pollfd watched = {.fd = user.descriptor};
    if (poll(&watched, 1, 0) <= 0)
        give_up(&user, argv[1], "it did not end");
    int status;
    if (waitpid(child, &status, 0) != child)
        fail("cannot wait", strerror(errno));
    return WIFEXITED(status) ? WEXITSTATUS(status) : KILLED + WTERMSIG(status);
}
