#include "object/runtime.h"

#include "object/array.h"
#include "object/dict.h"
#include "object/shape.h"
#include "object/symbol.h"
#include "object/text.h"

#include <time.h>

typedef struct prototype_row {
    sx_proto_id parent;
    sx_proto_id holder;
    const char *name;
} prototype_row;

#define AS_PROTOTYPE_ROW(id, parent, holder, name) {SX_PROTO_##parent, SX_PROTO_##holder, name},
static const prototype_row prototype_rows[] = {SX_PROTOTYPES(AS_PROTOTYPE_ROW)};

#define AS_NAME_TEXT(id, text) text,
static const char *const name_texts[] = {SX_NAMES(AS_NAME_TEXT)};

_Static_assert(SX_PROTO_TRUE == SX_PROTO_FALSE - 1 && SX_TRUE == SX_FALSE + 1, "sx_bool() relies on this");

/* The clock and the randomised address of the runtime are enough that no file can be made to collide. */
static uint64_t make_hash_seed(const sx_vm *vm)
{
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    return sx_hash_word(sx_hash_word((uintptr_t)vm + (uint64_t)now.tv_sec) + (uint64_t)now.tv_nsec);
}

static void intern_names(sx_vm *vm)
{
    static const sx_name_id bindings[] = {SX_BINDING_NAMES};
    for (size_t i = 0; i < SX_NAME_COUNT; i++)
        vm->names[i] = sx_intern(vm, name_texts[i]);
    for (size_t i = 0; i < SX_COUNT(bindings); i++)
        vm->names[bindings[i]]->flags |= SX_SYMBOL_BINDING;
}

static sx_object *allocate_prototype(sx_vm *vm, sx_proto_id id)
{
    switch (id) {
    case SX_PROTO_TRUE:
        return sx_object_alloc(vm, SX_TRUE, NULL, sizeof(sx_object));
    case SX_PROTO_FALSE:
        return sx_object_alloc(vm, SX_FALSE, NULL, sizeof(sx_object));
    case SX_PROTO_NIL:
        return sx_object_alloc(vm, SX_NIL, NULL, sizeof(sx_object));
    case SX_PROTO_NUMBER:
    case SX_PROTO_STRING:
    case SX_PROTO_SYMBOL:
        return sx_object_alloc(vm, SX_BOX, NULL, sizeof(sx_box));
    case SX_PROTO_ARRAY:
        return sx_object_alloc(vm, SX_ARRAY, NULL, sizeof(sx_array));
    case SX_PROTO_DICT:
        return sx_object_alloc(vm, SX_DICT, NULL, sizeof(sx_dict));
    default:
        return sx_object_alloc(vm, SX_OBJECT, NULL, sizeof(sx_object));
    }
}

static void make_immediates(sx_vm *vm)
{
    sx_shape *shape = sx_shape_new_root(vm);
    for (int kind = SX_STRING; kind < SX_KIND_COUNT; kind++) {
        sx_proto_id id = kind == SX_STRING   ? SX_PROTO_STRING
                         : kind == SX_SYMBOL ? SX_PROTO_SYMBOL
                                             : SX_PROTO_NUMBER;
        vm->stand_ins[kind] = sx_object_new(vm, vm->prototypes[id]);
        vm->stand_ins[kind]->shape = shape;
    }
    ((sx_box *)SX_PROTO(vm, NUMBER))->primitive = sx_float(vm, 0.0);
    ((sx_box *)SX_PROTO(vm, STRING))->primitive = sx_text_value(vm, "");
    ((sx_box *)SX_PROTO(vm, SYMBOL))->primitive = sx_symbol_value(vm, sx_intern(vm, ""));
}

static void name_prototypes(sx_vm *vm)
{
    for (size_t id = 0; id < SX_PROTO_COUNT; id++) {
        const prototype_row *row = &prototype_rows[id];
        sx_define(vm, vm->prototypes[id], SX_NAME(vm, to_string), sx_text_value(vm, row->name));
        if (row->holder != SX_PROTO_NOWHERE)
            sx_define(vm, vm->prototypes[row->holder], sx_intern(vm, row->name),
                      sx_value_of(vm->prototypes[id]));
    }
    sx_define(vm, SX_PROTO(vm, OBJECT), SX_NAME(vm, to_bool), sx_bool(vm, true));
    sx_define(vm, SX_PROTO(vm, FALSE), SX_NAME(vm, to_bool), sx_bool(vm, false));
    sx_define(vm, SX_PROTO(vm, NIL), SX_NAME(vm, to_bool), sx_bool(vm, false));
}

void sx_runtime_init(sx_vm *vm)
{
    /* With its top bit set, the collector never takes a tag for a pointer. */
    vm->serial = (uint64_t)1 << 63;
    vm->dynamic_epoch = 1;
    vm->broken_facts = vm->is_plain ? ~0U : 0;
    vm->hash_seed = make_hash_seed(vm);
    vm->lookup_cache = sx_alloc_items(&vm->heap, SX_LOOKUP_CACHE_SIZE, sizeof(sx_lookup_entry));
    intern_names(vm);

    vm->empty_shape = sx_shape_new_root(vm);
    vm->scope_shape = sx_shape_new_root(vm);
    sx_key closure = {SX_NAME(vm, closure), SX_PROTECT_DELETE | SX_KEY_GUARDED};
    vm->method_shape = sx_shape_successor(vm, vm->empty_shape, closure);

    for (size_t id = 0; id < SX_PROTO_COUNT; id++) {
        vm->prototypes[id] = allocate_prototype(vm, (sx_proto_id)id);
        vm->prototypes[id]->parent = vm->prototypes[prototype_rows[id].parent];
    }
    make_immediates(vm);
    name_prototypes(vm);
}
