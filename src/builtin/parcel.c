/* A parcel is a program for a stack: each item pushes a value, or moves values into a container. A container
 * is filled after all that it holds, so a key is whole by the time that its Dict hashes it. */
#include "builtin/parcel.h"

#include "builtin/channel.h"
#include "object/container.h"
#include "object/error.h"
#include "object/freeze.h"
#include "object/slots.h"
#include "object/symbol.h"
#include "object/text.h"

typedef enum {
    ITEM_NUMBER, /* whose data, if it has any, is immutable and so can be shared */
    ITEM_CONSTANT,
    ITEM_CHANNEL,
    /* Each of these four makes a value that ITEM_REPEAT can refer to, by the order of their making. */
    ITEM_STRING,
    ITEM_BYTE_STRING,
    ITEM_SYMBOL,
    ITEM_CONTAINER,
    ITEM_REPEAT,
    ITEM_FILL,
    ITEM_FILL_AND_FREEZE,
} item_type;

typedef struct item {
    item_type type;
    sx_kind kind;
    size_t count; /* of bytes, of values to fill with, or of values made before the one repeated */
    union {
        int64_t bits;
        const char *bytes;
        sx_channel *channel;
    } as;
} item;

struct sx_parcel {
    item *items;
    size_t count;
};

/* ---- Packing ---- */

typedef struct packer {
    sx_parcel *parcel;
    sx_array *pending; /* the next is last; a container tagged SX_LAZY is one to fill */
    sx_table made;     /* by address, the number of each value that can be repeated */
} packer;

static void add_item(sx_vm *vm, packer *packing, item next)
{
    sx_parcel *parcel = packing->parcel;
    parcel->items = sx_grow(&vm->heap, parcel->items, parcel->count, sizeof next);
    parcel->items[parcel->count++] = next;
}

/* Adds a repeat of a value that has been met before; else gives it the next number. */
static bool repeats(sx_vm *vm, packer *packing, sx_value value)
{
    size_t *number = sx_table_get(&packing->made, sx_address_of(value));
    if (number) {
        add_item(vm, packing, (item){ITEM_REPEAT, .count = *number});
        return true;
    }
    number = sx_new(vm, sizeof *number);
    *number = packing->made.count;
    sx_table_put(&vm->heap, &packing->made, sx_address_of(value), number);
    return false;
}

static void pack_text(sx_vm *vm, packer *packing, item_type type, const char *bytes, size_t length)
{
    add_item(vm, packing, (item){type, .count = length, .as.bytes = sx_copy_text(&vm->heap, bytes, length)});
}

static void open_container(sx_vm *vm, packer *packing, sx_value container)
{
    add_item(vm, packing, (item){ITEM_CONTAINER, .kind = sx_kind_of(container)});
    sx_array_push(vm, packing->pending, (sx_value){.as.object = container.as.object, .tag = SX_LAZY});
    /* The parts are packed last first, so that they come off the stack in order. */
    const sx_value *part;
    for (size_t position = 0; (part = sx_container_next(container, &position));) {
        if (sx_is(container, SX_DICT))
            sx_array_push(vm, packing->pending, sx_entry_before(container, position)->key);
        sx_array_push(vm, packing->pending, *part);
    }
}

static void close_container(sx_vm *vm, packer *packing, sx_value container)
{
    item_type type = sx_is_frozen(vm, container) ? ITEM_FILL_AND_FREEZE : ITEM_FILL;
    size_t count = sx_container_size(container) * (sx_is(container, SX_DICT) ? 2 : 1);
    add_item(vm, packing, (item){type, .count = count});
}

static void pack_repeatable(sx_vm *vm, packer *packing, sx_value value)
{
    if (repeats(vm, packing, value))
        return;
    if (sx_is(value, SX_STRING))
        pack_text(vm, packing, value.as.string->is_bytes ? ITEM_BYTE_STRING : ITEM_STRING,
                  sx_string_bytes(vm, value.as.string), value.as.string->length);
    else if (sx_is(value, SX_SYMBOL))
        pack_text(vm, packing, ITEM_SYMBOL, value.as.symbol->text, value.as.symbol->length);
    else
        open_container(vm, packing, value);
}

/* False if the value cannot cross. */
static bool pack_one(sx_vm *vm, packer *packing, sx_value value)
{
    sx_kind kind = sx_kind_of(value);
    if (kind == SX_LAZY)
        close_container(vm, packing, sx_value_of(value.as.object));
    else if (sx_is_number(value))
        add_item(vm, packing, (item){ITEM_NUMBER, kind, .as.bits = value.as.integer});
    else if (kind == SX_NIL || kind == SX_FALSE || kind == SX_TRUE)
        add_item(vm, packing, (item){ITEM_CONSTANT, .kind = kind});
    else if (sx_is_immediate(value) || sx_is_container(value))
        pack_repeatable(vm, packing, value);
    else if (sx_channel_of(value))
        add_item(vm, packing, (item){ITEM_CHANNEL, .as.channel = sx_channel_of(value)});
    else
        return false;
    return true;
}

const sx_parcel *sx_pack(sx_vm *vm, sx_value value)
{
    packer packing = {sx_new(vm, sizeof(sx_parcel)), .pending = sx_array_of(vm, &value, 1)};
    while (packing.pending->count > 0) {
        sx_value next = sx_unboxed(sx_array_pop(packing.pending));
        if (!pack_one(vm, &packing, next)) {
            sx_throw(vm, SX_PROTO_TYPE_ERROR,
                     "Cannot pass %s between threads: only numbers, strings, symbols, booleans, Nil, Arrays, "
                     "Dicts and channels cross",
                     sx_describe_kind(next));
            return NULL;
        }
    }
    return packing.parcel;
}

/* ---- Unpacking ---- */

static sx_value make_value(sx_vm *vm, const item *from, const sx_array *made)
{
    switch (from->type) {
    case ITEM_NUMBER:
        return sx_fresh(vm, (sx_value){.as.integer = from->as.bits, .tag = from->kind});
    case ITEM_CONSTANT:
        return from->kind == SX_NIL ? sx_nil(vm) : sx_bool(vm, from->kind == SX_TRUE);
    case ITEM_CHANNEL:
        return sx_channel_value(vm, from->as.channel);
    case ITEM_STRING:
        return sx_string_value(vm, from->as.bytes, from->count);
    case ITEM_BYTE_STRING:
        return sx_immediate(vm, SX_STRING, sx_byte_string_new(vm, from->as.bytes, from->count));
    case ITEM_SYMBOL:
        return sx_symbol_value(vm, sx_intern_bytes(vm, from->as.bytes, from->count));
    case ITEM_CONTAINER:
        return from->kind == SX_DICT ? sx_dict_value(sx_dict_new(vm)) : sx_array_value(sx_array_new(vm, 0));
    default:
        return sx_is_immediate(made->items[from->count]) ? sx_fresh(vm, made->items[from->count])
                                                         : made->items[from->count];
    }
}

static void fill(sx_vm *vm, const item *from, sx_array *stack)
{
    size_t height = stack->count - from->count;
    sx_value container = stack->items[height - 1];
    while (stack->count > height) {
        sx_value first = sx_array_pop(stack);
        if (sx_is(container, SX_DICT))
            sx_dict_put(vm, container.as.dict, first, sx_array_pop(stack));
        else
            sx_array_push(vm, container.as.array, first);
    }
    if (from->type == ITEM_FILL_AND_FREEZE)
        sx_freeze_slots(vm, container.as.object);
}

sx_value sx_unpack(sx_vm *vm, const sx_parcel *parcel)
{
    sx_array *stack = sx_array_new(vm, 1);
    sx_array *made = sx_array_new(vm, 0);
    for (size_t i = 0; i < parcel->count; i++) {
        const item *next = &parcel->items[i];
        if (next->type >= ITEM_FILL) {
            fill(vm, next, stack);
            continue;
        }
        sx_value value = make_value(vm, next, made);
        sx_array_push(vm, stack, value);
        if (next->type >= ITEM_STRING && next->type <= ITEM_CONTAINER)
            sx_array_push(vm, made, value);
    }
    return stack->items[0];
}
