#include "object/text.h"
#include "unit/fixture.h"

#include <gc.h>

static sx_object *new_object(sx_vm *vm)
{
    return sx_object_new(vm, SX_PROTO(vm, OBJECT));
}

static sx_value set(sx_vm *vm, sx_object *object, const char *name, sx_value value)
{
    return sx_set(vm, sx_value_of(object), sx_intern(vm, name), value);
}

static sx_value set_int(sx_vm *vm, sx_object *object, const char *name, int64_t integer)
{
    return set(vm, object, name, sx_int(vm, integer));
}

static sx_value remove_slot(sx_vm *vm, sx_object *object, const char *name)
{
    return sx_delete(vm, sx_value_of(object), sx_intern(vm, name));
}

/* The integer that a lookup finds, or -1 if it finds nothing. */
static int64_t find_int(sx_vm *vm, sx_object *object, const char *name)
{
    sx_value found = sx_lookup_from(vm, object, sx_intern(vm, name));
    ck_assert(!sx_is_bound(found) || sx_is(found, SX_INT));
    return sx_is_bound(found) ? found.as.integer : -1;
}

static bool threw(sx_vm *vm, sx_value result, sx_proto_id kind)
{
    return sx_is_thrown(result) && sx_is_instance(vm, vm->registers.value, sx_value_of(vm->prototypes[kind]));
}

static const char *numbered_name(sx_vm *vm, int number)
{
    sx_buffer name = {.heap = &vm->heap};
    sx_buffer_format(&name, "slot%d", number);
    return sx_buffer_text(&name);
}

START_TEST(symbols_are_interned_unless_generated)
{
    sx_vm *vm = test_vm();
    sx_symbol *name = sx_intern(vm, "anchor");
    GC_gcollect();
    ck_assert_ptr_eq(sx_intern(vm, "anchor"), name);
    ck_assert_ptr_ne(sx_intern_bytes(vm, "anchor\0x", 8), name);
    ck_assert_ptr_eq(sx_intern(vm, "007"), sx_intern(vm, "7"));
    ck_assert_ptr_ne(sx_intern(vm, "~anchor"), sx_intern(vm, "~anchor"));
    ck_assert_ptr_eq(sx_argument_name(vm, 11), sx_intern(vm, "$12"));
    ck_assert_ptr_eq(sx_setter_name(vm, name), sx_intern(vm, "anchor="));
}
END_TEST

START_TEST(assignment_shadows_and_deletion_uncovers)
{
    sx_vm *vm = test_vm();
    sx_object *base = new_object(vm);
    sx_object *child = sx_object_new(vm, base);
    ck_assert_int_eq(find_int(vm, child, "x"), -1);
    set_int(vm, base, "x", 1);
    ck_assert_int_eq(find_int(vm, child, "x"), 1);
    ck_assert_ptr_eq(sx_origin(vm, child, sx_intern(vm, "x")), base);
    set_int(vm, child, "x", 2);
    ck_assert_int_eq(find_int(vm, child, "x"), 2);
    ck_assert_int_eq(find_int(vm, base, "x"), 1);
    remove_slot(vm, child, "x");
    ck_assert_int_eq(find_int(vm, child, "x"), 1);
}
END_TEST

START_TEST(a_repeated_lookup_sees_each_change_above_it)
{
    sx_vm *vm = test_vm();
    sx_object *top = new_object(vm);
    sx_object *middle = sx_object_new(vm, top);
    sx_object *bottom = sx_object_new(vm, middle);
    set_int(vm, top, "x", 1);
    ck_assert_int_eq(find_int(vm, bottom, "x"), 1);

    /* The slots of `top` move as they outgrow their storage. */
    for (int i = 0; i < 100; i++) {
        set_int(vm, top, numbered_name(vm, i), 0);
        set_int(vm, top, "x", i);
        ck_assert_int_eq(find_int(vm, bottom, "x"), i);
    }
    set_int(vm, middle, "x", 2);
    ck_assert_int_eq(find_int(vm, bottom, "x"), 2);
    remove_slot(vm, middle, "x");
    ck_assert_int_eq(find_int(vm, bottom, "x"), 99);
    set(vm, middle, "parent", SX_PROTO_VALUE(vm, OBJECT));
    ck_assert_int_eq(find_int(vm, bottom, "x"), -1);
}
END_TEST

START_TEST(a_parent_cycle_ends_the_search)
{
    sx_vm *vm = test_vm();
    sx_object *first = new_object(vm);
    sx_object *last = first;
    for (int i = 1; i < 1000; i++)
        last = sx_object_new(vm, last);
    sx_object *outside = sx_object_new(vm, first);
    set(vm, first, "parent", sx_value_of(last));
    set_int(vm, last, "x", 1);

    ck_assert_uint_eq(sx_hierarchy_size(vm, outside), 1001);
    ck_assert_int_eq(find_int(vm, outside, "x"), 1);
    ck_assert_int_eq(find_int(vm, outside, "clone"), -1);
    ck_assert(sx_is_instance(vm, sx_value_of(first), sx_value_of(last)));
    ck_assert(!sx_is_instance(vm, sx_value_of(outside), SX_PROTO_VALUE(vm, OBJECT)));
}
END_TEST

START_TEST(protection_belongs_to_one_slot_of_one_object)
{
    sx_vm *vm = test_vm();
    sx_object *object = new_object(vm);
    sx_object *twin = new_object(vm);
    set_int(vm, object, "x", 1);
    set_int(vm, twin, "x", 1);
    ck_assert(!sx_protect(vm, object, sx_intern(vm, "absent"), SX_PROTECT_BOTH));
    ck_assert(sx_protect(vm, object, sx_intern(vm, "x"), SX_PROTECT_BOTH));

    ck_assert(threw(vm, set_int(vm, object, "x", 2), SX_PROTO_PROTECTED_ERROR));
    ck_assert(threw(vm, remove_slot(vm, object, "x"), SX_PROTO_PROTECTED_ERROR));
    ck_assert(threw(vm, remove_slot(vm, twin, "parent"), SX_PROTO_PROTECTED_ERROR));
    ck_assert_int_eq(find_int(vm, object, "x"), 1);
    ck_assert(sx_is_bound(set_int(vm, twin, "x", 2)));
    ck_assert(sx_is_bound(set_int(vm, sx_object_new(vm, object), "x", 2)));
}
END_TEST

START_TEST(frozen_slots_refuse_every_change)
{
    sx_vm *vm = test_vm();
    sx_object *object = new_object(vm);
    set_int(vm, object, "x", 1);
    sx_freeze_slots(vm, object);
    ck_assert(threw(vm, set_int(vm, object, "x", 2), SX_PROTO_READ_ONLY_ERROR));
    ck_assert(threw(vm, set_int(vm, object, "y", 2), SX_PROTO_READ_ONLY_ERROR));
    ck_assert(threw(vm, set(vm, object, "parent", sx_nil(vm)), SX_PROTO_READ_ONLY_ERROR));
    ck_assert(threw(vm, remove_slot(vm, object, "x"), SX_PROTO_READ_ONLY_ERROR));
    ck_assert_int_eq(find_int(vm, object, "x"), 1);
    ck_assert(sx_is_bound(set_int(vm, sx_clone(vm, sx_value_of(object)).as.object, "x", 2)));
}
END_TEST

START_TEST(many_slots_keep_their_order_through_deletions)
{
    enum { COUNT = 3000 };
    sx_vm *vm = test_vm();
    sx_object *object = new_object(vm);
    for (int i = 0; i < COUNT; i++)
        set_int(vm, object, numbered_name(vm, i), i);
    for (int i = 0; i < COUNT; i += 2)
        remove_slot(vm, object, numbered_name(vm, i));
    GC_gcollect();

    sx_keys keys = sx_own_keys(vm, object);
    ck_assert_uint_eq(keys.count, 1 + COUNT / 2);
    ck_assert_str_eq(keys.names[0]->text, "parent");
    for (int i = 0; i < COUNT; i += 2) {
        ck_assert_int_eq(find_int(vm, object, numbered_name(vm, i)), -1);
        ck_assert_int_eq(find_int(vm, object, keys.names[1 + i / 2]->text), i + 1);
    }
}
END_TEST

START_TEST(a_clone_inherits_and_a_duplicate_copies)
{
    sx_vm *vm = test_vm();
    sx_object *original = new_object(vm);
    set_int(vm, original, "x", 1);
    sx_protect(vm, original, sx_intern(vm, "x"), SX_PROTECT_DELETE);
    sx_object *clone = sx_clone(vm, sx_value_of(original)).as.object;
    sx_object *duplicate = sx_dup(vm, sx_value_of(original)).as.object;
    set_int(vm, original, "x", 2);

    ck_assert_ptr_eq(sx_parent(vm, clone), original);
    ck_assert_uint_eq(sx_own_keys(vm, clone).count, 1);
    ck_assert_int_eq(find_int(vm, clone, "x"), 2);
    ck_assert_ptr_eq(sx_parent(vm, duplicate), SX_PROTO(vm, OBJECT));
    ck_assert_int_eq(find_int(vm, duplicate, "x"), 1);
    ck_assert_uint_eq(sx_protections(vm, duplicate, sx_intern(vm, "x")), SX_PROTECT_DELETE);
}
END_TEST

START_TEST(each_number_has_slots_of_its_own)
{
    sx_vm *vm = test_vm();
    sx_symbol *unit = sx_intern(vm, "unit");
    sx_value five = sx_int(vm, 5);
    sx_value other_five = sx_int(vm, 5);
    sx_value metres = sx_text_value(vm, "m");
    ck_assert(!sx_identical(five, other_five));

    sx_set(vm, five, unit, metres);
    GC_gcollect();
    ck_assert(sx_identical(sx_lookup(vm, five, unit), metres));
    ck_assert(!sx_is_bound(sx_lookup(vm, other_five, unit)));

    sx_value clone = sx_clone(vm, five);
    ck_assert_int_eq(sx_unboxed(clone).as.integer, 5);
    ck_assert(sx_identical(sx_lookup(vm, clone, unit), metres));
    ck_assert(sx_identical(sx_value_of(sx_parent(vm, clone.as.object)), five));
}
END_TEST

START_TEST(runtimes_share_nothing)
{
    sx_vm *one = test_vm();
    sx_vm *other = test_vm();
    set_int(one, SX_PROTO(one, OBJECT), "x", 1);
    ck_assert_int_eq(find_int(one, new_object(one), "x"), 1);
    ck_assert_int_eq(find_int(other, new_object(other), "x"), -1);
}
END_TEST

TEST_SUITE(object, symbols_are_interned_unless_generated, assignment_shadows_and_deletion_uncovers,
           a_repeated_lookup_sees_each_change_above_it, a_parent_cycle_ends_the_search,
           protection_belongs_to_one_slot_of_one_object, frozen_slots_refuse_every_change,
           many_slots_keep_their_order_through_deletions, a_clone_inherits_and_a_duplicate_copies,
           each_number_has_slots_of_its_own, runtimes_share_nothing)
