#include "object/facts.h"

#include "object/lookup.h"
#include "object/slots.h"
#include "object/symbol.h"

#include <string.h>

typedef struct fact_row {
    sx_fact fact;
    sx_proto_id start; /* Number, String and Symbol mean every immediate of that kind */
    const char *names; /* separated by spaces */
} fact_row;

static const fact_row fact_rows[] = {
    {SX_FACT_ARITHMETIC, SX_PROTO_NUMBER, "+ - * / ^ mod div floor bitAnd bitOr bitXor"},
    {SX_FACT_COMPARISON, SX_PROTO_NUMBER, "< > <= >= == /= =~"},
    {SX_FACT_COMPARISON, SX_PROTO_STRING, "< > <= >= == /= =~"},
    {SX_FACT_COMPARISON, SX_PROTO_SYMBOL, "== /= =~"},
    {SX_FACT_TRUTH, SX_PROTO_TRUE, "toBool not and or ifTrue ifFalse"},
    {SX_FACT_TRUTH, SX_PROTO_FALSE, "toBool not and or ifTrue ifFalse"},
    {SX_FACT_TRUTH, SX_PROTO_NIL, "toBool not and or ifTrue ifFalse"},
    {SX_FACT_CONDITIONAL, SX_PROTO_CONDITIONAL, "then else and or"},
    {SX_FACT_CONDITIONAL, SX_PROTO_CLAUSE, "do"},
    {SX_FACT_RANGES, SX_PROTO_NUMBER, "times upto downto"},
    {SX_FACT_RANGES, SX_PROTO_RANGE, "make do visit iterator"},
    {SX_FACT_RANGES, SX_PROTO_RANGE_ITERATOR, "end? element next"},
    {SX_FACT_RANGES, SX_PROTO_COLLECTION, "visit"},
    {SX_FACT_ARRAY_ACCESS, SX_PROTO_ARRAY, "nth nth= size pushBack"},
    {SX_FACT_DICT_ACCESS, SX_PROTO_DICT, "get get= has?"},
    {SX_FACT_SIZES, SX_PROTO_ARRAY, "size empty?"},
    {SX_FACT_SIZES, SX_PROTO_DICT, "size"},
    {SX_FACT_SIZES, SX_PROTO_STRING, "size"},
    {SX_FACT_NUMERIC, SX_PROTO_NUMBER, "abs sqrt min max bitShift"},
    {SX_FACT_TRAVERSALS, SX_PROTO_ARRAY, "map foldl all any detect clone"},
    {SX_FACT_TRAVERSALS, SX_PROTO_COLLECTION, "map foldl all any detect"},
    {SX_FACT_ARRAY_ITERATION, SX_PROTO_ARRAY, "visit iterator"},
    {SX_FACT_ARRAY_ITERATION, SX_PROTO_ARRAY_ITERATOR, "end? element element= next"},
    {SX_FACT_ARRAY_ITERATION, SX_PROTO_COLLECTION, "visit"},
    {SX_FACT_COLLECTIONS, SX_PROTO_COLLECTION, "map!"},
    {SX_FACT_COLLECTIONS, SX_PROTO_ARRAY, "map! builder"},
    {SX_FACT_COLLECTIONS, SX_PROTO_ARRAY_BUILDER, "append finish"},
    {SX_FACT_COLLECTIONS, SX_PROTO_ARG_ITERATOR, "end? element element= next iterator clone"},
    {SX_FACT_COLLECTIONS, SX_PROTO_ARRAY_ITERATOR, "iterator clone"},
    {SX_FACT_COLLECTIONS, SX_PROTO_DICT_ITERATOR, "end? element next iterator clone"},
    {SX_FACT_COLLECTIONS, SX_PROTO_FILTER_ITERATOR, "end? element next iterator clone"},
    {SX_FACT_COLLECTIONS, SX_PROTO_RANGE_ITERATOR, "iterator clone"},
    {SX_FACT_COLLECTIONS, SX_PROTO_STRING_ITERATOR, "end? element next iterator clone"},
    {SX_FACT_METHODS, SX_PROTO_METHOD, "call me catch catchAll default protect"},
    {SX_FACT_METHODS, SX_PROTO_CONT, "call"},
    {SX_FACT_COLLECTIONS, SX_PROTO_STRING_ITERATOR, "end? element element= next"},
    {SX_FACT_TEXT, SX_PROTO_STRING, "++ stringify pretty"},
    {SX_FACT_TEXT, SX_PROTO_NUMBER, "++ stringify pretty toString"},
};

typedef struct sx_witness {
    sx_fact fact;
    sx_object *start;
    sx_symbol *name;
    sx_value original;
} sx_witness;

static sx_object *start_of(const sx_vm *vm, sx_proto_id id)
{
    switch (id) {
    case SX_PROTO_NUMBER:
        return vm->stand_ins[SX_INT];
    case SX_PROTO_STRING:
        return vm->stand_ins[SX_STRING];
    case SX_PROTO_SYMBOL:
        return vm->stand_ins[SX_SYMBOL];
    default:
        return vm->prototypes[id];
    }
}

static void add_witnesses(sx_vm *vm, const fact_row *row)
{
    for (const char *names = row->names; *names;) {
        size_t length = strcspn(names, " ");
        sx_witness witness = {
            row->fact, start_of(vm, row->start), sx_intern_bytes(vm, names, length), {{0}, 0}};
        witness.original = sx_rely_on(vm, witness.start, witness.name);
        vm->witnesses = sx_grow(&vm->heap, vm->witnesses, vm->witness_count, sizeof witness);
        vm->witnesses[vm->witness_count++] = witness;
        names += length + (names[length] == ' ');
    }
}

static void note_originals(sx_vm *vm, sx_object *holder)
{
    sx_keys keys = sx_own_keys(vm, holder);
    for (size_t i = 0; i < keys.count; i++) {
        sx_value value = sx_get_own(vm, holder, keys.names[i]);
        if (sx_is(value, SX_METHOD))
            keys.names[i]->original = value.as.method;
    }
}

void sx_facts_establish(sx_vm *vm)
{
    for (size_t i = 0; i < SX_COUNT(fact_rows); i++)
        add_witnesses(vm, &fact_rows[i]);
    note_originals(vm, SX_PROTO(vm, SYS));
    note_originals(vm, SX_PROTO(vm, OBJECT));
    note_originals(vm, SX_PROTO(vm, GLOBAL));
    sx_facts_review(vm);
}

void sx_facts_review(sx_vm *vm)
{
    for (size_t i = 0; i < vm->witness_count; i++) {
        const sx_witness *witness = &vm->witnesses[i];
        if (!sx_identical(sx_rely_on(vm, witness->start, witness->name), witness->original))
            vm->broken_facts |= witness->fact;
    }
    vm->upcalls.review_code(vm, NULL);
}
