#include "machine/call.h"

#include "machine/activation.h"
#include "machine/stack.h"
#include "object/facts.h"
#include "object/search.h"
#include "object/shape.h"

/* Resolves SX_FORWARD. */
SX_INLINE int forwarded(const sx_vm *vm, int count, const sx_value **args)
{
    if (count != SX_FORWARD)
        return count;
    const sx_frame *frame = vm->registers.frame;
    *args = frame->slots;
    return frame->flags & SX_FRAME_NO_LIST ? SX_NO_LIST : frame->argument_count;
}

/* If the stack moves, `args` still points into the old one, which is as good. */
SX_INLINE sx_frame *fill(sx_frame *frame, sx_value callee, sx_value self, const sx_value *args)
{
    for (int32_t i = 0; i < frame->argument_count; i++) {
        SX_ASSUME(args);
        sx_copy(&frame->slots[i], &args[i]);
    }
    frame->callee = callee;
    frame->self = self;
    return frame;
}

SX_INLINE sx_frame *frame_for_call(sx_vm *vm, int count, sx_next *next)
{
    sx_frame *frame = vm->registers.frame;
    if (sx_is_native(frame)) {
        if (!next)
            return sx_reuse_frame(vm, count);
        frame->next = next;
    }
    return sx_push_frame(vm, count);
}

sx_value sx_continue(sx_vm *vm, sx_value value, sx_next *next)
{
    if (!next)
        return value;
    vm->registers.frame->next = next;
    return sx_deliver_at(vm, vm->registers.frame, sx_native_code, value);
}

static SX_NOINLINE sx_value call_anyhow(sx_vm *vm, sx_value callee, sx_value self, int count,
                                        const sx_value *args, sx_next *next)
{
    count = forwarded(vm, count, &args);
    /* A primitive that takes over another's frame counts as deeper, or a circle of them would never end. */
    bool is_tail_call = !next && sx_is_native(vm->registers.frame);
    sx_frame *frame = fill(frame_for_call(vm, count, next), callee, self, args);
    if (is_tail_call && callee.as.method->code->signature)
        frame->depth++;
    return sx_signalling(SX_SIGNAL_ENTER);
}

/* The common case is a primitive that calls back with an argument or two, which fit in the stack's slack. */
SX_INLINE sx_value call_method(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args,
                               sx_next *next)
{
    sx_frame *caller = vm->registers.frame;
    if (SX_UNLIKELY(!next || (unsigned)count > 2 ||
                    (uintptr_t)&caller->slots[caller->size] > vm->machine->stack.limit))
        return call_anyhow(vm, callee, self, count, args, next);
    sx_frame *frame = sx_link_frame(vm, (sx_frame *)&caller->slots[caller->size]);
    caller->next = next;
    vm->registers.frame = fill(sx_with_arguments(frame, count, 0), callee, self, args);
    return sx_signalling(SX_SIGNAL_ENTER);
}

sx_value sx_call(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args, sx_next *next)
{
    if (!sx_is(callee, SX_METHOD))
        return sx_continue(vm, callee, next);
    return call_method(vm, callee, self, count, args, next);
}

sx_value sx_run_on(sx_vm *vm, sx_value block, sx_value self, sx_next *next)
{
    return sx_call(vm, block, self, SX_NO_LIST, NULL, next);
}

/* Delivers `value` to the first step of a frame that has been pushed. */
static sx_value begin_step(sx_vm *vm, sx_frame *frame, sx_next *step, sx_value value)
{
    frame->flags |= SX_FRAME_NATIVE;
    frame->size = (uint32_t)frame->argument_count;
    frame->next = step;
    return sx_deliver_at(vm, frame, sx_native_code, value);
}

sx_value sx_call_step(sx_vm *vm, sx_next *step, sx_value self, int count, const sx_value *args, sx_next *next)
{
    count = forwarded(vm, count, &args);
    return begin_step(vm, fill(frame_for_call(vm, count, next), vm->machine->stepper, self, args), step,
                      sx_nil(vm));
}

sx_value sx_stack_step(sx_vm *vm, sx_next *step, sx_value self, int count, const sx_value *args)
{
    return begin_step(vm, fill(sx_push_frame(vm, count), vm->machine->stepper, self, args), step, sx_nil(vm));
}

static sx_value call_past_shim(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return sx_run_on(vm, args[0], self, NULL);
}

sx_value sx_call_prepared(sx_vm *vm, sx_value callee, sx_value self, int count, const sx_value *args,
                          sx_preparation preparation, sx_next *next)
{
    if (!sx_is(callee, SX_METHOD) || !sx_is_bound(callee.as.method->closure))
        return sx_continue(vm, callee, next);
    bool is_primitive = callee.as.method->code->signature;
    sx_call(vm, is_primitive ? vm->machine->shim : callee, self, count, args, next);
    sx_value signal = sx_prepare_entry(vm);
    if (!sx_identical(signal, SX_NO_VALUE))
        return signal;
    if (is_primitive)
        sx_stack_step(vm, call_past_shim, self, 1, &callee);
    return sx_stack_step(vm, preparation.prepare, preparation.context, 0, NULL);
}

/* ---- Full lookup ---- */

static sx_value ask_missed(sx_vm *vm, sx_value receiver, const sx_symbol *name, sx_next *next)
{
    sx_value meta = sx_lookup_from(vm, sx_caller_lexical(vm), SX_NAME(vm, meta));
    sx_value missed = sx_is_bound(meta) ? sx_lookup(vm, meta, SX_NAME(vm, missed)) : meta;
    if (!sx_is_bound(missed))
        return sx_throw(vm, SX_PROTO_SYSTEM_ERROR, "Found no `%s`, no `missing` and no `meta missed`",
                        name->text);
    return sx_call(vm, missed, meta, 0, NULL, next);
}

static sx_value ask_missing(sx_vm *vm, sx_value receiver, sx_symbol *name, sx_next *next)
{
    sx_value missing = sx_lookup(vm, receiver, SX_NAME(vm, missing));
    if (!sx_is_bound(missing))
        return ask_missed(vm, receiver, name, next);
    sx_value argument = sx_symbol_value(vm, name);
    return sx_call(vm, missing, receiver, 1, &argument, next);
}

sx_value sx_retrieve(sx_vm *vm, sx_value receiver, sx_symbol *name, sx_next *next)
{
    sx_value found = sx_lookup(vm, receiver, name);
    return sx_is_bound(found) ? sx_continue(vm, found, next) : ask_missing(vm, receiver, name, next);
}

static sx_value call_substitute(sx_vm *vm, sx_value self, sx_value *args, sx_value substitute)
{
    return sx_call(vm, substitute, self, SX_FORWARD, NULL, NULL);
}

static sx_value find_substitute(sx_vm *vm, sx_value self, sx_value *args, sx_value name)
{
    return ask_missing(vm, self, name.as.pointer, call_substitute);
}

sx_value sx_send(sx_vm *vm, sx_value receiver, sx_symbol *name, int count, const sx_value *args,
                 sx_next *next)
{
    sx_value found = sx_lookup(vm, receiver, name);
    if (sx_is_bound(found))
        return sx_call(vm, found, receiver, count, args, next);
    sx_value signal = sx_call_step(vm, find_substitute, receiver, count, args, next);
    vm->registers.value = sx_opaque(name);
    return signal;
}

sx_value sx_callback(sx_vm *vm, sx_value procedure, int count, const sx_value *args, sx_next *next)
{
    if (sx_is(procedure, SX_METHOD) && sx_is_plain_method(vm, procedure.as.method))
        return call_method(vm, procedure, procedure, count, args, next);
    /* What `proc` makes has `call` as its first slot. */
    const sx_object *object = procedure.as.object;
    if (sx_is(procedure, SX_OBJECT) && object->shape->count > 0 &&
        object->shape->keys[0].name == SX_NAME(vm, call) && sx_is(object->slots[0], SX_METHOD))
        return call_method(vm, object->slots[0], procedure, count, args, next);
    return sx_send(vm, procedure, SX_NAME(vm, call), count, args, next);
}

/* ---- Truth ---- */

sx_truth sx_truth_of(sx_vm *vm, sx_value value)
{
    if (sx_kind_of(value) >= SX_NIL && sx_kind_of(value) <= SX_TRUE && sx_facts_hold(vm, SX_FACT_TRUTH))
        return sx_is(value, SX_TRUE) ? SX_TRUTHY : SX_FALSY;
    sx_value answer = sx_lookup(vm, value, SX_NAME(vm, to_bool));
    if (!sx_is_inert(answer))
        return SX_MUST_ASK;
    return sx_is(answer, SX_TRUE) ? SX_TRUTHY : SX_FALSY;
}

static sx_value judge_answer(sx_vm *vm, sx_value self, sx_value *args, sx_value answer)
{
    return sx_bool(vm, sx_is(answer, SX_TRUE));
}

static sx_value ask_truth(sx_vm *vm, sx_value self, sx_value *args, sx_value result)
{
    return sx_send(vm, self, SX_NAME(vm, to_bool), SX_NO_LIST, NULL, judge_answer);
}

sx_value sx_test(sx_vm *vm, sx_value value, sx_next *next)
{
    sx_truth truth = sx_truth_of(vm, value);
    if (truth == SX_MUST_ASK)
        return sx_call_step(vm, ask_truth, value, 0, NULL, next);
    return sx_continue(vm, sx_bool(vm, truth == SX_TRUTHY), next);
}

/* ---- The call site ---- */

sx_object *sx_caller_lexical(sx_vm *vm)
{
    return sx_scope_lexical(sx_scope_at(vm, sx_here(vm)));
}

sx_value sx_caller_self(sx_vm *vm)
{
    sx_point site = sx_call_site(sx_here(vm));
    if (site.frame->open == 0 && !sx_is_native(site.frame) && sx_site_at(site)->level == 1 &&
        !sx_is(site.frame->self, SX_LAZY))
        return site.frame->self;
    return sx_lookup_from(vm, sx_caller_lexical(vm), SX_NAME(vm, self));
}

sx_object *sx_caller_dynamic(sx_vm *vm)
{
    return sx_scope_dynamic(vm, sx_scope_at(vm, sx_here(vm)));
}

sx_value sx_dynamic_value(sx_vm *vm, sx_symbol *name)
{
    if (name->argument)
        return sx_argument_at(vm, sx_here(vm), name->argument - 1);
    if (name->dynamic_epoch == vm->dynamic_epoch && sx_kind_of(*name->dynamic_cell) > SX_LAZY)
        return *name->dynamic_cell;

    /* Scopes that are not yet made bind these too, without telling the cache. */
    if (name->flags & SX_SYMBOL_BINDING || name == SX_NAME(vm, dynamic_next) ||
        name == SX_NAME(vm, dynamic_last))
        return sx_search_dynamic(vm, sx_scope_at(vm, sx_here(vm)), name, NULL);
    sx_value *cell = NULL;
    sx_value value = sx_variable_at(vm, sx_here(vm), name, &cell);
    if (cell && !vm->is_plain) {
        name->dynamic_cell = cell;
        name->dynamic_epoch = vm->dynamic_epoch;
    }
    return value;
}
