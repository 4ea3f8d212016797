#include "builtin/channel.h"

#include "builtin/builtin.h"
#include "builtin/library.h"
#include "builtin/monitor.h"
#include "builtin/parcel.h"
#include "builtin/port.h"
#include "object/exact.h"

#include <gc.h>

typedef struct delivery {
    const sx_parcel *parcel;
    struct delivery *next;
} delivery;

/* A channel's object in one runtime. */
typedef struct view {
    const void *identity;
    GC_hidden_pointer object; /* weak, so that a channel keeps no runtime alive; the collector zeroes it */
    struct view *next;
} view;

struct sx_channel {
    sx_monitor monitor;
    delivery *first;
    delivery *last;
    uint64_t count;
    uint64_t capacity;
    bool is_closed;
    view *views;
};

typedef struct channel_record {
    sx_record record;
    sx_channel *channel;
} channel_record;

static const sx_record_type channel_type = {"Channel", sizeof(channel_record)};

sx_channel *sx_channel_of(sx_value value)
{
    const channel_record *record = sx_as_record(value, &channel_type);
    return record ? record->channel : NULL;
}

static sx_channel *expect_channel(sx_vm *vm, sx_value value)
{
    sx_channel *channel = sx_channel_of(value);
    if (!channel)
        sx_throw(vm, SX_PROTO_TYPE_ERROR, "Expected a Channel made by make, not %s", sx_describe_kind(value));
    return channel;
}

/* ---- Its object in each runtime ---- */

static sx_value add_view(sx_vm *vm, sx_channel *channel, sx_object *parent)
{
    if (!vm->library->identity)
        vm->library->identity = sx_alloc_bytes(&vm->heap, 1);
    channel_record *record = sx_record_new(vm, &channel_type, parent);
    record->channel = channel;
    view *added = sx_new(vm, sizeof *added);
    *added = (view){vm->library->identity, .object = GC_HIDE_POINTER(record)};
    if (GC_general_register_disappearing_link((void **)&added->object, record) == GC_NO_MEMORY)
        sx_heap_exhausted(&vm->heap);

    sx_monitor_enter(&channel->monitor);
    added->next = channel->views;
    channel->views = added;
    sx_monitor_leave(&channel->monitor, false);
    return sx_value_of(&record->record.object);
}

typedef struct view_search {
    view **link;
    const void *identity;
} view_search;

/* Drops the dead views on its way. It runs with the collector locked, so that none dies as it is read. */
static void *find_object(void *argument)
{
    const view_search *search = argument;
    for (view **link = search->link; *link;) {
        if (!(*link)->object)
            *link = (*link)->next;
        else if ((*link)->identity == search->identity)
            return GC_REVEAL_POINTER((*link)->object); /* NOLINT(performance-no-int-to-ptr) */
        else
            link = &(*link)->next;
    }
    return NULL;
}

sx_value sx_channel_value(sx_vm *vm, sx_channel *channel)
{
    sx_monitor_enter(&channel->monitor);
    sx_object *known =
        GC_call_with_alloc_lock(find_object, &(view_search){&channel->views, vm->library->identity});
    sx_monitor_leave(&channel->monitor, false);
    return known ? sx_value_of(known) : add_view(vm, channel, SX_PROTO(vm, CHANNEL));
}

/* ---- Methods ---- */

static sx_value channel_make(sx_vm *vm, sx_value self, sx_value *args)
{
    if (!sx_is_integer(args[0]) || sx_number_sign(args[0]) <= 0)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "The capacity of a channel is an integer of at least 1");
    sx_channel *channel = sx_new(vm, sizeof *channel);
    sx_monitor_init(&channel->monitor);
    channel->capacity = sx_saturated_magnitude(args[0]);
    return add_view(vm, channel, sx_object_of(vm, self));
}

static bool can_put(const void *subject)
{
    const sx_channel *channel = subject;
    return channel->is_closed || channel->count < channel->capacity;
}

static sx_value channel_put(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_channel *channel = expect_channel(vm, self);
    const sx_parcel *parcel = channel ? sx_pack(vm, args[0]) : NULL;
    if (!parcel)
        return SX_THROWN;
    delivery *added = sx_new(vm, sizeof *added);
    added->parcel = parcel;

    if (!sx_monitor_enter_when(vm, &channel->monitor, can_put, channel))
        return SX_THROWN;
    bool is_open = !channel->is_closed;
    if (is_open) {
        *(channel->count++ > 0 ? &channel->last->next : &channel->first) = added;
        channel->last = added;
    }
    sx_monitor_leave(&channel->monitor, is_open);
    return is_open ? sx_nil(vm) : sx_throw(vm, SX_PROTO_IO_ERROR, "Cannot put to a channel that is closed");
}

static bool can_take(const void *subject)
{
    const sx_channel *channel = subject;
    return channel->is_closed || channel->count > 0;
}

/* A delivery is emptied, or a stale pointer to it would keep every later one alive. */
static const sx_parcel *remove_first(sx_channel *channel)
{
    delivery first = *channel->first;
    *channel->first = (delivery){0};
    channel->first = first.next;
    channel->count--;
    return first.parcel;
}

static sx_value channel_take(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_channel *channel = expect_channel(vm, self);
    if (!channel || !sx_monitor_enter_when(vm, &channel->monitor, can_take, channel))
        return SX_THROWN;
    const sx_parcel *parcel = channel->count > 0 ? remove_first(channel) : NULL;
    sx_monitor_leave(&channel->monitor, parcel != NULL);
    return parcel ? sx_unpack(vm, parcel) : sx_nil(vm);
}

static sx_value channel_close(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_channel *channel = expect_channel(vm, self);
    if (!channel)
        return SX_THROWN;
    sx_flush_standard_output(vm);
    sx_monitor_enter(&channel->monitor);
    channel->is_closed = true;
    sx_monitor_leave(&channel->monitor, true);
    return sx_nil(vm);
}

static const sx_primitive channel_primitives[] = {
    {"make", channel_make, "any: number capacity", "A new channel that holds up to this many values."},
    {"put", channel_put, "!any: held value",
     "Adds a copy of the value, after waiting for room. Throws an IOError if the channel is closed."},
    {"take", channel_take,
     "!any:", "Removes the oldest value, after waiting for one. Nil once the channel is closed and empty."},
    {"close", channel_close, "!any:", "Refuses further values. Those already put can still be taken."},
};

void sx_install_channel(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, CHANNEL), channel_primitives);
}
