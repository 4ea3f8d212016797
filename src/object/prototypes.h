/* The objects that C code refers to, made when a runtime starts. Read one with SX_PROTO(vm, ID). */
#ifndef SX_OBJECT_PROTOTYPES_H
#define SX_OBJECT_PROTOTYPES_H

/* Each row: the id, the parent, the object that holds it in a slot of its name (NOWHERE for none), and the
 * name, which is also its `toString`. A row comes after those that it mentions. */
#define SX_PROTOTYPES(X)                                                \
    X(OBJECT, OBJECT, GLOBAL, "Object")                                 \
    X(GLOBAL, OBJECT, GLOBAL, "global")                                 \
    X(META, OBJECT, OBJECT, "meta")                                     \
    X(SYS, OBJECT, META, "sys")                                         \
    X(ERR, OBJECT, GLOBAL, "err")                                       \
    X(KERNEL, OBJECT, GLOBAL, "Kernel")                                 \
    X(SLOTS, OBJECT, GLOBAL, "Slots")                                   \
    X(PARENTS, OBJECT, GLOBAL, "Parents")                               \
    X(GC, OBJECT, KERNEL, "GC")                                         \
    X(ARGV, OBJECT, GLOBAL, "$argv")                                    \
    X(FILE_HEADER, OBJECT, GLOBAL, "FileHeader")                        \
    X(MODULE_LOADER, OBJECT, GLOBAL, "ModuleLoader")                    \
    X(OPERATOR, OBJECT, GLOBAL, "Operator")                             \
    X(ENUMERATION, OBJECT, GLOBAL, "Enumeration")                       \
    X(PROTECTION, ENUMERATION, GLOBAL, "Protection")                    \
    X(ASSIGN_PROTECTION, PROTECTION, PROTECTION, "Assign")              \
    X(DELETE_PROTECTION, PROTECTION, PROTECTION, "Delete")              \
    X(ASSOCIATIVITY, ENUMERATION, GLOBAL, "Associativity")              \
    X(LEFT_ASSOCIATIVITY, ASSOCIATIVITY, ASSOCIATIVITY, "Left")         \
    X(RIGHT_ASSOCIATIVITY, ASSOCIATIVITY, ASSOCIATIVITY, "Right")       \
    X(NO_ASSOCIATIVITY, ASSOCIATIVITY, ASSOCIATIVITY, "None")           \
    X(BOOLEAN, OBJECT, GLOBAL, "Boolean")                               \
    X(TRUE, BOOLEAN, GLOBAL, "True")                                    \
    X(FALSE, BOOLEAN, GLOBAL, "False")                                  \
    X(NIL, OBJECT, GLOBAL, "Nil")                                       \
    X(CONDITIONAL, OBJECT, GLOBAL, "Conditional")                       \
    X(CLAUSE, OBJECT, NOWHERE, "Clause")                                \
    X(PROC, OBJECT, GLOBAL, "Proc")                                     \
    X(METHOD, PROC, GLOBAL, "Method")                                   \
    X(CONT, PROC, GLOBAL, "Cont")                                       \
    X(INVOCATION, PROC, NOWHERE, "Proc")                                \
    X(STACK_FRAME, OBJECT, GLOBAL, "StackFrame")                        \
    X(NUMBER, OBJECT, GLOBAL, "Number")                                 \
    X(STRING, OBJECT, GLOBAL, "String")                                 \
    X(SYMBOL, OBJECT, GLOBAL, "Symbol")                                 \
    X(MIXIN, OBJECT, GLOBAL, "Mixin")                                   \
    X(COLLECTION, MIXIN, GLOBAL, "Collection")                          \
    X(ARRAY, OBJECT, GLOBAL, "Array")                                   \
    X(DICT, OBJECT, GLOBAL, "Dict")                                     \
    X(RANGE, OBJECT, GLOBAL, "Range")                                   \
    X(CONS, OBJECT, GLOBAL, "Cons")                                     \
    X(COLLECTION_BUILDER, OBJECT, GLOBAL, "CollectionBuilder")          \
    X(ARRAY_BUILDER, COLLECTION_BUILDER, GLOBAL, "ArrayBuilder")        \
    X(ITERATOR, OBJECT, GLOBAL, "Iterator")                             \
    X(ARG_ITERATOR, ITERATOR, GLOBAL, "ArgIterator")                    \
    X(ARRAY_ITERATOR, ITERATOR, GLOBAL, "ArrayIterator")                \
    X(DICT_ITERATOR, ITERATOR, GLOBAL, "DictIterator")                  \
    X(FILTER_ITERATOR, ITERATOR, GLOBAL, "FilterIterator")              \
    X(RANGE_ITERATOR, ITERATOR, GLOBAL, "RangeIterator")                \
    X(STRING_ITERATOR, ITERATOR, GLOBAL, "StringIterator")              \
    X(STREAM, OBJECT, GLOBAL, "Stream")                                 \
    X(LINES, OBJECT, SYS, "Lines")                                      \
    X(THREAD, OBJECT, SYS, "Thread")                                    \
    X(CHANNEL, OBJECT, SYS, "Channel")                                  \
    X(PROCESS, OBJECT, GLOBAL, "Process")                               \
    X(EXCEPTION, OBJECT, ERR, "Exception")                              \
    X(SYSTEM_ERROR, EXCEPTION, ERR, "SystemError")                      \
    X(ARG_ERROR, SYSTEM_ERROR, ERR, "ArgError")                         \
    X(BOUNDS_ERROR, SYSTEM_ERROR, ERR, "BoundsError")                   \
    X(IO_ERROR, SYSTEM_ERROR, ERR, "IOError")                           \
    X(INPUT_ERROR, SYSTEM_ERROR, ERR, "InputError")                     \
    X(INTEGRITY_ERROR, SYSTEM_ERROR, ERR, "IntegrityError")             \
    X(UTF8_INTEGRITY_ERROR, INTEGRITY_ERROR, ERR, "UTF8IntegrityError") \
    X(LANG_ERROR, SYSTEM_ERROR, ERR, "LangError")                       \
    X(MODULE_ERROR, SYSTEM_ERROR, ERR, "ModuleError")                   \
    X(NOT_SUPPORTED_ERROR, SYSTEM_ERROR, ERR, "NotSupportedError")      \
    X(PARSE_ERROR, SYSTEM_ERROR, ERR, "ParseError")                     \
    X(READ_ONLY_ERROR, SYSTEM_ERROR, ERR, "ReadOnlyError")              \
    X(PROTECTED_ERROR, READ_ONLY_ERROR, ERR, "ProtectedError")          \
    X(SLOT_ERROR, SYSTEM_ERROR, ERR, "SlotError")                       \
    X(SYSTEM_ARG_ERROR, SYSTEM_ERROR, ERR, "SystemArgError")            \
    X(TYPE_ERROR, SYSTEM_ERROR, ERR, "TypeError")                       \
    X(STACK_OVERFLOW_ERROR, SYSTEM_ERROR, ERR, "StackOverflowError")    \
    X(MEMORY_ERROR, SYSTEM_ERROR, ERR, "MemoryError")                   \
    X(SCOPE_ERROR, SYSTEM_ERROR, ERR, "ScopeError")                     \
    X(DISCARD_ERROR, SYSTEM_ERROR, ERR, "DiscardError")                 \
    X(INTERRUPT, OBJECT, ERR, "Interrupt")

#define SX_AS_PROTO_ID(id, parent, holder, name) SX_PROTO_##id,
typedef enum { SX_PROTOTYPES(SX_AS_PROTO_ID) SX_PROTO_COUNT, SX_PROTO_NOWHERE } sx_proto_id;

#define SX_PROTO(vm, id) ((vm)->prototypes[SX_PROTO_##id])

#endif
