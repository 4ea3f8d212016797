/* What a method's source, or its row, says about it. `Method info` is built on these. */
#include "builtin/builtin.h"
#include "builtin/import.h"
#include "builtin/mixin.h"
#include "compile/pattern.h"
#include "machine/signature.h"
#include "object/array.h"
#include "object/dict.h"
#include "object/text.h"

#include <inttypes.h>

/* Relays can lead in a circle. */
enum { MAX_RELAYS = 100 };

/* The method that an imported or mixed-in one stands for. Throws and returns NULL if `value` is none. */
static sx_method *expect_method(sx_vm *vm, sx_value value)
{
    if (!sx_is(value, SX_METHOD)) {
        sx_throw(vm, SX_PROTO_TYPE_ERROR, "Expected a method that has code, but got %s",
                 sx_describe_kind(value));
        return NULL;
    }
    for (int i = 0; i < MAX_RELAYS; i++) {
        sx_value target = sx_mixin_resolve(vm, sx_import_resolve(vm, value));
        if (!sx_is(target, SX_METHOD) || sx_identical(target, value))
            break;
        value = target;
    }
    return value.as.method;
}

/* The first statement that is a `takes` with a literal list, or NULL. */
static const sx_step *declaration_in(const sx_block *block)
{
    for (size_t i = 0; i < block->statements.count; i++) {
        const sx_step *step = sx_bare_step(block->statements.items[i]);
        if (step && step->kind == SX_STEP_SEND &&
            (sx_is_named(step, "takes") || sx_is_named(step, "receives")) && step->arguments.count > 0 &&
            sx_argument(step, 0)->kind == SX_NODE_LIST)
            return step;
    }
    return NULL;
}

typedef struct description {
    sx_text name; /* `bytes` is NULL in each that is not known */
    sx_text note;
    sx_text place;
    sx_array *parameters;
} description;

static void add_parameter(sx_vm *vm, description *about, sx_text name)
{
    sx_array_push(vm, about->parameters, sx_symbol_value(vm, sx_intern_bytes(vm, name.bytes, name.length)));
}

static sx_text text_of(const char *bytes)
{
    return (sx_text){bytes, bytes ? strlen(bytes) : 0};
}

static void describe_row(sx_vm *vm, description *about, const sx_signature *signature)
{
    about->name = text_of(signature->row->name);
    about->note = text_of(signature->row->note);
    for (int i = 1; i <= signature->count; i++)
        add_parameter(vm, about, sx_parameter_of(signature->row, i).name);
}

static void describe_block(sx_vm *vm, description *about, const sx_block *block)
{
    about->name = block->name;
    if (block->statements.count > 0 && block->statements.items[0]->kind == SX_NODE_STRING)
        about->note = block->statements.items[0]->as.text;

    sx_buffer place = {.heap = &vm->heap};
    sx_buffer_format(&place, "%s:%" PRIu32, block->source->name, block->position.line);
    about->place = text_of(sx_buffer_text(&place));

    const sx_step *takes = declaration_in(block);
    sx_nodes names = takes ? sx_argument(takes, 0)->as.items : (sx_nodes){0};
    for (size_t i = 0; i < names.count; i++)
        if (names.items[i]->kind == SX_NODE_SYMBOL)
            add_parameter(vm, about, names.items[i]->as.text);
}

static void put(sx_vm *vm, sx_dict *dict, const char *key, sx_value value)
{
    sx_dict_put(vm, dict, sx_symbol_value(vm, sx_intern(vm, key)), value);
}

static sx_value text_or_nil(sx_vm *vm, sx_text text)
{
    return text.bytes ? sx_string_value(vm, text.bytes, text.length) : sx_nil(vm);
}

static sx_value sys_describe(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_method *method = expect_method(vm, args[0]);
    if (!method)
        return SX_THROWN;
    description about = {.parameters = sx_array_new(vm, 0)};
    if (method->code->signature)
        describe_row(vm, &about, method->code->signature);
    else
        describe_block(vm, &about, method->code->block);

    sx_dict *dict = sx_dict_new(vm);
    put(vm, dict, "name", text_or_nil(vm, about.name));
    put(vm, dict, "note", text_or_nil(vm, about.note));
    put(vm, dict, "params", sx_array_value(about.parameters));
    put(vm, dict, "sourceLoc", text_or_nil(vm, about.place));
    return sx_dict_value(dict);
}

static sx_value sys_defaults_of(sx_vm *vm, sx_value self, sx_value *args)
{
    const sx_method *method = expect_method(vm, args[0]);
    if (!method)
        return SX_THROWN;
    const sx_step *takes = method->code->signature ? NULL : declaration_in(method->code->block);
    if (!takes || takes->arguments.count < 2 || !sx_is_bound(method->closure))
        return sx_dict_value(sx_dict_new(vm));

    sx_block *program = sx_new(vm, sizeof *program);
    *program = (sx_block){{sx_new(vm, sizeof(sx_node *)), 1}, .source = method->code->block->source};
    program->statements.items[0] = takes->arguments.items[1];
    return sx_evaluate(vm, program, sx_object_new(vm, sx_object_of(vm, method->closure)),
                       sx_object_new(vm, SX_PROTO(vm, GLOBAL)), NULL);
}

static const sx_primitive sys_primitives[] = {
    {"describe", sys_describe, "ignored: held method",
     "A new Dict like that of `info`, but whose 'params are only names."},
    {"defaultsOf", sys_defaults_of, "ignored: held method",
     "The Dict of defaults that the method gives `takes`, evaluated under its closure."},
};

void sx_install_method_info(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
