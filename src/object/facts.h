/* Facts: groups of library slots that shortcuts rely on. A fact holds while each slot of its group looks
 * up to what the core library left there. Once broken, it stays broken. */
#ifndef SX_OBJECT_FACTS_H
#define SX_OBJECT_FACTS_H

#include "object/runtime.h"

typedef enum {
    SX_FACT_ARITHMETIC = 1 << 0,  /* the arithmetic and bit operators of Number */
    SX_FACT_COMPARISON = 1 << 1,  /* the comparisons of Number, and equality of Strings and Symbols */
    SX_FACT_TRUTH = 1 << 2,       /* the truth and the logic of True, False and Nil */
    SX_FACT_CONDITIONAL = 1 << 3, /* the stages of `if`, and the `do` that completes other forms */
    SX_FACT_RANGES = 1 << 4,      /* making a Range, and iterating over one */
    SX_FACT_ARRAY_ACCESS = 1 << 5,

    SX_FACT_ARRAY_ITERATION = 1 << 6,
    SX_FACT_METHODS = 1 << 7,     /* `call` and the handler forms of Method, and `call` of Cont */
    SX_FACT_TEXT = 1 << 8,        /* `++`, `stringify` and `pretty` of Strings and Numbers */
    SX_FACT_COLLECTIONS = 1 << 9, /* the other iterators, mapping an Array, and building one */
    SX_FACT_TRAVERSALS = 1 << 10, /* the methods of Collection that are inlined for an Array */
    SX_FACT_NUMERIC = 1 << 11,    /* the commonest other methods of Number */
    SX_FACT_DICT_ACCESS = 1 << 12,
    SX_FACT_SIZES = 1 << 13, /* `size` and `empty?` of Arrays, Dicts and Strings */
} sx_fact;

/* Whether all of `facts` hold. None does under --plain. */
SX_INLINE bool sx_facts_hold(const sx_vm *vm, unsigned facts)
{
    return (vm->broken_facts & facts) == 0;
}

/* Takes the library as it now stands for the original. Called once, when the core library has loaded. */
void sx_facts_establish(sx_vm *vm);

/* Checks the facts, and all compiled code, after an edit to something that either relies on. */
void sx_facts_review(sx_vm *vm);

#endif
