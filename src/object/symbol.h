/* Symbols: the names of slots. Two are the same symbol only if they are the same pointer. */
#ifndef SX_OBJECT_SYMBOL_H
#define SX_OBJECT_SYMBOL_H

#include "base/reach.h"
#include "object/runtime.h"

enum {
    SX_SYMBOL_GENERATED = 1 << 0,
    SX_SYMBOL_DYNAMIC = 1 << 1,      /* starts with `$` */
    SX_SYMBOL_BINDING = 1 << 2,      /* one that every call binds, such as `self` */
    SX_SYMBOL_ON_SHADOW = 1 << 3,    /* some number, string or symbol has had it as an own slot */
    SX_SYMBOL_RELIED_ON = 1 << 4,    /* a fact or a shortcut depends on where it leads */
    SX_SYMBOL_CACHED = 1 << 5,       /* in `cached_names` */
    SX_SYMBOL_NAMES_METHOD = 1 << 6, /* a hint to the compiler: has been seen to name a method */
};

struct sx_symbol {
    uint64_t version; /* changes whenever a cached lookup of this name may have gone stale */
    /* The slot that this `$` name means now, while `dynamic_epoch` equals the runtime's. */
    sx_value *dynamic_cell;
    uint64_t dynamic_epoch;
    uint64_t hash;
    uint64_t order;    /* of creation */
    uint32_t argument; /* n for `$n`, else 0 */
    uint32_t flags;
    sx_method *original; /* the method that `global` had under this name when the core library had loaded */
    /* The last shared shape that gained this name with nothing to report, and what it became. */
    const sx_shape *added_to;
    sx_shape *after_adding;
    sx_symbol *next_cached;
    size_t length;
    char text[]; /* with a NUL after it */
};

/* The symbol of that name. A name of digits loses its leading zeros, and `~name` is generated anew. */
sx_symbol *sx_intern_bytes(sx_vm *vm, const char *bytes, size_t length);
sx_symbol *sx_intern(sx_vm *vm, const char *text);

/* For the census: forgets the symbols that were not reached. */
void sx_symbols_keep(sx_vm *vm, const sx_reach *reach);

/* `$1` for index 0, and so on. */
sx_symbol *sx_argument_name(sx_vm *vm, size_t index);

/* `name=`. */
sx_symbol *sx_setter_name(sx_vm *vm, const sx_symbol *name);

SX_INLINE sx_value sx_symbol_value(sx_vm *vm, sx_symbol *symbol)
{
    return sx_immediate(vm, SX_SYMBOL, symbol);
}

#endif
