#include "machine/dispatch.h"

#include "machine/activation.h"
#include "machine/dispatch_macros.h"
#include "machine/provided.h"
#include "machine/shortcuts.h"
#include "machine/signature.h"
#include "machine/stack.h"
#include "machine/throw.h"

SX_INLINE const sx_instruction *instruction_at(const sx_instruction *pc, ptrdiff_t distance)
{
    return (const sx_instruction *)((const char *)pc + distance);
}

SX_INLINE uintptr_t stack_limit(const sx_vm *vm)
{
    return atomic_load_explicit(&vm->stack_limit, memory_order_relaxed);
}

SX_INLINE bool can_enter(const sx_vm *vm, const sx_frame *frame, const sx_code *code)
{
    return (uint64_t)(uintptr_t)frame + code->frame_size <= stack_limit(vm) &&
           frame->depth <= vm->depth_limit && sx_is_bound(frame->callee.as.method->closure);
}

/* Fills in the header of the window of `pc`. */
SX_INLINE sx_frame *link_window(sx_frame *frame, const sx_instruction *pc, int32_t count, uint16_t flags)
{
    sx_frame *window = WINDOW;
    window->return_pc = pc;
    window->caller = frame;
    window->depth = frame->depth + 1;
    window->argument_count = count;
    window->open = 0;
    window->flags = flags;
    return window;
}

SX_INLINE sx_value closure_here(sx_vm *vm, sx_frame *frame, const sx_instruction *pc)
{
    return sx_closure_new(vm, pc->k.code, sx_scope_at(vm, (sx_point){frame, pc}));
}

SX_INLINE void hide_arguments(sx_vm *vm, sx_frame *frame)
{
    if (frame->open > 0)
        sx_scope_hide_arguments(vm, frame->scope);
    for (int32_t i = 0; i < sx_frame_code(frame)->parameter_count; i++)
        frame->slots[i] = SX_NO_VALUE;
    frame->argument_count = 0;
    frame->flags |= SX_FRAME_NO_LIST;
}

/* The state of a count is its start, its finish, and the count itself. */
SX_INLINE bool count_goes_on(const sx_value *state, int64_t count, int64_t step)
{
    return step > 0 ? count < state[1].as.integer : count > state[1].as.integer;
}

/* The state of a visit is the Array and the index. */
SX_INLINE bool visit_goes_on(const sx_value *state, int64_t index, sx_value *element)
{
    const sx_array *array = state[0].as.array;
    if ((uint64_t)index >= array->count)
        return false;
    sx_copy(element, &array->items[index]);
    return true;
}

/* NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity) */
void sx_dispatch(sx_vm *vm, sx_value signal)
{
    const sx_instruction *pc = NULL;
    sx_frame *frame = NULL;
    uint64_t serial = vm->serial;
    sx_value value = signal;
    const sx_value *cell = NULL;

    /* clang-format off */
    BEGIN_DISPATCH
    /* clang-format on */

    /* ---- Values ---- */
    CASE(NOP)
    CASE(LANDING)
    NEXT();

    CASE(MOVE)
    {
        sx_copy(A, B);
        NEXT();
    }
    CASE(CONSTANT)
    {
        *A = (sx_value){.as.pointer = pc->k.pointer, .tag = (uint64_t)pc->b};
        NEXT();
    }
    CASE(LITERAL)
    {
        *A = (sx_value){.as.integer = pc->k.integer, .tag = (serial += SX_SERIAL_STEP) + (uint64_t)pc->b};
        NEXT();
    }
    CASE(CLOSURE)
    GENERALLY(closure_here(vm, frame, pc));

    CASE(RARE_LITERAL)
    CASE(ARRAY)
    CASE(DICT)
    CASE(RANGE)
    CASE(ITERATOR)
    CASE(AGAIN)
    CASE(CONDITIONAL)
    CASE(REALIZE)
    CASE(ABANDON)
    GENERALLY(sx_general_instruction(vm));

    /* ---- Variables ---- */
    CASE(LOCAL)
    READ(B);

    CASE(OUTER)
    READ(sx_outer_variable(frame, pc));

    CASE(OUTER_SELF)
    READ(&sx_outer_scope(frame, pc->hops)->self);

    CASE(ROOT)
    {
        sx_cell_cache *cache = pc->k.cell;
        if (SX_UNLIKELY(cache->version != cache->name->version) && !sx_refill_cell(vm, cache))
            goto read_by_name;
        READ(cache->cell);
    }
    CASE(DYNAMIC)
    {
        if (SX_LIKELY(pc->k.name->dynamic_epoch == vm->dynamic_epoch))
            READ(pc->k.name->dynamic_cell);
        goto read_by_name;
    }
read_other:
    if (sx_is(*cell, SX_METHOD) && pc->mode == SX_READ_HOLDS) {
        sx_copy(A, cell);
        NEXT();
    }
    if (sx_is(*cell, SX_METHOD) && pc->mode == SX_READ_CALLS) {
        sx_copy(&WINDOW->callee, cell);
        WINDOW->self = (sx_value){.as.integer = pc->is_dynamic, .tag = SX_LAZY};
        frame = link_window(frame, pc, 0, SX_FRAME_NO_LIST);
        ENTER();
    }
read_by_name:
    if (pc->mode == SX_READ_FAILS)
        FAIL();
    CASE(NAME)
    GENERALLY(sx_general_read(vm));

    CASE(STORE)
    {
        sx_copy(B, D);
        NEXT();
    }
    CASE(STORE_OUTER)
    {
        sx_copy(sx_outer_variable(frame, pc), D);
        NEXT();
    }
    CASE(STORE_CELL)
    {
        if (SX_UNLIKELY(pc->k.cell->version != pc->k.cell->name->version))
            GENERALLY(sx_general_store_cell(vm));
        sx_copy(pc->k.cell->cell, D);
        NEXT();
    }
    CASE(BIND)
    {
        sx_copy(B, D);
        sx_bind(vm, frame, sx_site_at((sx_point){frame, pc})->name, B);
        NEXT();
    }
    CASE(UNBIND)
    {
        sx_unbind(pc->k.name, B);
        NEXT();
    }
    CASE(FORGET_DYNAMICS)
    {
        vm->dynamic_epoch++;
        NEXT();
    }
    CASE(SEND_SET)
    CASE(SET_IN_SCOPE)
    GENERALLY(sx_general_store(vm));

    CASE(TAKE)
    {
        if (SX_UNLIKELY(sx_kind_of(*B) <= SX_LAZY))
            GENERALLY(sx_general_take(vm));
        sx_copy(A, B);
        NEXT();
    }
    CASE(TAKE_BY_NAME)
    GENERALLY(sx_general_take(vm));

    CASE(HIDE_ARGUMENTS)
    {
        SAVE();
        hide_arguments(vm, frame);
        NEXT();
    }
    CASE(SETTER)
    {
        *A = sx_opaque(pc->k.name);
        NEXT();
    }

    /* ---- Slots ---- */
    CASE(SLOT)
    {
        sx_object *object = sx_searched_object(vm, B, pc);
        if (SX_UNLIKELY(!object))
            FAIL();
        cell = sx_cached_slot(vm, pc->k.send, object);
        if (SX_LIKELY(cell && sx_is_inert(*cell))) {
            sx_copy(A, cell);
            NEXT();
        }
        if (pc->mode == SX_READ_FAILS)
            FAIL();
        if (SX_UNLIKELY(!cell || !sx_is(*cell, SX_METHOD) || pc->mode == SX_READ_HOLDS))
            GENERALLY(sx_general_slot(vm));
        sx_copy(&WINDOW->self, B);
        sx_copy(&WINDOW->callee, cell);
        frame = link_window(frame, pc, 0, SX_FRAME_NO_LIST);
        ENTER();
    }
    CASE(OPERATOR)
    {
        if (SX_UNLIKELY(sx_kind_of(*B) < SX_FLOAT))
            goto look_up;
        sx_copy(&WINDOW->self, B);
        WINDOW->callee = SX_NO_VALUE;
        NEXT();
    }
    CASE(LOOKUP)
look_up : {
    sx_object *object = sx_searched_object(vm, B, pc);
    if (SX_UNLIKELY(!object))
        FAIL();
    sx_copy(&WINDOW->self, B);
    cell = sx_cached_slot(vm, pc->k.send, object);
    if (SX_UNLIKELY(!cell || sx_is(*cell, SX_LAZY)))
        GENERALLY(sx_general_slot(vm));
    sx_copy(&WINDOW->callee, cell);
    NEXT();
}
    CASE(SET_SLOT)
    {
        if (SX_UNLIKELY(!sx_is_inert(*D)) && pc->fail)
            FAIL();
        if (SX_LIKELY(sx_quick_set_slot(pc->k.send, B, D)))
            NEXT();
        if (!sx_is_inert(*B) && pc->fail)
            FAIL();
        GENERALLY(sx_general_set_slot(vm));
    }

    /* ---- Calls ---- */
    CASE(CALL_OPERATOR)
    {
        if (!sx_is_bound(WINDOW->callee)) {
            vm->serial = serial;
            bool is_done = sx_quick_operator(vm, pc, A, WINDOW);
            serial = vm->serial;
            if (is_done)
                NEXT();
            WINDOW->callee = (sx_value){.as.method = pc->k.method, .tag = SX_METHOD};
        }
        if (SX_UNLIKELY(!sx_is(WINDOW->callee, SX_METHOD)))
            goto call;
        frame = link_window(frame, pc, 1, 0);
        ENTER();
    }
    CASE(CALL_BARE)
    {
        WINDOW->self = (sx_value){.as.integer = pc->k.integer, .tag = SX_LAZY};
        if (SX_UNLIKELY(!sx_is(WINDOW->callee, SX_METHOD)))
            goto call;
        frame = link_window(frame, pc, pc->b, 0);
        ENTER();
    }
    CASE(CALL)
call:
    if (SX_UNLIKELY(!sx_is(WINDOW->callee, SX_METHOD))) {
        sx_copy(A, &WINDOW->callee);
        NEXT();
    }
    frame = link_window(frame, pc, pc->b, pc->mode);
    ENTER();

enter_unfitted : {
    const sx_code *code = sx_frame_code(frame);
    if (!code->signature) {
        if ((uintptr_t)&frame->slots[frame->argument_count] + code->frame_size > stack_limit(vm))
            goto enter_slowly;
        frame = sx_fit_arguments(frame, code->parameter_count);
    }
    pc = code->start;
    DISPATCH();
}
enter_slowly:
    SAVE();
    value = sx_prepare_entry(vm);
    if (value.as.integer != 0)
        goto signalled;
    serial = vm->serial;
    frame = vm->registers.frame;
    pc = vm->registers.pc;
    NEXT();

    CASE(RETURN)
    {
        sx_copy(&value, B);
        sx_leave(vm, frame, 0);
        pc = frame->return_pc;
        frame = frame->caller;
        sx_copy(A, &value);
        NEXT();
    }
    CASE(RELAY)
    {
        if (SX_LIKELY(sx_quick_relay(vm, frame, pc->mode)))
            ENTER();
        pc = sx_primitive_code + 1;
        DISPATCH();
    }
    CASE(RUN_SELF)
    {
        if (SX_LIKELY(sx_is(frame->self, SX_METHOD) && !frame->self.as.method->code->signature)) {
            sx_copy(&frame->callee, &frame->self);
            ENTER();
        }
        pc = sx_primitive_code + 1;
        DISPATCH();
    }

    CASE(PRIMITIVE)
    {
        const sx_signature *signature = sx_frame_code(frame)->signature;
        frame->flags |= SX_FRAME_NATIVE;
        frame->size = (uint32_t)frame->argument_count;
        pc = sx_native_code;
        SAVE();
        value = SX_LIKELY(sx_signature_accepts(signature, frame))
                    ? signature->function(vm, frame->self, frame->slots)
                    : sx_call_checked(vm);
        goto returned;
    }
    CASE(RESUME)
    {
        pc = sx_native_code;
        SAVE();
        if (SX_UNLIKELY(stack_limit(vm) == 0) && sx_is_thrown(value = sx_heed_requests(vm)))
            goto signalled;
        value = frame->next(vm, frame->self, frame->slots, frame->result);
        goto returned;
    }
    CASE(UNDERFLOW)
    {
        pc = sx_floor_code;
        GENERALLY(sx_underflow(vm, frame->result));
    }
returned: /* `value` is from a primitive */
    if (SX_LIKELY(sx_is_bound(value))) {
        serial = vm->serial;
        pc = frame->return_pc;
        frame = frame->caller;
        sx_copy(A, &value);
        NEXT();
    }
    goto signalled;

answered: /* `value` is from the general case of an instruction */
    if (SX_LIKELY(sx_is_bound(value))) {
        serial = vm->serial;
        sx_copy(A, &value);
        NEXT();
    }
signalled:
    if (SX_UNLIKELY(sx_is_thrown(value)))
        value = sx_raise_pending(vm, sx_is_native(vm->registers.frame));
    serial = vm->serial;
    frame = vm->registers.frame;
    if (value.as.integer == SX_SIGNAL_ENTER)
        ENTER();
    if (SX_UNLIKELY(value.as.integer == SX_SIGNAL_STOP))
        return;
    pc = vm->registers.pc;
    sx_copy(A, &vm->registers.value);
    NEXT();

    /* ---- Control ---- */
    CASE(ENTER_ROOT)
    {
        frame->scope = frame->callee.as.method->scope;
        frame->open = 1;
        vm->dynamic_epoch++;
        NEXT();
    }
    CASE(LEAVE)
    {
        sx_leave(vm, frame, pc->b);
        NEXT();
    }
    CASE(DETOUR)
    FAIL();

    CASE(JUMP)
    {
        sx_leave(vm, frame, pc->b);
        GO(pc->jump);
    }
    CASE(LOOP)
    {
        sx_leave(vm, frame, pc->b);
    repeat:
        if (SX_LIKELY(stack_limit(vm) != 0))
            GO(pc->jump);
        SAVE();
        value = sx_heed_requests(vm);
        if (sx_is_thrown(value))
            goto signalled;
        serial = vm->serial;
        GO(pc->jump);
    }
    CASE(TEST)
    {
        sx_truth truth = sx_quick_truth(vm, B, pc);
        if (SX_UNLIKELY(truth == SX_MUST_ASK))
            FAIL();
        JUMP_IF(truth == (pc->mode & 1));
    }
    CASE(IF_TRUE)
    JUMP_IF(sx_is(*B, SX_TRUE) == pc->mode);

    CASE(IF_COMPARE)
    {
        unsigned order = sx_order_of(vm, B, D, pc);
        if (SX_UNLIKELY(!order))
            FAIL();
        JUMP_IF(order & pc->mode);
    }
    CASE(IF_COMPARE_INT)
    {
        unsigned order = sx_order_of(vm, B, INTEGER, pc);
        if (SX_UNLIKELY(!order))
            FAIL();
        JUMP_IF(order & pc->mode);
    }
    CASE(EXPECT)
    NEXT_IF(sx_has_original(vm, pc->k.send, B, pc));

    CASE(EXPECT_ARRAY)
    NEXT_IF(sx_plain_array(vm, B));

    CASE(IF_SYMBOL)
    {
        if (SX_UNLIKELY(!sx_is(*B, SX_SYMBOL)))
            FAIL();
        JUMP_IF((B->as.symbol == pc->k.name) == pc->mode);
    }

    CASE(EXPECT_INT)
    {
        sx_copy(A, B);
        NEXT_IF(sx_is(*B, SX_INT));
    }
    CASE(RANGE_START)
    {
        sx_value *state = B;
        if (SX_UNLIKELY(!sx_is(state[1], SX_INT)))
            FAIL();
        sx_copy(&state[2], &state[0]);
        sx_copy(A, &state[0]);
        JUMP_IF(!count_goes_on(state, state[0].as.integer, pc->k.integer));
    }
    CASE(RANGE_NEXT)
    {
        sx_leave(vm, frame, pc->d);
        sx_value *state = B;
        int64_t *count = sx_shared_count(&state[2]);
        if (SX_UNLIKELY(sx_add_overflows(*count, pc->k.integer, count) ||
                        !count_goes_on(state, *count, pc->k.integer))) {
            *count = state[1].as.integer;
            FAIL();
        }
        sx_put_int(A, *count, &serial);
        goto repeat;
    }
    CASE(EACH_START)
    {
        if (SX_UNLIKELY(!sx_plain_array(vm, B)))
            FAIL();
        B[1] = (sx_value){.as.integer = 0, .tag = SX_INT};
        JUMP_IF(!visit_goes_on(B, 0, A));
    }
    CASE(EACH_NEXT)
    {
        sx_leave(vm, frame, pc->d);
        if (SX_UNLIKELY(!visit_goes_on(B, ++*sx_shared_count(&B[1]), A)))
            FAIL();
        goto repeat;
    }
    CASE(EACH_STORE)
    {
        sx_leave(vm, frame, pc->hops);
        sx_array *array = B->as.array;
        uint64_t index = (uint64_t)*sx_shared_count(&B[1]);
        if (SX_UNLIKELY(index >= array->count || array->object.flags & SX_OBJECT_FROZEN))
            GENERALLY(sx_general_instruction(vm));
        sx_copy(&array->items[index], D);
        NEXT();
    }
    CASE(COPY_ARRAY)
    {
        if (SX_UNLIKELY(!sx_plain_array(vm, B)))
            FAIL();
        GENERALLY(sx_array_value(sx_array_copy(vm, B->as.array, SX_PROTO(vm, ARRAY))));
    }

    CASE(MARK)
    {
        memcpy(A, &(sx_mark){vm->registers.handlers, vm->registers.thunks}, sizeof(sx_mark));
        if (pc->mode)
            A[1] = A[2] = sx_opaque(NULL);
        NEXT();
    }
    CASE(CAPTURE)
    {
        SAVE();
        sx_continuation *captured = sx_capture_at(vm, (sx_point){frame, instruction_at(pc, pc->jump)});
        value = sx_value_of(&captured->record.object);
        sx_copy(&A[0], &value);
        sx_copy(&A[1], &value);
        serial = vm->serial;
        NEXT();
    }
    CASE(PUSH_CATCH)
    {
        if (SX_UNLIKELY(!sx_is_inert(*B)))
            FAIL();
        SAVE();
        sx_push_handler(vm, SX_HANDLER_CATCHES, *B, sx_opaque(pc->k.code), instruction_at(pc, pc->jump));
        NEXT();
    }
    CASE(POP_CATCH)
    {
        sx_leave(vm, frame, pc->b);
        vm->registers.handlers = vm->registers.handlers->outer;
        NEXT();
    }
    CASE(PUSH_THUNK)
    {
        SAVE();
        sx_push_thunk(vm, instruction_at(pc, pc->jump));
        NEXT();
    }
    CASE(POP_THUNK)
    {
        sx_leave(vm, frame, pc->b);
        vm->registers.thunks = vm->registers.thunks->outer;
        A[0] = SX_NO_VALUE;
        A[1] = sx_bool(vm, false);
        NEXT();
    }
    CASE(END_AFTER)
    {
        if (sx_is_bound(*B))
            GENERALLY(sx_perform_jump(vm, B->as.pointer));
        NEXT();
    }

    /* ---- Shortcuts for sends ---- */
    CASE(ADD)
    NEXT_IF(sx_quick_add(A, B, D, &serial));

    CASE(SUBTRACT)
    NEXT_IF(sx_quick_subtract(A, B, D, &serial));

    CASE(MULTIPLY)
    NEXT_IF(sx_quick_multiply(A, B, D, &serial));

    CASE(DIVIDE)
    NEXT_IF(sx_quick_divide(A, B, D, &serial));

    CASE(MOD)
    NEXT_IF(sx_quick_mod(A, B, D, &serial));

    CASE(ADD_INT)
    NEXT_IF(sx_quick_add(A, B, INTEGER, &serial));

    CASE(MULTIPLY_INT)
    NEXT_IF(sx_quick_multiply(A, B, INTEGER, &serial));

    CASE(MOD_INT)
    NEXT_IF(sx_quick_mod(A, B, INTEGER, &serial));

    CASE(ARITHMETIC)
    NEXT_IF(sx_quick_rare(pc->mode, A, B, D, &serial));

    CASE(COMPARE)
    {
        unsigned order = sx_order_of(vm, B, D, pc);
        if (SX_UNLIKELY(!order))
            FAIL();
        *A = sx_bool(vm, order & pc->mode);
        NEXT();
    }
    CASE(LOGIC)
    NEXT_IF(sx_quick_logic(vm, pc->mode, A, B, D));

    CASE(NOT)
    {
        if (SX_UNLIKELY(!sx_is_plain_truth(B)))
            FAIL();
        *A = sx_bool(vm, !sx_is(*B, SX_TRUE));
        NEXT();
    }
    CASE(NUMERIC)
    NEXT_IF(sx_quick_numeric(pc->mode, A, B, &serial));

    CASE(IDENTICAL)
    {
        if (SX_UNLIKELY(!sx_has_original(vm, pc->k.send, B, pc) || !sx_is_inert(*D)))
            FAIL();
        *A = sx_bool(vm, sx_identical(*B, *D));
        NEXT();
    }
    CASE(IS)
    {
        if (SX_UNLIKELY(!sx_has_original(vm, pc->k.send, B, pc) || !sx_is_inert(*D)))
            FAIL();
        SAVE();
        *A = sx_bool(vm, sx_quick_is(vm, B, D));
        NEXT();
    }
    CASE(CLONE)
    {
        if (SX_UNLIKELY(!sx_is(*B, SX_OBJECT) || !sx_has_original(vm, pc->k.send, B, pc)))
            FAIL();
        SAVE();
        *A = (sx_value){.as.object = sx_object_new(vm, B->as.object), .tag = SX_OBJECT};
        NEXT();
    }
    CASE(GET)
    {
        const sx_dict *dict = sx_plain_dict(vm, B, D);
        if (SX_UNLIKELY(!dict))
            FAIL();
        SAVE();
        value = sx_dict_get(vm, dict, *D);
        serial = vm->serial;
        if (pc->mode)
            value = sx_bool(vm, sx_is_bound(value));
        else if (SX_UNLIKELY(!sx_is_bound(value)))
            FAIL();
        sx_copy(A, &value);
        NEXT();
    }
    CASE(PUT)
    {
        sx_dict *dict = sx_plain_dict(vm, B, A);
        if (SX_UNLIKELY(!dict || !sx_is_inert(*D)))
            FAIL();
        SAVE();
        sx_dict_put(vm, dict, *A, *D);
        serial = vm->serial;
        NEXT();
    }
    CASE(IS_EMPTY)
    {
        const sx_array *array = sx_plain_array(vm, B);
        if (SX_UNLIKELY(!array))
            FAIL();
        *A = sx_bool(vm, array->count == 0);
        NEXT();
    }
    CASE(SIZE)
    NEXT_IF(sx_quick_size(vm, A, B, &serial));
    CASE(NTH)
    {
        cell = sx_quick_element(vm, B, D);
        if (SX_UNLIKELY(!cell))
            FAIL();
        sx_copy(A, cell);
        NEXT();
    }
    CASE(SET_NTH)
    {
        sx_value *element = sx_quick_element(vm, B, A);
        if (SX_UNLIKELY(!element || !sx_is_inert(*D)))
            FAIL();
        sx_copy(element, D);
        NEXT();
    }
    CASE(PUSH_BACK)
    {
        sx_array *array = sx_plain_array(vm, B);
        if (SX_UNLIKELY(!array || !sx_is_inert(*D)))
            FAIL();
        if (SX_UNLIKELY(array->count == array->capacity)) {
            SAVE();
            sx_array_grow(vm, array);
        }
        sx_copy(&array->items[array->count++], D);
        NEXT();
    }
    END_DISPATCH
}
