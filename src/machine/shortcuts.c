#include "machine/shortcuts.h"

/* The slot as the shared cache has it, or NULL. */
static const sx_value *located_slot(sx_vm *vm, const sx_value *receiver, sx_symbol *name)
{
    sx_object *object =
        sx_is_immediate(*receiver) ? vm->stand_ins[sx_kind_of(*receiver)] : receiver->as.object;
    const sx_lookup_entry *entry = sx_lookup_entry_for(vm, object, name);
    if (!sx_lookup_entry_serves(entry, object, name) && !(entry = sx_locate(vm, object, name)))
        return NULL;
    return entry->index >= 0 ? &object->slots[entry->index] : entry->cell;
}

static bool has_original(sx_vm *vm, const sx_value *receiver, sx_symbol *name)
{
    const sx_value *slot = located_slot(vm, receiver, name);
    return slot && sx_is(*slot, SX_METHOD) && slot->as.method == name->original;
}

sx_truth sx_truth_of_others(sx_vm *vm, const sx_value *value, const sx_instruction *pc)
{
    if (pc->mode & SX_TEST_ONLY_BOOLEANS || !sx_is_inert(*value))
        return SX_MUST_ASK;
    if (sx_is(*value, SX_NIL))
        return SX_FALSY;
    if (pc->mode & SX_TEST_EXPECTS && !sx_has_original(vm, &pc->k.send[1], value, pc))
        return SX_MUST_ASK;
    const sx_value *answer = sx_cached_slot(vm, pc->k.send, sx_searched_object(vm, value, pc));
    if (!answer || !sx_is_inert(*answer))
        return SX_MUST_ASK;
    return sx_is(*answer, SX_TRUE) ? SX_TRUTHY : SX_FALSY;
}

/* For a receiver that is an object, whose `==` is identity if it is still Object's. */
static unsigned order_by_identity(sx_vm *vm, const sx_value *x, const sx_value *y, sx_symbol *name)
{
    sx_symbol *equal = SX_NAME(vm, equal);
    if (!has_original(vm, x, name) || (name != equal && !has_original(vm, x, equal)))
        return 0;
    return sx_identical(*x, *y) ? SX_ORDER_EQUAL : SX_ORDER_NONE;
}

unsigned sx_order_of_others(sx_vm *vm, const sx_value *x, const sx_value *y, const sx_instruction *pc)
{
    bool is_equality = pc->mode & SX_ORDER_EQUALITY;
    if (sx_both_are(SX_STRING, x, y)) {
        if (is_equality)
            return sx_string_equal(vm, x->as.string, y->as.string) ? SX_ORDER_EQUAL : SX_ORDER_NONE;
        return sx_order_of_ints(sx_string_compare(vm, x->as.string, y->as.string), 0);
    }
    if (!is_equality || !sx_is_inert(*x) || !sx_is_inert(*y))
        return 0;
    if (sx_is_object(*x))
        return order_by_identity(vm, x, y, pc->k.name);
    /* An immediate equals nothing of another type, but a box may be of its own. */
    return sx_is(*y, SX_BOX) || (sx_is_number(*x) && sx_is_number(*y)) ? 0 : SX_ORDER_NONE;
}

bool sx_quick_operator(sx_vm *vm, const sx_instruction *pc, sx_value *to, const sx_frame *window)
{
    const sx_value *x = &window->self;
    const sx_value *y = &window->slots[0];
    if (!sx_facts_hold(vm, SX_FACT_ARITHMETIC | SX_FACT_COMPARISON | SX_FACT_TRUTH | SX_FACT_NUMERIC))
        return false;
    switch (pc->hops) {
    case SX_OP_ADD:
        return sx_quick_add(to, x, y, &vm->serial);
    case SX_OP_SUBTRACT:
        return sx_quick_subtract(to, x, y, &vm->serial);
    case SX_OP_MULTIPLY:
        return sx_quick_multiply(to, x, y, &vm->serial);
    case SX_OP_DIVIDE:
        return sx_quick_divide(to, x, y, &vm->serial);
    case SX_OP_MOD:
        return sx_quick_mod(to, x, y, &vm->serial);
    case SX_OP_ARITHMETIC:
        return sx_quick_rare(pc->mode, to, x, y, &vm->serial);
    default: {
        unsigned order = sx_order_of_numbers(x, y);
        if (order)
            *to = sx_bool(vm, order & pc->mode);
        return order;
    }
    }
}
