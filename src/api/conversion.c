/* Values to and from C. */
#include "api/host.h"

#include "object/container.h"
#include "object/number.h"
#include "object/text.h"

/* ---- Making ---- */

static sx_value give(sx_runtime *runtime, sx_errand *errand)
{
    return errand->value;
}

/* Only for a value that needs no block, or whose block the runtime holds. */
static sx_ref *refer_to(sx_runtime *runtime, sx_value value)
{
    return sx_serve_for_ref(runtime, &(sx_errand){give, .value = value});
}

sx_ref *sx_make_nil(sx_runtime *runtime)
{
    return refer_to(runtime, sx_nil(runtime->vm));
}

sx_ref *sx_make_boolean(sx_runtime *runtime, bool truth)
{
    return refer_to(runtime, sx_bool(runtime->vm, truth));
}

sx_ref *sx_make_integer(sx_runtime *runtime, int64_t integer)
{
    return refer_to(runtime, sx_int(runtime->vm, integer));
}

sx_ref *sx_make_float(sx_runtime *runtime, double real)
{
    return refer_to(runtime, sx_float(runtime->vm, real));
}

static sx_value make_string(sx_runtime *runtime, sx_errand *errand)
{
    return sx_string_value(runtime->vm, errand->text, errand->size);
}

sx_ref *sx_make_string(sx_runtime *runtime, const char *bytes, size_t length)
{
    return sx_serve_for_ref(runtime, &(sx_errand){make_string, .text = bytes, .size = length});
}

static sx_value make_symbol(sx_runtime *runtime, sx_errand *errand)
{
    return sx_symbol_value(runtime->vm, sx_intern(runtime->vm, errand->name));
}

sx_ref *sx_make_symbol(sx_runtime *runtime, const char *name)
{
    return sx_serve_for_ref(runtime, &(sx_errand){make_symbol, .name = name});
}

static sx_value make_array(sx_runtime *runtime, sx_errand *errand)
{
    return sx_array_value(sx_errand_items(runtime, errand));
}

sx_ref *sx_make_array(sx_runtime *runtime, size_t count, sx_ref *const *items)
{
    return sx_serve_for_ref(runtime, &(sx_errand){make_array, .item_count = count, .items = items});
}

static sx_value make_dict(sx_runtime *runtime, sx_errand *errand)
{
    sx_vm *vm = runtime->vm;
    if (errand->item_count % 2 != 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The last key of a Dict has no value");
    sx_dict *dict = sx_dict_new(vm);
    for (size_t i = 0; i < errand->item_count; i += 2)
        sx_dict_put(vm, dict, errand->items[i]->value, errand->items[i + 1]->value);
    return sx_dict_value(dict);
}

sx_ref *sx_make_dict(sx_runtime *runtime, size_t count, sx_ref *const *items)
{
    return sx_serve_for_ref(runtime, &(sx_errand){make_dict, .item_count = count, .items = items});
}

/* ---- Reading ---- */

sx_type sx_type_of(const sx_ref *value)
{
    static const sx_type types[SX_KIND_COUNT] = {
        [SX_METHOD] = SX_TYPE_METHOD,  [SX_NIL] = SX_TYPE_NIL,       [SX_FALSE] = SX_TYPE_BOOLEAN,
        [SX_TRUE] = SX_TYPE_BOOLEAN,   [SX_ARRAY] = SX_TYPE_ARRAY,   [SX_DICT] = SX_TYPE_DICT,
        [SX_STRING] = SX_TYPE_STRING,  [SX_SYMBOL] = SX_TYPE_SYMBOL, [SX_BIGINT] = SX_TYPE_INTEGER,
        [SX_INT] = SX_TYPE_INTEGER,    [SX_RATIO] = SX_TYPE_NUMBER,  [SX_FLOAT] = SX_TYPE_NUMBER,
        [SX_COMPLEX] = SX_TYPE_NUMBER,
    };
    return value ? types[sx_kind_of(sx_unboxed(value->value))] : SX_TYPE_OTHER;
}

static sx_value subject_of(const sx_errand *errand)
{
    return sx_unboxed(errand->operands[0]->value);
}

static sx_value mismatch(sx_runtime *runtime, const char *expected, sx_value found)
{
    return sx_throw(runtime->vm, SX_PROTO_TYPE_ERROR, "Expected %s, not %s", expected,
                    sx_describe_kind(found));
}

static sx_value read_boolean(sx_runtime *runtime, sx_errand *errand)
{
    sx_value value = subject_of(errand);
    if (!sx_is(value, SX_TRUE) && !sx_is(value, SX_FALSE))
        return mismatch(runtime, "True or False", value);
    *(bool *)errand->output = sx_is(value, SX_TRUE);
    return SX_NO_VALUE;
}

bool sx_read_boolean(sx_runtime *runtime, const sx_ref *value, bool *truth)
{
    return sx_serve(runtime, &(sx_errand){read_boolean, 1, {value}, .output = truth});
}

static sx_value read_integer(sx_runtime *runtime, sx_errand *errand)
{
    sx_value value = subject_of(errand);
    if (sx_is(value, SX_BIGINT))
        return sx_throw(runtime->vm, SX_PROTO_ARG_ERROR, "The integer does not fit in 64 bits");
    if (!sx_is(value, SX_INT))
        return mismatch(runtime, "an integer", value);
    *(int64_t *)errand->output = value.as.integer;
    return SX_NO_VALUE;
}

bool sx_read_integer(sx_runtime *runtime, const sx_ref *value, int64_t *integer)
{
    return sx_serve(runtime, &(sx_errand){read_integer, 1, {value}, .output = integer});
}

static sx_value read_float(sx_runtime *runtime, sx_errand *errand)
{
    sx_value value = subject_of(errand);
    if (!sx_is_number(value) || sx_is(value, SX_COMPLEX))
        return mismatch(runtime, "a real number", value);
    *(double *)errand->output = sx_number_to_double(runtime->vm, value);
    return SX_NO_VALUE;
}

bool sx_read_float(sx_runtime *runtime, const sx_ref *value, double *real)
{
    return sx_serve(runtime, &(sx_errand){read_float, 1, {value}, .output = real});
}

/* The reference keeps a copy, since joining onto a long string may overwrite the NUL after it. */
static sx_value read_text(sx_runtime *runtime, sx_errand *errand)
{
    sx_vm *vm = runtime->vm;
    sx_value value = subject_of(errand);
    if (!sx_is(value, SX_STRING) && !sx_is(value, SX_SYMBOL))
        return mismatch(runtime, "a String or a Symbol", value);
    sx_text text = sx_is(value, SX_STRING)
                       ? (sx_text){sx_string_bytes(vm, value.as.string), value.as.string->length}
                       : (sx_text){value.as.symbol->text, value.as.symbol->length};
    sx_ref *ref = (sx_ref *)errand->operands[0];
    if (!ref->text)
        ref->text = sx_copy_text(&vm->heap, text.bytes, text.length);
    if (errand->output)
        *(size_t *)errand->output = text.length;
    return SX_NO_VALUE;
}

const char *sx_read_text(sx_runtime *runtime, const sx_ref *value, size_t *length)
{
    return sx_serve(runtime, &(sx_errand){read_text, 1, {value}, .output = length}) ? value->text : NULL;
}

/* The size of the errand is the room for items, and then their count. */
static sx_value read_items(sx_runtime *runtime, sx_errand *errand)
{
    sx_value container = subject_of(errand);
    if (!sx_is_container(container))
        return mismatch(runtime, "an Array or a Dict", container);
    bool has_keys = sx_is(container, SX_DICT);
    sx_ref **items = errand->output;
    size_t count = 0;
    const sx_value *part;
    for (size_t position = 0; count < errand->size && (part = sx_container_next(container, &position));) {
        if (has_keys)
            items[count++] = sx_ref_new(runtime, runtime->level, sx_entry_before(container, position)->key);
        if (count < errand->size)
            items[count++] = sx_ref_new(runtime, runtime->level, *part);
    }
    errand->size = sx_container_size(container) * (has_keys ? 2 : 1);
    return SX_NO_VALUE;
}

bool sx_read_items(sx_runtime *runtime, const sx_ref *value, size_t room, sx_ref **items, size_t *count)
{
    sx_errand errand = {read_items, 1, {value}, .size = room, .output = items};
    if (!sx_serve(runtime, &errand))
        return false;
    *count = errand.size;
    return true;
}
