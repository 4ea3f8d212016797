/* A host that gives scripts a type of its own, calls them, and survives their mistakes.
 *
 *     cc host.c $(pkg-config --cflags --libs sextant) -o host && ./host
 */
#include <sextant.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- A Counter, written in C ---- */

typedef struct counter {
    int64_t count;
} counter;

static void free_counter(sx_runtime *runtime, void *data)
{
    free(data);
}

static const sx_host_type counter_type = {"Counter", free_counter};

/* Counter from (start) */
static sx_ref *counter_from(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                            void *data)
{
    int64_t start;
    if (count != 1)
        return sx_raise(runtime, "ArgError", "`from` takes one number");
    if (!sx_read_integer(runtime, arguments[0], &start))
        return NULL;
    counter *made = malloc(sizeof *made);
    if (!made)
        return sx_raise(runtime, "MemoryError", "There is no room for a Counter");
    made->count = start;
    sx_ref *object = sx_wrap(runtime, self, &counter_type, made);
    if (!object)
        free(made);
    return object;
}

/* counter countDown { ... } calls the block with each number down to 1. */
static sx_ref *counter_count_down(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments,
                                  void *data)
{
    counter *state = sx_unwrap(runtime, self, &counter_type);
    if (!state)
        return NULL;
    if (count != 1)
        return sx_raise(runtime, "ArgError", "`countDown` takes one block");
    while (state->count > 0) {
        sx_ref *number = sx_make_integer(runtime, state->count--);
        sx_ref *result = sx_invoke(runtime, arguments[0], "call", 1, &number);
        if (!result)
            return NULL; /* the block's throw goes on to the script's handlers */
        sx_release(runtime, number);
        sx_release(runtime, result);
    }
    return self;
}

static bool define_counter(sx_runtime *runtime)
{
    sx_ref *prototype = sx_run(runtime, "host", "global Counter ::= Object clone.");
    return sx_set_slot(runtime, prototype, "from", sx_make_method(runtime, counter_from, NULL)) &&
           sx_set_slot(runtime, prototype, "countDown", sx_make_method(runtime, counter_count_down, NULL));
}

/* ---- Using the runtime ---- */

static bool write_output(void *data, int stream, const char *bytes, size_t length)
{
    return fwrite(bytes, 1, length, stream == 2 ? stderr : stdout) == length;
}

static const char script[] = "use 'format importAllSigils.\n"
                             "greet := { ~fmt \"Hello, ~A!\" call: $1. }.\n"
                             "Counter from 3 countDown { println: $1. }.\n"
                             "[1, 2, 3] map { $1 * $1. } sum.\n";

static bool show_sum(sx_runtime *runtime)
{
    int64_t sum;
    if (!sx_read_integer(runtime, sx_run(runtime, "script", script), &sum))
        return false;
    printf("The sum is %" PRId64 "\n", sum);
    return true;
}

static bool show_greeting(sx_runtime *runtime, const char *name)
{
    sx_ref *argument = sx_make_string(runtime, name, strlen(name));
    sx_ref *greeting = sx_invoke(runtime, sx_top_scope(runtime), "greet", 1, &argument);
    const char *text = sx_read_text(runtime, greeting, NULL);
    return text && puts(text) >= 0;
}

int main(void)
{
    sx_runtime *runtime = sx_open(&(sx_config){.write = write_output});
    if (!runtime)
        return EXIT_FAILURE;

    bool is_well = define_counter(runtime) && show_sum(runtime);
    if (is_well && !sx_run(runtime, "mistake", "Counter from \"three\"."))
        printf("Caught %s\n", sx_last_failure(runtime)->message);
    is_well = is_well && show_greeting(runtime, "host");

    if (!is_well)
        fprintf(stderr, "%s\n%s", sx_last_failure(runtime)->message, sx_last_failure(runtime)->trace);
    sx_close(runtime);
    return is_well ? EXIT_SUCCESS : EXIT_FAILURE;
}
