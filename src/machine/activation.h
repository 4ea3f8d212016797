/* Giving running blocks their scopes, when something observes them, and closing those when they end. */
#ifndef SX_MACHINE_ACTIVATION_H
#define SX_MACHINE_ACTIVATION_H

#include "machine/frame.h"

/* The innermost scope at a point; at a primitive, that of its call site. Makes it, and all outside it. */
sx_scope *sx_scope_at(sx_vm *vm, sx_point point);

/* An open scope points into the middle of a stack, which would not keep that of a suspended coroutine alive.
 * So the scope's storage, which is idle meanwhile, points at the start. */
SX_INLINE void sx_anchor(sx_scope *scope, sx_frame *floor)
{
    if (scope->parameter_count + scope->layout->count > 0)
        scope->storage[0].as.pointer = floor;
}

/* The parameters move with them. Returns false if there are neither. */
SX_INLINE bool sx_move_variables(sx_scope *scope, sx_value *to)
{
    ptrdiff_t next = -(ptrdiff_t)scope->parameter_count;
    ptrdiff_t end = scope->layout->count;
    if (next == end)
        return false;
    const sx_value *from = scope->variables;
    scope->variables = to;
    do
        sx_copy(&to[next], &from[next]);
    while (++next < end);
    return true;
}

/* Copies a scope's variables out of its frame. */
SX_INLINE void sx_close_scope(sx_vm *vm, sx_scope *scope)
{
    sx_move_variables(scope, scope->storage + scope->parameter_count);
    if (scope->flags & (SX_SCOPE_DYNAMIC_EDITED | SX_SCOPE_ROOT))
        vm->dynamic_epoch++;
}

/* Closes the scopes past `level`. */
void sx_close_scopes(sx_vm *vm, sx_frame *frame, int level);

SX_INLINE void sx_leave(sx_vm *vm, sx_frame *frame, int level)
{
    if (SX_UNLIKELY(frame->open > level))
        sx_close_scopes(vm, frame, level);
}

/* Abandons the current frame. */
SX_INLINE void sx_pop_frame(sx_vm *vm)
{
    const sx_frame *frame = vm->registers.frame;
    sx_scope *scope = frame->scope;
    for (int open = frame->open; open > 0; open--, scope = scope->caller)
        sx_close_scope(vm, scope);
    vm->registers.frame = frame->caller;
    vm->registers.pc = frame->return_pc;
}

/* Argument `index`, from 0, as it is in sight at a point; or SX_NO_VALUE. Seldom makes a scope. */
sx_value sx_argument_at(sx_vm *vm, sx_point point, size_t index);

/* As sx_search_dynamic() from a point, for a `$` name that only `:=` defines. Seldom makes a scope. */
sx_value sx_variable_at(sx_vm *vm, sx_point point, sx_symbol *name, sx_value **cell);
/* `$argCount` at a point. */
uint32_t sx_argument_count_at(sx_vm *vm, sx_point point);

/* The object that a lazy `self` stands for, in a call from this scope. */
sx_value sx_scope_as_self(sx_vm *vm, sx_scope *caller, sx_value lazy);

/* A method for a literal evaluated in `scope`. */
SX_INLINE sx_value sx_closure_new(sx_vm *vm, sx_code *code, sx_scope *scope)
{
    sx_method *method = sx_new(vm, sizeof *method);
    method->object = (sx_object){vm->method_shape, SX_PROTO(vm, METHOD), &method->closure, .capacity = 1,
                                 .kind = SX_METHOD};
    method->code = code;
    method->scope = scope;
    method->closure = sx_value_of(sx_scope_lexical(scope));
    return (sx_value){.as.method = method, .tag = SX_METHOD};
}

/* The one method for an inlined block, whose literal stands in the scope `outer`. */
sx_method *sx_inlined_method(sx_vm *vm, sx_code *code, sx_scope *outer);

/* Notes a point in the machine's scratch list. */
SX_INLINE void sx_path_add(sx_vm *vm, sx_point point)
{
    sx_machine *machine = vm->machine;
    if (SX_UNLIKELY(machine->path_count == machine->path_capacity)) {
        machine->path = sx_grow(&vm->heap, machine->path, machine->path_count, sizeof point);
        machine->path_capacity++;
    }
    machine->path[machine->path_count++] = point;
}

/* The upcalls of the same names. */
void sx_realize_scopes(sx_vm *vm);
void sx_complete_scope(sx_vm *vm, sx_scope *scope);

#endif
