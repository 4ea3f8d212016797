/* The meta object and its table of operators. */
#include "builtin/meta.h"

#include "builtin/builtin.h"
#include "object/dict.h"

enum { INVALID_PRECEDENCE = -1 };

static const sx_proto_id associativities[] = {
    [SX_ASSOCIATE_LEFT] = SX_PROTO_LEFT_ASSOCIATIVITY,
    [SX_ASSOCIATE_RIGHT] = SX_PROTO_RIGHT_ASSOCIATIVITY,
    [SX_ASSOCIATE_NONE] = SX_PROTO_NO_ASSOCIATIVITY,
};

static sx_value associativity_value(sx_vm *vm, sx_associativity associativity)
{
    return sx_value_of(vm->prototypes[associativities[associativity]]);
}

static sx_fixity fixity_of(sx_vm *vm, sx_value entry)
{
    sx_fixity fixity = {INVALID_PRECEDENCE, SX_ASSOCIATE_LEFT};
    sx_value prec = sx_unboxed(sx_lookup(vm, entry, SX_NAME(vm, prec)));
    if (sx_is(prec, SX_INT) && prec.as.integer >= 0 && prec.as.integer <= SX_MAX_PRECEDENCE)
        fixity.precedence = (int)prec.as.integer;
    sx_value assoc = sx_lookup(vm, entry, SX_NAME(vm, assoc));
    for (size_t i = 0; i < SX_COUNT(associativities); i++) {
        if (sx_identical(assoc, associativity_value(vm, (sx_associativity)i)))
            fixity.associativity = (sx_associativity)i;
    }
    return fixity;
}

sx_operator_table sx_operators_of(sx_vm *vm, sx_object *scope)
{
    sx_value meta = sx_lookup_from(vm, scope, SX_NAME(vm, meta));
    sx_value table = sx_is_bound(meta) ? sx_lookup(vm, meta, SX_NAME(vm, operators)) : SX_NO_VALUE;
    if (!sx_is(table, SX_DICT))
        return sx_standard_operators();

    sx_operator *operators = sx_alloc_items(&vm->heap, table.as.dict->count + 1, sizeof *operators);
    size_t count = 0;
    const sx_dict_entry *entry;
    for (size_t position = 0; (entry = sx_dict_next(table.as.dict, &position));) {
        sx_value key = sx_unboxed(entry->key);
        if (sx_is(key, SX_SYMBOL)) {
            sx_text name = {key.as.symbol->text, key.as.symbol->length};
            operators[count++] = (sx_operator){name, fixity_of(vm, entry->value)};
        }
    }
    return (sx_operator_table){operators, count};
}

static sx_value operator_new(sx_vm *vm, sx_value prec, sx_value assoc)
{
    sx_object *made = sx_object_new(vm, SX_PROTO(vm, OPERATOR));
    sx_define(vm, made, SX_NAME(vm, prec), prec);
    sx_define(vm, made, SX_NAME(vm, assoc), assoc);
    return sx_value_of(made);
}

static sx_value standard_operators(sx_vm *vm)
{
    sx_dict *table = sx_dict_new(vm);
    sx_operator_table standard = sx_standard_operators();
    for (size_t i = 0; i < standard.count; i++) {
        const sx_operator *row = &standard.entries[i];
        sx_value name = sx_symbol_value(vm, sx_intern_bytes(vm, row->name.bytes, row->name.length));
        sx_value assoc = associativity_value(vm, row->fixity.associativity);
        sx_dict_put(vm, table, name, operator_new(vm, sx_int(vm, row->fixity.precedence), assoc));
    }
    return sx_dict_value(table);
}

static sx_value global_operator(sx_vm *vm, sx_value self, sx_value *args)
{
    return operator_new(vm, args[0], args[1]);
}

static sx_value meta_missed(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_throw(vm, SX_PROTO_SYSTEM_ERROR, "A slot was not found, in an object that has no `missing`");
}

static const sx_primitive global_primitives[] = {
    {"operator", global_operator, "ignored: any prec, any assoc",
     "Returns an Operator with this precedence and Associativity, to put in meta operators."},
};

static const sx_primitive meta_primitives[] = {
    {"missed", meta_missed, "ignored:", "Stands in for a slot when even missing is absent. Throws."},
};

void sx_install_meta(sx_vm *vm)
{
    sx_object *meta = SX_PROTO(vm, META);
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, GLOBAL), global_primitives);
    SX_DEFINE_PRIMITIVES(vm, meta, meta_primitives);
    sx_define(vm, meta, SX_NAME(vm, meta), sx_value_of(meta));
    sx_define(vm, meta, SX_NAME(vm, operators), standard_operators(vm));
    sx_define(vm, meta, SX_NAME(vm, literal), sx_nil(vm));
    sx_define(vm, meta, SX_NAME(vm, discarded), sx_nil(vm));

    sx_protect(vm, SX_PROTO(vm, OBJECT), SX_NAME(vm, meta), SX_PROTECT_DELETE);
    sx_protect(vm, meta, SX_NAME(vm, meta), SX_PROTECT_DELETE);
    sx_protect(vm, meta, SX_NAME(vm, operators), SX_PROTECT_DELETE);
    sx_protect(vm, meta, sx_intern(vm, "sys"), SX_PROTECT_BOTH);
}
