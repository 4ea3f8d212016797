#include "machine/backtrace.h"

enum { LONGEST_CYCLE = 12, FEWEST_REPEATS = 2, INNER_LINES = 30, OUTER_LINES = 6 };

/* A line is a frame of the user's, or stands for the library's frames up to the one that such a frame called.
 * Those that no frame of the user's called have none. */
static bool next_line(sx_vm *vm, sx_frame_walk *walk, sx_place *line)
{
    if (!sx_next_place(vm, walk, line))
        return false;
    while (sx_source_at(*line)->is_library) {
        sx_frame_walk ahead = *walk;
        sx_place caller;
        if (!sx_next_place(vm, &ahead, &caller))
            return false;
        if (!sx_source_at(caller)->is_library)
            break;
        *walk = ahead;
        *line = caller;
    }
    return true;
}

/* Returns how many there were to skip. */
static size_t skip_lines(sx_vm *vm, sx_frame_walk *walk, size_t count)
{
    sx_place line;
    size_t skipped = 0;
    while (skipped < count && next_line(vm, walk, &line))
        skipped++;
    return skipped;
}

static void add_lines(sx_vm *vm, sx_buffer *report, sx_frame_walk *walk, size_t count)
{
    sx_place line;
    for (; count > 0 && next_line(vm, walk, &line); count--) {
        if (sx_source_at(line)->is_library) {
            const char *name = sx_method_name_at(line);
            sx_buffer_format(report, "  (in the library%s%s)\n", name ? ": " : "", name ? name : "");
        } else {
            sx_buffer_add_text(report, "  at ");
            sx_add_place(report, line);
            sx_buffer_add_byte(report, '\n');
        }
    }
}

static bool is_same_place(sx_place a, sx_place b)
{
    return sx_source_at(a) == sx_source_at(b) && a.position.line == b.position.line &&
           a.position.column == b.position.column;
}

/* How many more times the next `length` lines come, one run after another. */
static size_t count_repeats(sx_vm *vm, sx_frame_walk walk, size_t length)
{
    sx_frame_walk ahead = walk;
    skip_lines(vm, &ahead, length);
    sx_place line;
    sx_place later;
    size_t matches = 0;
    while (next_line(vm, &ahead, &later) && next_line(vm, &walk, &line) && is_same_place(line, later))
        matches++;
    return matches / length;
}

/* Adds the next line, or the cycle that starts there. Returns how many frames it shows. */
static size_t add_folded(sx_vm *vm, sx_buffer *report, sx_frame_walk *walk)
{
    for (size_t length = 1; length <= LONGEST_CYCLE; length++) {
        size_t repeats = count_repeats(vm, *walk, length);
        if (repeats < FEWEST_REPEATS)
            continue;
        add_lines(vm, report, walk, length);
        skip_lines(vm, walk, length * repeats);
        if (length == 1)
            sx_buffer_format(report, "  (that frame %zu more times)\n", repeats);
        else
            sx_buffer_format(report, "  (those %zu frames %zu more times)\n", length, repeats);
        return length;
    }
    add_lines(vm, report, walk, 1);
    return 1;
}

void sx_add_backtrace(sx_vm *vm, sx_buffer *report, sx_frame_walk walk)
{
    for (size_t shown = 0; shown < INNER_LINES;)
        shown += add_folded(vm, report, &walk);

    sx_frame_walk ahead = walk;
    size_t left = skip_lines(vm, &ahead, SIZE_MAX);
    if (left > OUTER_LINES + 1)
        sx_buffer_format(report, "  (%zu more frames)\n", skip_lines(vm, &walk, left - OUTER_LINES));
    add_lines(vm, report, &walk, SIZE_MAX);
}
