/* Values. Numbers, strings and symbols are *immediates*: they take no object until someone gives them a
 * slot (see shadow.h), and their identity is a serial number in the tag. */
#ifndef SX_OBJECT_VALUE_H
#define SX_OBJECT_VALUE_H

#include "base/compiler.h"

#include <stddef.h>

typedef struct sx_vm sx_vm;
typedef struct sx_object sx_object;
typedef struct sx_shape sx_shape;
typedef struct sx_symbol sx_symbol;
typedef struct sx_string sx_string;
typedef struct sx_array sx_array;
typedef struct sx_dict sx_dict;
typedef struct sx_method sx_method;
typedef struct sx_scope sx_scope;
typedef struct sx_code sx_code;

/* The order matters: the range tests below rely on it. */
typedef enum {
    SX_UNBOUND, /* no value: an empty variable, an absent argument, or a signal to the machine */
    SX_LAZY,    /* a value that is made when first read; programs never see it */
    SX_METHOD,
    SX_OBJECT,
    SX_NIL,
    SX_FALSE,
    SX_TRUE,
    SX_ARRAY,
    SX_DICT,
    SX_BOX,    /* an object whose primitive is a number, string or symbol */
    SX_RECORD, /* an object whose primitive is a C structure */
    SX_SCOPE,
    SX_DYNAMIC_SCOPE,
    SX_STRING,
    SX_SYMBOL,
    SX_BIGINT,
    SX_RATIO,
    SX_COMPLEX,
    SX_FLOAT,
    SX_INT,
    SX_KIND_COUNT
} sx_kind;

/* The low byte of a tag is the kind. The rest is zero for an object. */
enum { SX_SERIAL_STEP = 256 };

typedef struct sx_value {
    union {
        int64_t integer;
        double real;
        void *pointer;
        sx_object *object;
        sx_method *method;
        sx_array *array;
        sx_dict *dict;
        sx_string *string;
        sx_symbol *symbol;
    } as;
    uint64_t tag;
} sx_value;

/* In the tag of an immediate that was made frozen, and so needs no shadow to say so. */
#define SX_BORN_FROZEN (UINT64_C(1) << 61)

#define SX_NO_VALUE ((sx_value){.as.integer = 0, .tag = SX_UNBOUND})
/* What a function returns after sx_throw(). */
#define SX_THROWN ((sx_value){.as.integer = 1, .tag = SX_UNBOUND})

SX_INLINE sx_kind sx_kind_of(sx_value value)
{
    return (sx_kind)(uint8_t)value.tag;
}

SX_INLINE bool sx_is(sx_value value, sx_kind kind)
{
    return sx_kind_of(value) == kind;
}

SX_INLINE bool sx_is_bound(sx_value value)
{
    return !sx_is(value, SX_UNBOUND);
}

SX_INLINE bool sx_is_thrown(sx_value value)
{
    return !sx_is_bound(value) && value.as.integer == 1;
}

/* Whether reading it from a slot gives the value itself, with nothing to make or call. */
SX_INLINE bool sx_is_inert(sx_value value)
{
    return sx_kind_of(value) > SX_METHOD;
}

SX_INLINE bool sx_is_object(sx_value value)
{
    return sx_kind_of(value) >= SX_METHOD && sx_kind_of(value) < SX_STRING;
}

SX_INLINE bool sx_is_immediate(sx_value value)
{
    return sx_kind_of(value) >= SX_STRING;
}

SX_INLINE bool sx_is_number(sx_value value)
{
    return sx_kind_of(value) >= SX_BIGINT;
}

SX_INLINE bool sx_identical(sx_value a, sx_value b)
{
    return a.tag == b.tag && a.as.integer == b.as.integer;
}

/* Copies word by word: one wide load of a value just stored as two words would stall the processor. */
SX_INLINE void sx_copy(sx_value *to, const sx_value *from)
{
    to->as.integer = from->as.integer;
    to->tag = from->tag;
}

#endif
