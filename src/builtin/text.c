/* How values become text: `toString`, `pretty`, `stringify` and `++`. */
#include "builtin/text.h"

#include "builtin/builtin.h"
#include "object/facts.h"
#include "object/number.h"
#include "object/quote.h"

/* ---- Printed forms ---- */

static sx_value send_to_string(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, SX_NAME(vm, to_string), 0, NULL, NULL);
}

static sx_value string_itself(sx_vm *vm, sx_value self, sx_value *args)
{
    return self;
}

static sx_value string_to_string(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_string_quote(vm, &text, self.as.string);
    return sx_buffer_value(vm, &text);
}

static sx_value symbol_as_text(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_string_value(vm, self.as.symbol->text, self.as.symbol->length);
}

static sx_value symbol_to_string(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_symbol_quote(&text, self.as.symbol);
    return sx_buffer_value(vm, &text);
}

/* ---- The same without a send ---- */

static sx_function *function_of(sx_value slot)
{
    const sx_primitive *primitive = sx_primitive_of(slot);
    return primitive ? primitive->function : NULL;
}

static bool add_by_function(sx_vm *vm, sx_buffer *buffer, sx_value value, sx_function *function)
{
    if (sx_is(value, SX_STRING) && function == string_itself)
        sx_buffer_add_string(vm, buffer, value.as.string);
    else if (sx_is(value, SX_STRING) && function == string_to_string)
        sx_string_quote(vm, buffer, value.as.string);
    else if (sx_is(value, SX_SYMBOL) && function == symbol_as_text)
        sx_buffer_add(buffer, value.as.symbol->text, value.as.symbol->length);
    else if (sx_is(value, SX_SYMBOL) && function == symbol_to_string)
        sx_symbol_quote(buffer, value.as.symbol);
    else
        return false;
    return true;
}

bool sx_add_plain_text(sx_vm *vm, sx_buffer *buffer, sx_value value, sx_symbol *name)
{
    if (!sx_facts_hold(vm, SX_FACT_TEXT) || sx_is(value, SX_METHOD))
        return false;
    if (sx_is_number(value)) {
        sx_number_format(vm, buffer, value);
        return true;
    }
    if (sx_is(value, SX_STRING) && name != SX_NAME(vm, to_string))
        return add_by_function(vm, buffer, value, string_itself);

    sx_value slot = sx_lookup(vm, value, name);
    if (function_of(slot) == send_to_string)
        slot = sx_lookup(vm, value, SX_NAME(vm, to_string));
    if (sx_is(slot, SX_STRING))
        return add_by_function(vm, buffer, slot, string_itself);
    return add_by_function(vm, buffer, value, function_of(slot));
}

sx_string *sx_expect_text(sx_vm *vm, sx_value answer, const char *name)
{
    if (sx_is(sx_unboxed(answer), SX_STRING))
        return sx_unboxed(answer).as.string;
    sx_throw(vm, SX_PROTO_TYPE_ERROR, "%s must answer a String, not %s", name, sx_describe_kind(answer));
    return NULL;
}

/* ---- Joining ---- */

static sx_string *number_text(sx_vm *vm, sx_value number)
{
    if (sx_is(number, SX_INT)) {
        char digits[SX_INT_TEXT_SIZE];
        char *end = digits + sizeof digits;
        const char *start = sx_int_format(end, number.as.integer);
        return sx_string_new(vm, start, (size_t)(end - start));
    }
    sx_buffer text = {.heap = &vm->heap};
    sx_number_format(vm, &text, number);
    return sx_string_new(vm, text.bytes, text.length);
}

SX_INLINE bool is_string_or_number(sx_value value)
{
    return sx_is(value, SX_STRING) || sx_is_number(value);
}

SX_INLINE sx_string *text_of(sx_vm *vm, sx_value value)
{
    return sx_is(value, SX_STRING) ? value.as.string : number_text(vm, value);
}

sx_value sx_stringify(sx_vm *vm, sx_value value, sx_next *next)
{
    if (is_string_or_number(value) && sx_facts_hold(vm, SX_FACT_TEXT))
        return sx_continue(vm, sx_immediate(vm, SX_STRING, text_of(vm, value)), next);
    return sx_send(vm, value, SX_NAME(vm, stringify), 0, NULL, next);
}

enum { JOIN_RIGHT, JOIN_LEFT_TEXT };

static sx_value join_texts(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    sx_string *right = sx_expect_text(vm, answer, "stringify");
    if (!right)
        return SX_THROWN;
    return sx_immediate(vm, SX_STRING, sx_string_concat(vm, args[JOIN_LEFT_TEXT].as.string, right));
}

static sx_value stringify_right(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    if (!sx_expect_text(vm, answer, "stringify"))
        return SX_THROWN;
    args[JOIN_LEFT_TEXT] = sx_unboxed(answer);
    return sx_stringify(vm, args[JOIN_RIGHT], join_texts);
}

static sx_value object_join(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value right = args[JOIN_RIGHT];
    if (is_string_or_number(self) && is_string_or_number(right) && sx_facts_hold(vm, SX_FACT_TEXT))
        return sx_immediate(vm, SX_STRING, sx_string_concat(vm, text_of(vm, self), text_of(vm, right)));
    if (sx_is_error_value(self))
        return self;
    if (sx_is_error_value(right))
        return right;
    sx_add_locals(vm, 1);
    return sx_stringify(vm, self, stringify_right);
}

static const sx_primitive object_primitives[] = {
    {"++", object_join, "any: any other", "Joins the `stringify` of each side into a String."},
    {"pretty", send_to_string, "held:", "The text to show a person: by default, `toString`."},
    {"stringify", send_to_string, "any:", "The text that `++` joins: by default, `toString`."},
};

static const sx_primitive string_primitives[] = {
    {"toString", string_to_string, "string:", "The string as a literal: in double quotes, with escapes."},
    {"pretty", string_itself, "string:", "The string itself."},
    {"stringify", string_itself, "string:", "The string itself."},
};

static const sx_primitive symbol_primitives[] = {
    {"toString", symbol_to_string, "symbol:", "The symbol as a literal: `'name`, `'(any text)` or `~name`."},
    {"asText", symbol_as_text, "symbol:", "The name, with the `~` of a generated symbol."},
    {"pretty", symbol_as_text, "symbol:", "The name, as `asText` gives it."},
};

void sx_install_text(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, OBJECT), object_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, STRING), string_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYMBOL), symbol_primitives);
}
