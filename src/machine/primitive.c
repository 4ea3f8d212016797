#include "machine/primitive.h"

#include "machine/activation.h"
#include "machine/signature.h"

const sx_instruction sx_primitive_code[2] = {{SX_OP_LANDING, .a = SX_DISCARD}, {.op = SX_OP_PRIMITIVE}};

typedef struct native_code {
    sx_code code;
    sx_signature signature;
} native_code;

static sx_code *code_new(sx_vm *vm, const sx_primitive *row)
{
    native_code *native = sx_new(vm, sizeof *native);
    sx_signature_init(&native->signature, row);
    native->code.signature = &native->signature;
    native->code.start = &sx_primitive_code[1];
    native->code.parameter_count = native->signature.count;
    return &native->code;
}

static sx_value method_new(sx_vm *vm, sx_code *code, void *data)
{
    sx_value method = sx_closure_new(vm, code, vm->machine->global_scope);
    method.as.method->data = data;
    return method;
}

sx_value sx_primitive_new(sx_vm *vm, const sx_primitive *primitive, void *data)
{
    sx_code *code = sx_table_get(&vm->machine->primitive_codes, (uintptr_t)primitive);
    if (!code) {
        code = code_new(vm, primitive);
        sx_table_put(&vm->heap, &vm->machine->primitive_codes, (uintptr_t)primitive, code);
    }
    return method_new(vm, code, data);
}

void sx_define_primitives(sx_vm *vm, sx_object *holder, const sx_primitive *table, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sx_define(vm, holder, sx_intern(vm, table[i].name), method_new(vm, code_new(vm, &table[i]), NULL));
}

void *sx_primitive_data(const sx_vm *vm)
{
    return vm->registers.frame->callee.as.method->data;
}

const sx_primitive *sx_primitive_of(sx_value value)
{
    const sx_signature *signature = sx_is(value, SX_METHOD) ? value.as.method->code->signature : NULL;
    return signature && sx_is_bound(value.as.method->closure) ? signature->row : NULL;
}

int sx_argument_count(const sx_vm *vm)
{
    const sx_frame *frame = vm->registers.frame;
    const sx_signature *signature = sx_frame_code(frame)->signature;
    return signature->is_variadic && frame->argument_count > signature->count ? frame->argument_count
                                                                              : signature->count;
}

sx_value *sx_add_locals(sx_vm *vm, int count)
{
    sx_frame *frame = vm->registers.frame;
    sx_value *locals = &frame->slots[frame->size];
    for (int i = 0; i < count; i++)
        locals[i] = sx_nil(vm);
    frame->size += (uint32_t)count;
    return locals;
}
