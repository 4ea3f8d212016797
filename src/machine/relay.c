#include "machine/relay.h"

static const sx_instruction relay_code[][2] = {
    [SX_RELAY_RUNS_ON_RECEIVER] = {{SX_OP_LANDING, .a = SX_DISCARD}, {SX_OP_RELAY, .mode = false}},
    [SX_RELAY_SENDS_ME] = {{SX_OP_LANDING, .a = SX_DISCARD}, {SX_OP_RELAY, .mode = true}},
};

sx_value sx_relay_new(sx_vm *vm, const sx_primitive *row, sx_relay_habit habit, sx_value holder,
                      sx_symbol *name)
{
    sx_relay *relay = sx_new(vm, sizeof *relay);
    *relay = (sx_relay){holder, name, {name, UINT64_MAX, NULL, sx_object_of(vm, holder)}};
    sx_value method = sx_primitive_new(vm, row, relay);
    if (habit != SX_RELAY_OTHERWISE && !vm->is_plain)
        method.as.method->code->start = &relay_code[habit][1];
    return method;
}

void sx_note_runs_receiver(const sx_vm *vm, sx_value primitive)
{
    static const sx_instruction code[] = {{SX_OP_LANDING, .a = SX_DISCARD}, {.op = SX_OP_RUN_SELF}};
    if (!vm->is_plain)
        primitive.as.method->code->start = &code[1];
}
