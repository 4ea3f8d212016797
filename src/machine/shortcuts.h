/* The quick cases of instructions, for the dispatch loop. One that returns false has changed nothing.
 *
 * They are sound under the guard that the compiler put on their region: the facts say that the library's
 * methods are the ones that a send would find, and each check here excludes a receiver that could differ. */
#ifndef SX_MACHINE_SHORTCUTS_H
#define SX_MACHINE_SHORTCUTS_H

#include "machine/call.h"
#include "machine/general.h"
#include "machine/relay.h"
#include "object/arithmetic.h"
#include "object/array.h"
#include "object/characters.h"
#include "object/dict.h"
#include "object/facts.h"
#include "object/shadow.h"
#include "object/shape.h"
#include "object/text.h"

/* ---- Numbers. `serial` is the loop's own copy of the runtime's. ---- */

SX_INLINE bool sx_put_int(sx_value *to, int64_t integer, uint64_t *serial)
{
    to->as.integer = integer;
    to->tag = (*serial += SX_SERIAL_STEP) + SX_INT;
    return true;
}

SX_INLINE bool sx_put_float(sx_value *to, double real, uint64_t *serial)
{
    to->as.real = real;
    to->tag = (*serial += SX_SERIAL_STEP) + SX_FLOAT;
    return true;
}

SX_INLINE bool sx_both_are(sx_kind kind, const sx_value *x, const sx_value *y)
{
    return sx_is(*x, kind) && sx_is(*y, kind);
}

SX_INLINE bool sx_widen(const sx_value *number, double *real)
{
    if (SX_LIKELY(sx_is(*number, SX_FLOAT)))
        *real = number->as.real;
    else if (sx_is(*number, SX_INT))
        *real = (double)number->as.integer;
    else
        return false;
    return true;
}

/* Defines the shortcut for an operator that keeps integers integers, unless they overflow. */
#define SX_RING_SHORTCUT(name, operator, overflows)                                           \
    SX_INLINE bool name(sx_value *to, const sx_value *x, const sx_value *y, uint64_t *serial) \
    {                                                                                         \
        int64_t integer = 0;                                                                  \
        double a = 0;                                                                         \
        double b = 0;                                                                         \
        if (SX_LIKELY(sx_both_are(SX_INT, x, y)))                                             \
            return SX_LIKELY(!overflows(x->as.integer, y->as.integer, &integer)) &&           \
                   sx_put_int(to, integer, serial);                                           \
        return sx_widen(x, &a) && sx_widen(y, &b) && sx_put_float(to, a operator b, serial);  \
    }

SX_RING_SHORTCUT(sx_quick_add, +, sx_add_overflows)
SX_RING_SHORTCUT(sx_quick_subtract, -, sx_subtract_overflows)
SX_RING_SHORTCUT(sx_quick_multiply, *, sx_multiply_overflows)

/* Two integers would make a rational. */
SX_INLINE bool sx_quick_divide(sx_value *to, const sx_value *x, const sx_value *y, uint64_t *serial)
{
    double a = 0;
    double b = 0;
    return !sx_both_are(SX_INT, x, y) && sx_widen(x, &a) && sx_widen(y, &b) && b != 0 &&
           sx_put_float(to, a / b, serial);
}

SX_INLINE bool sx_quick_mod(sx_value *to, const sx_value *x, const sx_value *y, uint64_t *serial)
{
    if (SX_UNLIKELY(!sx_both_are(SX_INT, x, y) || y->as.integer == 0))
        return false;
    /* A narrow division is several times faster on many processors. */
    if (SX_LIKELY((uint64_t)(x->as.integer | y->as.integer) <= UINT32_MAX))
        return sx_put_int(to, (uint32_t)x->as.integer % (uint32_t)y->as.integer, serial);
    return sx_put_int(to, sx_floor_mod(x->as.integer, y->as.integer), serial);
}

SX_INLINE bool sx_quick_power(sx_value *to, const sx_value *x, const sx_value *y, uint64_t *serial)
{
    if (sx_is(*y, SX_INT))
        return y->as.integer == 2 && sx_quick_multiply(to, x, x, serial);
    double base = 0;
    return sx_is(*y, SX_FLOAT) && sx_widen(x, &base) && base > 0 &&
           sx_put_float(to, sx_float_power(base, y->as.real), serial);
}

SX_INLINE unsigned sx_order_of_ints(int64_t a, int64_t b)
{
    return 1U << ((a > b) + (a >= b));
}

/* 0 unless both are integers or floats. */
SX_INLINE unsigned sx_order_of_numbers(const sx_value *x, const sx_value *y)
{
    if (SX_LIKELY(sx_both_are(SX_INT, x, y)))
        return sx_order_of_ints(x->as.integer, y->as.integer);
    double a = 0;
    double b = 0;
    if (!sx_widen(x, &a) || !sx_widen(y, &b))
        return 0;
    return a < b ? SX_ORDER_LESS : a > b ? SX_ORDER_GREATER : a == b ? SX_ORDER_EQUAL : SX_ORDER_NONE;
}

SX_INLINE bool sx_quick_extreme(unsigned side, sx_value *to, const sx_value *x, const sx_value *y)
{
    unsigned order = sx_order_of_numbers(x, y);
    if (order)
        sx_copy(to, order == side ? x : y);
    return order;
}

SX_INLINE bool sx_quick_numeric(sx_numeric_function function, sx_value *to, const sx_value *x,
                                uint64_t *serial)
{
    const double limit = 0x1p62;
    double real = 0;
    if (sx_is(*x, SX_INT) && function != SX_SQUARE_ROOT)
        return x->as.integer != INT64_MIN &&
               sx_put_int(to, function == SX_ABSOLUTE && x->as.integer < 0 ? -x->as.integer : x->as.integer,
                          serial);
    if (!sx_widen(x, &real))
        return false;
    if (function == SX_FLOOR)
        return fabs(real) < limit && sx_put_int(to, (int64_t)real - ((double)(int64_t)real > real), serial);
    return function == SX_ABSOLUTE ? sx_put_float(to, fabs(real), serial)
                                   : real > 0 && sx_put_float(to, sqrt(real), serial);
}

SX_INLINE bool sx_quick_rare(sx_rare_operator which, sx_value *to, const sx_value *x, const sx_value *y,
                             uint64_t *serial)
{
    if (which == SX_POWER)
        return sx_quick_power(to, x, y, serial);
    if (which == SX_MINIMUM || which == SX_MAXIMUM)
        return sx_quick_extreme(which == SX_MINIMUM ? SX_ORDER_LESS : SX_ORDER_GREATER, to, x, y);
    if (!sx_both_are(SX_INT, x, y))
        return false;
    int64_t a = x->as.integer;
    int64_t b = y->as.integer;
    if (which == SX_FLOOR_DIVIDE)
        return b > 0 && sx_put_int(to, sx_floor_div(a, b), serial);
    if (which == SX_BIT_SHIFT && b <= 0)
        return b > -64 && sx_put_int(to, a < 0 ? ~(~a >> -b) : a >> -b, serial);
    if (which == SX_BIT_SHIFT)
        return b < 63 && !sx_multiply_overflows(a, (int64_t)1 << b, &a) && sx_put_int(to, a, serial);
    return sx_put_int(to, which == SX_BIT_AND ? a & b : which == SX_BIT_OR ? a | b : a ^ b, serial);
}

/* ---- Comparisons and truth ---- */

/* The order of any two values, for the operator `name`; 0 if only a send can tell. */
unsigned sx_order_of_others(sx_vm *vm, const sx_value *x, const sx_value *y, const sx_instruction *pc);

SX_INLINE unsigned sx_order_of(sx_vm *vm, const sx_value *x, const sx_value *y, const sx_instruction *pc)
{
    unsigned order = sx_order_of_numbers(x, y);
    if (SX_LIKELY(order))
        return order;
    if (pc->mode & SX_ORDER_EQUALITY && sx_both_are(SX_SYMBOL, x, y))
        return x->as.symbol == y->as.symbol ? SX_ORDER_EQUAL : SX_ORDER_NONE;
    return pc->op == SX_OP_IF_COMPARE_INT ? 0 : sx_order_of_others(vm, x, y, pc);
}

SX_INLINE bool sx_is_plain_truth(const sx_value *value)
{
    return sx_kind_of(*value) >= SX_NIL && sx_kind_of(*value) <= SX_TRUE;
}

/* The shortcut of a CALL_OPERATOR, whose receiver is a number. It has no guard, so it asks the facts. */
bool sx_quick_operator(sx_vm *vm, const sx_instruction *pc, sx_value *to, const sx_frame *window);

SX_INLINE bool sx_quick_logic(const sx_vm *vm, bool is_or, sx_value *to, const sx_value *x, const sx_value *y)
{
    if (!sx_is_plain_truth(x) || !sx_is_inert(*y))
        return false;
    if (sx_is(*x, SX_TRUE) == is_or)
        *to = sx_bool(vm, is_or);
    else
        sx_copy(to, y);
    return true;
}

/* ---- Arrays and Dicts ---- */

/* The Array, unless it has a slot or a parent of its own, or is frozen: each of those changes its shape. */
SX_INLINE sx_array *sx_plain_array(const sx_vm *vm, const sx_value *value)
{
    if (SX_UNLIKELY(!sx_is(*value, SX_ARRAY)))
        return NULL;
    const sx_object *object = value->as.object;
    return SX_LIKELY(object->shape == vm->empty_shape && object->parent == SX_PROTO(vm, ARRAY))
               ? value->as.array
               : NULL;
}

SX_INLINE sx_value *sx_quick_element(const sx_vm *vm, const sx_value *receiver, const sx_value *index)
{
    sx_array *array = sx_plain_array(vm, receiver);
    if (SX_UNLIKELY(!array || !sx_is(*index, SX_INT)))
        return NULL;
    uint64_t at = (uint64_t)index->as.integer;
    if (SX_UNLIKELY(at >= array->count) && (at += array->count, index->as.integer >= 0 || at >= array->count))
        return NULL;
    return &array->items[at];
}

/* The same for a Dict. A key that is an Array or a Dict takes memory to compare. */
SX_INLINE sx_dict *sx_plain_dict(const sx_vm *vm, const sx_value *value, const sx_value *key)
{
    if (!sx_is(*value, SX_DICT) || !sx_is_inert(*key) || sx_is(*key, SX_ARRAY) || sx_is(*key, SX_DICT))
        return NULL;
    const sx_object *object = value->as.object;
    return object->shape == vm->empty_shape && object->parent == SX_PROTO(vm, DICT) ? value->as.dict : NULL;
}

SX_INLINE bool sx_quick_size(const sx_vm *vm, sx_value *to, const sx_value *value, uint64_t *serial)
{
    const sx_array *array = sx_plain_array(vm, value);
    if (SX_LIKELY(array))
        return sx_put_int(to, (int64_t)array->count, serial);
    if (sx_is(*value, SX_STRING))
        return sx_string_is_narrow(value->as.string) &&
               sx_put_int(to, (int64_t)value->as.string->length, serial);
    const sx_dict *dict = sx_plain_dict(vm, value, &(sx_value){.tag = SX_INT});
    return dict && sx_put_int(to, dict->count, serial);
}

/* ---- Slots ---- */

/* The object to search for a receiver; NULL if a shortcut has read it from a variable and must not use it. */
SX_INLINE sx_object *sx_searched_object(const sx_vm *vm, const sx_value *receiver, const sx_instruction *pc)
{
    if (SX_LIKELY((uint8_t)(receiver->tag - SX_OBJECT) < SX_STRING - SX_OBJECT))
        return receiver->as.object;
    if (sx_is_immediate(*receiver))
        return vm->stand_ins[sx_kind_of(*receiver)];
    return pc->fail ? NULL : receiver->as.object;
}

/* An own slot is where the shape says. An inherited one stays put until its name's version changes. */
SX_INLINE const sx_value *sx_cached_slot(sx_vm *vm, sx_send_cache *cache, sx_object *object)
{
    if (object->shape == cache->own_shape)
        return &object->slots[cache->own_index];
    if (SX_LIKELY(object->shape == cache->shape && object->parent == cache->parent &&
                  cache->version == cache->name->version))
        return cache->cell;
    /* A site that sees many kinds of receiver is better served by the shared cache than by refilling. */
    const sx_lookup_entry *entry = sx_lookup_entry_for(vm, object, cache->name);
    if (cache->refills >= SX_EAGER_REFILLS && sx_lookup_entry_serves(entry, object, cache->name) &&
        ++cache->refills % SX_REFILL_PERIOD != 0)
        return entry->index >= 0 ? &object->slots[entry->index] : entry->cell;
    return sx_refill_send(vm, cache, object);
}

/* Whether a value that is not a method has the library's method under the name of the cache. */
SX_INLINE bool sx_has_original(sx_vm *vm, sx_send_cache *cache, const sx_value *receiver,
                               const sx_instruction *pc)
{
    sx_object *object = sx_searched_object(vm, receiver, pc);
    const sx_value *slot = object ? sx_cached_slot(vm, cache, object) : NULL;
    return slot && slot->as.method == cache->name->original && sx_is(*slot, SX_METHOD);
}

/* The truth of a value for TEST, if its `toBool` is a plain value. */
sx_truth sx_truth_of_others(sx_vm *vm, const sx_value *value, const sx_instruction *pc);

SX_INLINE sx_truth sx_quick_truth(sx_vm *vm, const sx_value *value, const sx_instruction *pc)
{
    if (sx_is(*value, SX_TRUE))
        return SX_TRUTHY;
    return sx_is(*value, SX_FALSE) ? SX_FALSY : sx_truth_of_others(vm, value, pc);
}

SX_INLINE bool sx_quick_is(sx_vm *vm, const sx_value *value, const sx_value *type)
{
    if (sx_is_immediate(*value) && sx_is_object(*type) && !vm->shadow_reparented &&
        vm->stand_ins[sx_kind_of(*value)]->parent == type->as.object)
        return true;
    return sx_is_instance(vm, *value, *type);
}

/* Gaining a slot concerns no cache unless one has looked through the object. */
SX_INLINE bool sx_quick_set_slot(const sx_send_cache *cache, const sx_value *target, const sx_value *value)
{
    if (SX_UNLIKELY((uint8_t)(target->tag - SX_OBJECT) >= SX_STRING - SX_OBJECT))
        return false;
    sx_object *object = target->as.object;
    if (SX_LIKELY(object->shape == cache->own_shape)) {
        sx_copy(&object->slots[cache->own_index], value);
        return true;
    }
    if (object->shape != cache->shape || object->flags & SX_OBJECT_WATCHED ||
        object->capacity <= cache->shape->count)
        return false;
    sx_copy(&object->slots[cache->shape->count], value);
    object->shape = cache->next_shape;
    return true;
}

/* ---- Variables ---- */

SX_INLINE sx_scope *sx_outer_scope(const sx_frame *frame, unsigned hops)
{
    sx_scope *scope = frame->callee.as.method->scope;
    for (; SX_UNLIKELY(hops > 0); hops--)
        scope = scope->outer;
    return scope;
}

SX_INLINE sx_value *sx_outer_variable(const sx_frame *frame, const sx_instruction *pc)
{
    return (sx_value *)((char *)sx_outer_scope(frame, pc->hops)->variables + pc->b);
}

SX_INLINE sx_value *sx_cached_cell(sx_vm *vm, sx_cell_cache *cache)
{
    return SX_LIKELY(cache->version == cache->name->version) ? cache->cell : sx_refill_cell(vm, cache);
}

/* Makes the frame of a relay that of the method it stands for. Relays may form a circle, so not another's. */
SX_INLINE bool sx_quick_relay(sx_vm *vm, sx_frame *frame, bool sends_me)
{
    const sx_value *found = sx_cached_cell(vm, &((sx_relay *)frame->callee.as.method->data)->cache);
    if (!found || !sx_is(*found, SX_METHOD))
        return false;
    const sx_method *method = found->as.method;
    if (method->code->signature && (sends_me || method->code->start->op == SX_OP_RELAY))
        return false;
    if (sends_me && !sx_is_plain_method(vm, method))
        return false;
    if (sends_me)
        sx_copy(&frame->self, found);
    sx_copy(&frame->callee, found);
    return true;
}

/* Makes the name mean the variable, and keeps what it meant in the register after. */
SX_INLINE void sx_bind(const sx_vm *vm, const sx_frame *frame, sx_symbol *name, sx_value *variable)
{
    variable[1].as.pointer = name->dynamic_cell;
    variable[1].tag = name->dynamic_epoch;
    name->dynamic_cell = variable;
    name->dynamic_epoch = vm->dynamic_epoch;
    /* Searches from scopes inside this one may have left memos. */
    name->version += frame->open > 0;
}

/* If anything has happened since sx_bind(), the epoch that this restores is over. */
SX_INLINE void sx_unbind(sx_symbol *name, const sx_value *variable)
{
    name->dynamic_cell = variable[1].as.pointer;
    name->dynamic_epoch = variable[1].tag;
}

#endif
