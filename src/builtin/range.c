/* Range, RangeIterator, and the methods of Number that make Ranges. */
#include "builtin/builtin.h"
#include "builtin/iterator.h"
#include "builtin/relay.h"
#include "object/number.h"

enum { START, FINISH, STEP, FIELD_COUNT };

static const sx_name_id field_names[] = {SX_NAME_start, SX_NAME_finish, SX_NAME_step};

static void set_fields(sx_vm *vm, sx_object *range, const sx_value *fields)
{
    for (size_t i = 0; i < FIELD_COUNT; i++)
        sx_define(vm, range, vm->names[field_names[i]], fields[i]);
}

static sx_value range_make(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_value range = sx_clone(vm, self);
    set_fields(vm, range.as.object, args);
    return range;
}

static sx_value range_do(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_send(vm, self, SX_NAME(vm, visit), 1, args, sx_pass_on);
}

static sx_value make(sx_vm *vm, sx_value start, sx_value finish, int64_t step)
{
    sx_value fields[] = {start, finish, sx_int(vm, step)};
    if (sx_facts_hold(vm, SX_FACT_RANGES))
        return range_make(vm, SX_PROTO_VALUE(vm, RANGE), fields);
    return sx_send(vm, SX_PROTO_VALUE(vm, RANGE), SX_NAME(vm, make), FIELD_COUNT, fields, NULL);
}

static sx_value number_times(sx_vm *vm, sx_value self, sx_value *args)
{
    return make(vm, sx_int(vm, 0), self, 1);
}

static sx_value number_upto(sx_vm *vm, sx_value self, sx_value *args)
{
    return make(vm, self, args[0], 1);
}

static sx_value number_downto(sx_vm *vm, sx_value self, sx_value *args)
{
    return make(vm, self, args[0], -1);
}

/* ---- RangeIterator ---- */

static bool is_within(sx_vm *vm, sx_value current, sx_value finish, sx_value step)
{
    if (sx_is(current, SX_INT) && sx_is(finish, SX_INT) && sx_is(step, SX_INT))
        return step.as.integer > 0 ? current.as.integer < finish.as.integer
                                   : step.as.integer < 0 && current.as.integer > finish.as.integer;
    int direction = sx_number_sign(step);
    return direction != 0 && sx_number_compare(vm, finish, current) == (direction > 0 ? SX_GREATER : SX_LESS);
}

static sx_value peek(sx_vm *vm, sx_iterator *iterator)
{
    sx_value current = iterator->at;
    return is_within(vm, current, iterator->range.finish, iterator->range.step) ? current : SX_NO_VALUE;
}

static bool advance(sx_vm *vm, sx_iterator *iterator)
{
    sx_value following = sx_number_add(vm, iterator->at, iterator->range.step);
    if (sx_is_thrown(following))
        return false;
    iterator->at = following;
    return true;
}

static const sx_iterator_kind range_kind = {SX_PROTO_RANGE_ITERATOR, peek, advance, NULL};

static sx_value iterator_over(sx_vm *vm, const sx_value *fields)
{
    sx_iterator *iterator = sx_iterator_new(vm, &range_kind);
    iterator->at = fields[START];
    iterator->range.finish = fields[FINISH];
    iterator->range.step = fields[STEP];
    return sx_value_of(&iterator->record.object);
}

static sx_value iterator_at(sx_vm *vm, int64_t at, sx_value finish, int64_t step)
{
    return iterator_over(vm, (sx_value[]){sx_int(vm, at), finish, sx_int(vm, step)});
}

/* `args` holds the fields that have been read, and Nil for the rest. */
static size_t field_being_read(const sx_value *args)
{
    if (!sx_is_number(args[START]))
        return START;
    return sx_is_number(args[FINISH]) ? STEP : FINISH;
}

static sx_value keep_field(sx_vm *vm, sx_value self, sx_value *args, sx_value value);

static sx_value read_field(sx_vm *vm, sx_value self, sx_value *args, size_t index)
{
    if (index == FIELD_COUNT)
        return iterator_over(vm, args);
    sx_symbol *name = vm->names[field_names[index]];
    sx_value value = sx_lookup(vm, self, name);
    if (sx_is_inert(value))
        return keep_field(vm, self, args, value);
    return sx_send(vm, self, name, SX_NO_LIST, NULL, keep_field);
}

static sx_value keep_field(sx_vm *vm, sx_value self, sx_value *args, sx_value value)
{
    size_t index = field_being_read(args);
    value = sx_unboxed(value);
    if (!sx_is_number(value) || sx_is(value, SX_COMPLEX))
        return sx_throw(vm, sx_is_number(value) ? SX_PROTO_ARG_ERROR : SX_PROTO_TYPE_ERROR,
                        "The `%s` of a Range must be a real number, not %s",
                        vm->names[field_names[index]]->text, sx_describe_kind(value));
    args[index] = value;
    return read_field(vm, self, args, index + 1);
}

static sx_value range_iterator(sx_vm *vm, sx_value self, sx_value *args)
{
    return read_field(vm, self, sx_add_locals(vm, FIELD_COUNT), START);
}

static const sx_primitive range_primitives[] = {
    {"make", range_make, "held: number start, number finish, number step",
     "A Range of the numbers from `start`, in steps of `step`, up to but not including `finish`."},
    {"do", range_do, "held: held f", "Calls `f` on each number, as `visit` does."},
    {"iterator", range_iterator, "held:", "A RangeIterator at the first number."},
};

static const sx_primitive number_primitives[] = {
    {"times", number_times, "number:", "The Range from 0 up to but not including the receiver."},
    {"upto", number_upto, "number: number finish",
     "The Range from the receiver up to but not including `finish`."},
    {"downto", number_downto, "number: number finish",
     "The Range from the receiver down to but not including `finish`."},
};

void sx_install_range(sx_vm *vm)
{
    set_fields(vm, SX_PROTO(vm, RANGE), (sx_value[]){sx_int(vm, 0), sx_int(vm, 0), sx_int(vm, 1)});
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, RANGE), range_primitives);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, NUMBER), number_primitives);
    sx_define_iterator(vm, &range_kind);
    vm->upcalls.range_iterator = iterator_at;
}
