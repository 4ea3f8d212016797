#include "machine/signature.h"

#include "machine/activation.h"
#include "machine/throw.h"

#include <string.h>

#define KINDS(first, last) ((2U << (last)) - (1U << (first)))

typedef struct sx_parameter_type {
    const char *word;
    uint32_t kinds;
    const char *description; /* NULL if every value will do */
} sx_parameter_type;

static const sx_parameter_type types[] = {
    {"held", KINDS(SX_METHOD, SX_INT), NULL},
    {"any", KINDS(SX_OBJECT, SX_INT), NULL},
    {"ignored", KINDS(SX_LAZY, SX_INT), NULL},
    {"number", KINDS(SX_BIGINT, SX_INT), "a number"},
    {"string", KINDS(SX_STRING, SX_STRING), "a String"},
    {"symbol", KINDS(SX_SYMBOL, SX_SYMBOL), "a Symbol"},
    {"array", KINDS(SX_ARRAY, SX_ARRAY), "an Array"},
    {"dict", KINDS(SX_DICT, SX_DICT), "a Dict"},
};

/* Reads one parameter, and moves `text` to the next. */
static sx_parameter read_parameter(const char **text)
{
    sx_parameter parameter = {0};
    const char *at = *text + strspn(*text, "!:, ");
    size_t length = strcspn(at, ":, ");
    for (size_t i = 0; i < SX_COUNT(types) && !parameter.type; i++)
        if (at[0] == types[i].word[0] && strncmp(at, types[i].word, length) == 0)
            parameter.type = &types[i];
    at += length + (at[length] == ' ');
    parameter.name = (sx_text){at, strcspn(at, ":,?~")};
    at += parameter.name.length;
    parameter.presence = *at == '?' ? SX_OPTIONAL : *at == '~' ? SX_NIL_IF_ABSENT : SX_REQUIRED;
    *text = at + (parameter.presence != SX_REQUIRED);
    return parameter;
}

sx_parameter sx_parameter_of(const sx_primitive *row, int index)
{
    const char *text = row->signature;
    sx_parameter parameter = read_parameter(&text);
    for (; index > 0 && parameter.type; index--)
        parameter = read_parameter(&text);
    return parameter;
}

void sx_signature_init(sx_signature *signature, const sx_primitive *row)
{
    const char *text = row->signature;
    *signature = (sx_signature){row->function, -1, strstr(text, "...") != NULL, text[0] == '!', .row = row};
    for (sx_parameter next = read_parameter(&text); next.type && signature->count < SX_MAX_PARAMETERS;
         next = read_parameter(&text)) {
        signature->kinds[++signature->count] = next.type->kinds;
        signature->presences[signature->count] = (uint8_t)next.presence;
    }
}

static sx_value refuse(sx_vm *vm, const sx_signature *signature, int index, sx_value value)
{
    sx_parameter parameter = sx_parameter_of(signature->row, index);
    if (sx_is_object(value) && value.as.object->flags & SX_OBJECT_ERROR_VALUE)
        return signature->has_effects ? sx_halt(vm, value) : value;
    if (index == 0)
        return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`%s` must be sent to %s, not to %s", signature->row->name,
                        parameter.type->description, sx_describe_kind(value));
    return sx_throw(vm, SX_PROTO_TYPE_ERROR, "`%s` needs %s as `%.*s`, not %s", signature->row->name,
                    parameter.type->description, (int)parameter.name.length, parameter.name.bytes,
                    sx_describe_kind(value));
}

static sx_value take_evaluated(sx_vm *vm, sx_value self, sx_value *args, sx_value result);

/* Checks the receiver and arguments from `index` on. That one has just been evaluated, if `is_evaluated`. */
static sx_value check_from(sx_vm *vm, int index, bool is_evaluated)
{
    sx_frame *frame = vm->registers.frame;
    const sx_signature *signature = sx_frame_code(frame)->signature;
    for (; index <= signature->count; index++, is_evaluated = false) {
        sx_value *value = &frame->self + index;
        uint32_t kinds = signature->kinds[index];
        if (kinds >> sx_kind_of(*value) & 1 || !sx_is_bound(*value))
            continue;
        if (sx_is(*value, SX_METHOD) && !is_evaluated) {
            frame->flags = (uint16_t)((uint8_t)frame->flags | index << SX_FRAME_CHECKED_SHIFT);
            return sx_run_on(vm, *value, sx_nil(vm), take_evaluated);
        }
        if (kinds >> SX_OBJECT & 1)
            continue;
        if (!(kinds >> sx_kind_of(sx_unboxed(*value)) & 1))
            return refuse(vm, signature, index, *value);
        *value = sx_unboxed(*value);
    }
    return signature->function(vm, frame->self, frame->slots);
}

static sx_value take_evaluated(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    sx_frame *frame = vm->registers.frame;
    int index = frame->flags >> SX_FRAME_CHECKED_SHIFT;
    (&frame->self)[index] = result;
    return check_from(vm, index, true);
}

/* An argument that the call did not pass; SX_THROWN if it must be there and is not. */
static sx_value inherit(sx_vm *vm, const sx_signature *signature, int index)
{
    sx_point here = sx_here(vm);
    sx_presence presence = signature->presences[index + 1];
    if (presence == SX_OPTIONAL &&
        !(here.frame->flags & SX_FRAME_NO_LIST && sx_argument_count_at(vm, here) > (uint32_t)index))
        return SX_NO_VALUE;
    sx_value value = sx_argument_at(vm, here, (size_t)index);
    if (sx_is_bound(value) || presence == SX_OPTIONAL)
        return value;
    if (presence == SX_NIL_IF_ABSENT)
        return sx_nil(vm);
    return sx_throw_slot_error(vm, sx_value_of(sx_caller_dynamic(vm)),
                               sx_symbol_value(vm, sx_argument_name(vm, (size_t)index)));
}

sx_value sx_call_checked(sx_vm *vm)
{
    sx_frame *frame = vm->registers.frame;
    const sx_signature *signature = sx_frame_code(frame)->signature;
    if (sx_is(frame->self, SX_LAZY) && !(signature->kinds[0] >> SX_LAZY & 1))
        frame->self = sx_scope_as_self(vm, sx_scope_at(vm, sx_here(vm)), frame->self);
    for (int index = frame->argument_count; index < signature->count; index++) {
        frame->slots[index] = inherit(vm, signature, index);
        if (sx_is_thrown(frame->slots[index]))
            return SX_THROWN;
    }
    if (frame->argument_count < signature->count || !signature->is_variadic)
        frame->size = (uint32_t)signature->count;
    return check_from(vm, 0, false);
}
