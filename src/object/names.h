/* The symbols that C code uses, interned when a runtime starts. Read one with SX_NAME(vm, id). */
#ifndef SX_OBJECT_NAMES_H
#define SX_OBJECT_NAMES_H

#define SX_NAMES(X)                      \
    X(again, "again")                    \
    X(and_, "and")                       \
    X(append, "append")                  \
    X(assignable, "assignable")          \
    X(assoc, "assoc")                    \
    X(builder, "builder")                \
    X(call, "call")                      \
    X(caller, "caller")                  \
    X(can_hold, "canHold?")              \
    X(car_field, "~car")                 \
    X(cdr_field, "~cdr")                 \
    X(clone, "clone")                    \
    X(closure, "closure")                \
    X(discarded, "discarded")            \
    X(do_, "do")                         \
    X(dynamic, "dynamic")                \
    X(dynamic_dynamic, "$dynamic")       \
    X(dynamic_last, "$last")             \
    X(dynamic_lexical, "$lexical")       \
    X(dynamic_next, "$next")             \
    X(element, "element")                \
    X(else_, "else")                     \
    X(equal, "==")                       \
    X(file, "file")                      \
    X(finish, "finish")                  \
    X(greater, ">")                      \
    X(has_slot, "slot?")                 \
    X(is, "is?")                         \
    X(is_end, "end?")                    \
    X(iterator, "iterator")              \
    X(last, "last")                      \
    X(less, "<")                         \
    X(lexical, "lexical")                \
    X(line, "line")                      \
    X(literal, "literal")                \
    X(make, "make")                      \
    X(map_in_place, "map!")              \
    X(matches, "=~")                     \
    X(me, "me")                          \
    X(message, "message")                \
    X(meta, "meta")                      \
    X(missed, "missed")                  \
    X(missing, "missing")                \
    X(mixin, "mixin")                    \
    X(name_as, "::")                     \
    X(next, "next")                      \
    X(not_, "not")                       \
    X(object_instance, "objectInstance") \
    X(operators, "operators")            \
    X(or_, "or")                         \
    X(parent, "parent")                  \
    X(plus, "+")                         \
    X(prec, "prec")                      \
    X(pretty, "pretty")                  \
    X(dynamic_stdout, "$stdout")         \
    X(putln, "putln")                    \
    X(puts, "puts")                      \
    X(return_, "return")                 \
    X(self, "self")                      \
    X(set_element, "element=")           \
    X(set_slot, "slot=")                 \
    X(slot_name, "slotName")             \
    X(stack, "stack")                    \
    X(start, "start")                    \
    X(step, "step")                      \
    X(this_, "this")                     \
    X(throw_, "throw")                   \
    X(stringify, "stringify")            \
    X(to_bool, "toBool")                 \
    X(to_string, "toString")             \
    X(visit, "visit")                    \
    X(visit_until, "visitUntil")         \
    X(when, "when")

#define SX_AS_NAME_ID(id, text) SX_NAME_##id,
typedef enum { SX_NAMES(SX_AS_NAME_ID) SX_NAME_COUNT } sx_name_id;

/* What every call binds in its scopes. */
#define SX_BINDING_NAMES                                                                                    \
    SX_NAME_self, SX_NAME_again, SX_NAME_caller, SX_NAME_lexical, SX_NAME_dynamic, SX_NAME_dynamic_lexical, \
        SX_NAME_dynamic_dynamic

#define SX_NAME(vm, id) ((vm)->names[SX_NAME_##id])

#endif
