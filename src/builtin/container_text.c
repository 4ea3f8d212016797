/* `toString` of Arrays and Dicts, `join` and `joinText`.
 *
 * Inner containers that would run the same `toString` are entered in one loop, with the way back on the heap.
 * One that is met inside itself prints as `[...]`. */
#include "builtin/builtin.h"
#include "builtin/relay.h"
#include "builtin/state.h"
#include "builtin/text.h"
#include "object/container.h"

/* Never changed once it is another's `outer`, so that continuations may share it. */
typedef struct level {
    const struct level *outer;
    sx_value container;
    size_t position;
    sx_value entry_value; /* to follow the key that was printed last; else unbound */
} level;

typedef struct printer {
    sx_buffer text;
    level at;
    sx_table open;        /* the containers of the outer levels */
    sx_string *separator; /* for a join, whose outermost level has no brackets; else NULL */
    sx_symbol *message;   /* what to ask of the elements at that level */
} printer;

static sx_value container_to_string(sx_vm *vm, sx_value self, sx_value *args);

static bool is_joining(const printer *state)
{
    return state->separator && !state->at.outer;
}

static sx_symbol *message_of(sx_vm *vm, const printer *state)
{
    return is_joining(state) ? state->message : SX_NAME(vm, to_string);
}

/* Notes whether the container of a level is open. The Array that is being joined never is. */
static void mark(sx_vm *vm, printer *state, const level *outer, bool is_open)
{
    if (outer->outer || !state->separator)
        sx_table_put(&vm->heap, &state->open, sx_address_of(outer->container), is_open ? vm : NULL);
}

static bool is_open(const printer *state, sx_value value)
{
    if (!sx_is_container(value) || is_joining(state))
        return false;
    return sx_identical(value, state->at.container) || sx_table_get(&state->open, sx_address_of(value));
}

static void add_opening(printer *state)
{
    sx_value container = state->at.container;
    sx_buffer_add_text(&state->text,
                       sx_is(container, SX_DICT) && container.as.dict->count == 0 ? "[=>" : "[");
}

static void enter(sx_vm *vm, printer *state, sx_value container)
{
    level *outer = sx_new(vm, sizeof *outer);
    *outer = state->at;
    mark(vm, state, outer, true);
    state->at = (level){.outer = outer, .container = container};
    add_opening(state);
}

/* False when the outermost level has ended. */
static bool leave(sx_vm *vm, printer *state)
{
    if (!is_joining(state))
        sx_buffer_add_byte(&state->text, ']');
    if (!state->at.outer)
        return false;
    state->at = *state->at.outer;
    mark(vm, state, &state->at, false);
    return true;
}

static void add_separator(sx_vm *vm, printer *state)
{
    if (is_joining(state))
        sx_buffer_add_string(vm, &state->text, state->separator);
    else
        sx_buffer_add_text(&state->text, ", ");
}

/* The next element, key or value of this level, with what comes before it written; or SX_NO_VALUE. */
static sx_value next_item(sx_vm *vm, printer *state)
{
    level *at = &state->at;
    sx_value waiting = at->entry_value;
    if (sx_is_bound(waiting)) {
        sx_buffer_add_text(&state->text, " => ");
        at->entry_value = SX_NO_VALUE;
        return waiting;
    }
    bool is_first = at->position == 0;
    const sx_value *element = sx_container_next(at->container, &at->position);
    if (!element)
        return SX_NO_VALUE;
    if (!is_first)
        add_separator(vm, state);
    if (sx_is(at->container, SX_ARRAY))
        return *element;
    at->entry_value = *element;
    return sx_entry_before(at->container, at->position)->key;
}

static bool prints_here(sx_vm *vm, const printer *state, sx_value item)
{
    return sx_is_container(item) &&
           sx_is_primitive(sx_lookup(vm, item, message_of(vm, state)), container_to_string);
}

/* False if the item has to be asked for its text. */
static bool add_item(sx_vm *vm, printer *state, sx_value item)
{
    if (is_open(state, item))
        sx_buffer_add_text(&state->text, "[...]");
    else if (prints_here(vm, state, item))
        enter(vm, state, item);
    else
        return sx_add_plain_text(vm, &state->text, item, message_of(vm, state));
    return true;
}

static sx_value answered(sx_vm *vm, sx_value self, sx_value *args, sx_value answer);

static sx_value print(sx_vm *vm, sx_value *args, printer *state)
{
    for (;;) {
        sx_value item = next_item(vm, state);
        if (!sx_is_bound(item)) {
            if (!leave(vm, state))
                return sx_buffer_value(vm, &state->text);
            /* Shared parts can make the text exponentially longer than the data. */
            if (sx_is_interrupted(vm))
                return sx_throw_interrupt(vm);
        } else if (!add_item(vm, state, item)) {
            args[0] = sx_park(vm, state, sizeof *state);
            return sx_send(vm, item, message_of(vm, state), SX_NO_LIST, NULL, answered);
        }
    }
}

/* Gives a printer its own text and table, after another with the same past has gone on with them. */
static void separate(sx_vm *vm, printer *state)
{
    sx_buffer shared = state->text;
    state->text = (sx_buffer){.heap = &vm->heap};
    sx_buffer_add(&state->text, shared.bytes, shared.length);
    state->open = (sx_table){0};
    for (const level *outer = state->at.outer; outer; outer = outer->outer)
        mark(vm, state, outer, true);
}

static sx_value add_answer(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    sx_string *text = sx_expect_text(vm, answer, "stringify");
    if (!text)
        return SX_THROWN;
    printer state;
    if (sx_unpark(args[0], &state, sizeof state))
        separate(vm, &state);
    sx_buffer_add_string(vm, &state.text, text);
    return print(vm, args, &state);
}

static sx_value answered(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return sx_stringify(vm, answer, add_answer);
}

static sx_value container_to_string(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_is_container(self))
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "Expected an Array or a Dict to print, but got %s",
                        sx_describe_kind(self));
    sx_add_locals(vm, 1);
    printer state = {.text = {.heap = &vm->heap}, .at = {.container = self}};
    add_opening(&state);
    return print(vm, args, &state);
}

static sx_value join(sx_vm *vm, sx_value self, sx_value *args, sx_value separator, sx_symbol *message)
{
    printer state = {.text = {.heap = &vm->heap}, .at = {.container = self}, .message = message};
    state.separator = sx_expect_text(vm, separator, "stringify");
    return state.separator ? print(vm, args, &state) : SX_THROWN;
}

static sx_value join_strings(sx_vm *vm, sx_value self, sx_value *args, sx_value separator)
{
    return join(vm, self, args, separator, SX_NAME(vm, to_string));
}

static sx_value join_texts(sx_vm *vm, sx_value self, sx_value *args, sx_value separator)
{
    return join(vm, self, args, separator, SX_NAME(vm, pretty));
}

static sx_value array_join(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_stringify(vm, args[0], join_strings);
}

static sx_value array_join_text(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_stringify(vm, args[0], join_texts);
}

static const sx_primitive array_primitives[] = {
    {"toString", container_to_string, "held:", "The elements in brackets, as in `[1, \"a\", 'b]`."},
    {"join", array_join, "array: any separator", "The elements' `toString`, with `separator` between them."},
    {"joinText", array_join_text, "array: any separator",
     "The elements' `pretty`, with `separator` between them."},
};

static const sx_primitive dict_primitives[] = {
    {"toString", container_to_string, "held:", "The entries in brackets, as in `['a => 1]`, or `[=>]`."},
};

void sx_install_container_text(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, ARRAY), array_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, DICT), dict_primitives);
}
