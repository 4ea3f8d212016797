#include "object/brief.h"

#include "object/container.h"
#include "object/exact.h"
#include "object/lookup.h"
#include "object/quote.h"
#include "object/slots.h"

enum { MAX_NESTING = 64, LONGEST_CHARACTER = 4 };

typedef struct writer {
    sx_vm *vm;
    sx_buffer *text;
    size_t end; /* the length at which to stop */
    bool is_whole;
    size_t depth;
    sx_value open[MAX_NESTING];
} writer;

sx_string *sx_string_start(sx_vm *vm, sx_string *string, size_t limit)
{
    if (string->length <= limit)
        return string;
    const char *bytes = sx_string_bytes(vm, string);
    for (int back = 1; back < LONGEST_CHARACTER && limit > 0 && (bytes[limit] & 0xC0) == 0x80; back++)
        limit--;
    return sx_string_new(vm, bytes, limit);
}

static size_t room_of(const writer *out)
{
    return out->text->length < out->end ? out->end - out->text->length : 0;
}

static void add_omission(writer *out)
{
    sx_buffer_add_text(out->text, "...");
    out->is_whole = false;
}

static void add_string(writer *out, sx_string *string, bool is_quoted)
{
    sx_string *start = sx_string_start(out->vm, string, room_of(out));
    if (is_quoted)
        sx_string_quote(out->vm, out->text, start);
    else
        sx_buffer_add_string(out->vm, out->text, start);
    if (start != string)
        add_omission(out);
}

static void add_symbol(writer *out, const sx_symbol *symbol)
{
    sx_buffer quoted = {.heap = out->text->heap};
    sx_symbol_quote(&quoted, symbol);
    add_string(out, sx_buffer_value(out->vm, &quoted).as.string, false);
}

/* Finding even the first digits of a huge number takes long. */
static void add_number(writer *out, sx_value number)
{
    static const double digits_per_bit = 0.30103;
    sx_exact_view view;
    bool may_be_long = sx_is(number, SX_BIGINT) || sx_is(number, SX_RATIO);
    double digits = may_be_long ? (double)sx_ratio_bits(sx_view_exact(&view, number)) * digits_per_bit : 0;
    if (digits <= (double)room_of(out) + SX_INT_TEXT_SIZE) {
        sx_number_format(out->vm, out->text, number);
        return;
    }
    sx_buffer_format(out->text, "#<%s of about %.0f digits>", sx_describe_kind(number), digits);
    out->is_whole = false;
}

static sx_value name_on_global(sx_vm *vm, const sx_object *object)
{
    sx_keys keys = sx_own_keys(vm, SX_PROTO(vm, GLOBAL));
    for (size_t i = 0; i < keys.count; i++) {
        sx_value value = sx_get_own(vm, SX_PROTO(vm, GLOBAL), keys.names[i]);
        if (sx_is_object(value) && value.as.object == object)
            return sx_text_value(vm, keys.names[i]->text);
    }
    return SX_NO_VALUE;
}

/* Its own `toString` if that is a string; the name of a module; or that of a global that prints itself. */
static sx_value own_name(sx_vm *vm, sx_object *object)
{
    sx_value text = sx_unboxed(sx_get_own(vm, object, SX_NAME(vm, to_string)));
    if (sx_is_bound(text))
        return sx_is(text, SX_METHOD) ? name_on_global(vm, object) : text;
    sx_value header = sx_get_own(vm, object, sx_intern(vm, "header"));
    return sx_is_bound(header) ? sx_lookup(vm, header, sx_intern(vm, "moduleName")) : header;
}

/* An object goes by the nearest name: its own as it is, an ancestor's marked. */
static void add_object(writer *out, sx_object *object)
{
    sx_vm *vm = out->vm;
    sx_object *named = object;
    for (size_t left = sx_hierarchy_size(vm, object); left > 0; left--, named = sx_parent(vm, named)) {
        if (named == SX_PROTO(vm, GLOBAL)) {
            sx_buffer_add_text(out->text, named == object ? "global" : "#<Scope>");
            return;
        }
        sx_value name = own_name(vm, named);
        if (sx_is(name, SX_STRING)) {
            sx_buffer_add_text(out->text, named == object ? "" : "#<");
            add_string(out, name.as.string, false);
            sx_buffer_add_text(out->text, named == object ? "" : ">");
            return;
        }
    }
    sx_buffer_add_text(out->text, "#<non-traditional object>");
}

static void add_value(writer *out, sx_value value);

static void add_elements(writer *out, sx_value container)
{
    const sx_value *element;
    size_t position = 0;
    for (size_t count = 0; (element = sx_container_next(container, &position)); count++) {
        sx_buffer_add_text(out->text, count > 0 ? ", " : "");
        if (room_of(out) == 0) {
            add_omission(out);
            return;
        }
        if (sx_is(container, SX_DICT)) {
            add_value(out, sx_entry_before(container, position)->key);
            sx_buffer_add_text(out->text, " => ");
        }
        add_value(out, *element);
    }
}

static bool is_open(const writer *out, sx_value container)
{
    for (size_t i = 0; i < out->depth; i++)
        if (sx_identical(out->open[i], container))
            return true;
    return false;
}

static void add_container(writer *out, sx_value container)
{
    sx_buffer_add_byte(out->text, '[');
    if (sx_is(container, SX_DICT) && sx_container_size(container) == 0) {
        sx_buffer_add_text(out->text, "=>");
    } else if (is_open(out, container)) {
        sx_buffer_add_text(out->text, "...");
    } else if (out->depth == MAX_NESTING) {
        add_omission(out);
    } else {
        out->open[out->depth++] = container;
        add_elements(out, container);
        out->depth--;
    }
    sx_buffer_add_byte(out->text, ']');
}

/* `Number`, `Array` and their like have a primitive, but are better known by name. */
static const char *prototype_name(const sx_vm *vm, sx_value value)
{
    static const struct {
        sx_proto_id id;
        const char *name;
    } rows[] = {{SX_PROTO_NUMBER, "Number"},
                {SX_PROTO_STRING, "String"},
                {SX_PROTO_SYMBOL, "Symbol"},
                {SX_PROTO_ARRAY, "Array"},
                {SX_PROTO_DICT, "Dict"}};
    for (size_t i = 0; i < SX_COUNT(rows) && sx_is_object(value); i++)
        if (value.as.object == vm->prototypes[rows[i].id])
            return rows[i].name;
    return NULL;
}

static void add_value(writer *out, sx_value value)
{
    const char *name = prototype_name(out->vm, value);
    value = sx_unboxed(value);
    if (name)
        sx_buffer_add_text(out->text, name);
    else if (sx_is(value, SX_STRING))
        add_string(out, value.as.string, true);
    else if (sx_is(value, SX_SYMBOL))
        add_symbol(out, value.as.symbol);
    else if (sx_is_number(value))
        add_number(out, value);
    else if (sx_is_container(value))
        add_container(out, value);
    else
        add_object(out, value.as.object);
}

bool sx_add_brief(sx_vm *vm, sx_buffer *buffer, sx_value value, size_t limit)
{
    writer out = {vm, buffer, buffer->length + limit, .is_whole = true};
    add_value(&out, value);
    return out.is_whole;
}
