/* Most slips are good syntax, and end in a failed lookup. The tokens around it tell which slip it was. */
#include "machine/hint.h"

#include "machine/spelling.h"
#include "object/text.h"
#include "syntax/diagnosis.h"
#include "syntax/lexer.h"

#include <inttypes.h>

/* A call that lacks its argument fails within this many frames, if it is to blame. */
enum { FRAMES_BLAMED = 4 };

static const char arithmetic[] = "+-*/^<>=";

/* ---- Tokens ---- */

typedef struct word {
    sx_token_kind kind;
    sx_position position;
    const char *name;     /* empty unless it is a name */
    uint32_t last_line;   /* a string may span several */
    uint32_t indentation; /* the column of the first token on its line */
} word;

/* Three tokens in a row. Past either end of the text they are of the kind SX_TOKEN_END. */
typedef struct phrase {
    word before;
    word at;
    word after;
} phrase;

static bool slide(sx_lexer *lexer, phrase *seen)
{
    seen->before = seen->at;
    seen->at = seen->after;
    sx_token_kind kind = lexer->token.kind == SX_TOKEN_ERROR ? SX_TOKEN_END : sx_lexer_next(lexer);
    sx_position position = lexer->token.value.position;
    bool is_name = kind == SX_TOKEN_NAME || kind == SX_TOKEN_OPERATOR;
    seen->after =
        (word){kind, position, is_name ? lexer->token.value.as.text.bytes : "", lexer->position.line,
               position.line > seen->at.last_line ? position.column : seen->at.indentation};
    return seen->at.kind > SX_TOKEN_ERROR;
}

typedef bool phrase_test(const phrase *seen, const void *wanted);

/* The first phrase of the source that passes, or one of nothing. */
static phrase find_phrase(sx_vm *vm, const sx_source *source, phrase_test *test, const void *wanted)
{
    const phrase nothing = {.before.name = "", .at.name = "", .after.name = ""};
    if (!source->text.bytes)
        return nothing;
    sx_lexer lexer = {0};
    sx_lexer_start(&lexer, &vm->heap, source->text);
    phrase seen = nothing;
    for (slide(&lexer, &seen); slide(&lexer, &seen);)
        if (test(&seen, wanted))
            return seen;
    return nothing;
}

static bool is_at_position(const phrase *seen, const void *wanted)
{
    const sx_position *position = wanted;
    return seen->at.position.line == position->line && seen->at.position.column == position->column;
}

static phrase phrase_at(sx_vm *vm, sx_place place)
{
    return find_phrase(vm, sx_source_at(place), is_at_position, &place.position);
}

static bool ends_value(word token)
{
    return token.kind == SX_TOKEN_CONSTANT ||
           (token.kind >= SX_TOKEN_CLOSE_LIST && token.kind <= SX_TOKEN_CLOSE_GROUP);
}

/* Whether the token starts a line, and continues a chain from the one before. */
static bool follows_unstopped_line(const phrase *seen)
{
    return seen->at.position.line > seen->before.last_line &&
           (ends_value(seen->before) || seen->before.kind == SX_TOKEN_NAME);
}

/* ---- A failed lookup ---- */

typedef struct failure {
    sx_vm *vm;
    sx_value receiver;
    sx_symbol *name;
    bool is_in_scope; /* the receiver is a scope */
    sx_frame_walk walk;
    sx_place place; /* the innermost of the user's */
    phrase text;
} failure;

static const char *say(sx_vm *vm, const char *format, ...) SX_PRINTF(2, 3);

static const char *say(sx_vm *vm, const char *format, ...)
{
    sx_buffer hint = {.heap = &vm->heap};
    va_list arguments;
    va_start(arguments, format);
    sx_buffer_vformat(&hint, format, arguments);
    va_end(arguments);
    return sx_buffer_text(&hint);
}

/* The value of a bare name, unless that is only a slot that every object has; or SX_NO_VALUE. */
static sx_value variable_at(sx_vm *vm, sx_place place, const char *text)
{
    sx_symbol *name = sx_intern(vm, text);
    bool is_dynamic = name->flags & SX_SYMBOL_DYNAMIC;
    sx_object *owner =
        sx_origin(vm, is_dynamic ? sx_scope_dynamic(vm, place.scope) : sx_scope_lexical(place.scope), name);
    return owner && owner != SX_PROTO(vm, OBJECT) ? sx_get_own(vm, owner, name) : SX_NO_VALUE;
}

static bool is_variable(const failure *failed)
{
    return sx_is_bound(variable_at(failed->vm, failed->place, failed->name->text));
}

/* Whether the lookup that failed is the one written at the place, and not one that this led to. */
static bool is_as_written(const failure *failed)
{
    const char *written = failed->text.at.name;
    size_t length = strlen(written);
    const char *name = failed->name->text;
    return length > 0 && strncmp(name, written, length) == 0 &&
           (name[length] == '\0' || strcmp(name + length, "=") == 0);
}

/* On the line that failed, or stuck to that name where it was meant to be defined. */
static bool is_pasted_nearby(const phrase *seen, const void *wanted)
{
    const failure *failed = wanted;
    return sx_pasted_character_hint(seen->at.name) &&
           (seen->at.position.line == failed->place.position.line ||
            strstr(seen->at.name, failed->name->text));
}

static const char *pasted_character(const failure *failed)
{
    word pasted = find_phrase(failed->vm, sx_source_at(failed->place), is_pasted_nearby, failed).at;
    const char *hint = sx_pasted_character_hint(pasted.name);
    if (!hint)
        return sx_pasted_character_hint(failed->name->text);
    return pasted.position.line == failed->place.position.line
               ? hint
               : say(failed->vm, "Look at line %" PRIu32 ". %s", pasted.position.line, hint);
}

static const char *say_stop_is_missing(sx_vm *vm, const phrase *seen)
{
    if (follows_unstopped_line(seen))
        return say(vm, "A full stop may be missing at the end of line %" PRIu32 ".", seen->before.last_line);
    return say(vm, "A full stop may be missing before `%s` on line %" PRIu32 ".", seen->at.name,
               seen->at.position.line);
}

/* The next statement's first name went to the result of this one. An indented line is meant to, as a rule. */
static const char *line_without_stop(const failure *failed)
{
    const phrase *text = &failed->text;
    bool looks_like_statement = text->at.position.column <= text->before.indentation || is_variable(failed);
    return is_as_written(failed) && follows_unstopped_line(text) && looks_like_statement
               ? say_stop_is_missing(failed->vm, text)
               : NULL;
}

static const char *statement_without_stop(const failure *failed)
{
    return is_as_written(failed) && ends_value(failed->text.before) && is_variable(failed)
               ? say_stop_is_missing(failed->vm, &failed->text)
               : NULL;
}

static bool is_swallowed_definition(const phrase *seen, const void *wanted)
{
    return (seen->after.kind == SX_TOKEN_DEFINE || seen->after.kind == SX_TOKEN_NAME_DEFINE) &&
           (follows_unstopped_line(seen) || seen->before.kind == SX_TOKEN_CONSTANT) &&
           strcmp(seen->at.name, wanted) == 0;
}

/* In `x := 1 y := 2`, it is the number that gets a slot `y`. */
static const char *definition_without_stop(const failure *failed)
{
    if (!failed->is_in_scope)
        return NULL;
    phrase found =
        find_phrase(failed->vm, sx_source_at(failed->place), is_swallowed_definition, failed->name->text);
    return found.at.kind == SX_TOKEN_NAME ? say_stop_is_missing(failed->vm, &found) : NULL;
}

static const char *absent_setter(const failure *failed)
{
    const char *name = failed->text.at.name;
    if (!is_as_written(failed) || strcmp(name, failed->name->text) == 0)
        return NULL;
    if (failed->is_in_scope && name[0] != '$')
        return say(failed->vm, "`%s = ...` needs `local '%s = ...` first. Or define it with `%s := ...`.",
                   name, name, name);
    return say(failed->vm, "Set a slot with `%s := ...`, or give it a setter with `assignable '%s`.", name,
               name);
}

/* `my-name` may be a misspelt name, so a hyphen counts as a minus only between operands. */
static bool is_operand(const failure *failed, const char *text, size_t length)
{
    sx_symbol *name = sx_intern_bytes(failed->vm, text, length);
    return strspn(text, "0123456789") >= length ||
           sx_is_bound(sx_lookup(failed->vm, failed->receiver, name)) ||
           sx_is_bound(variable_at(failed->vm, failed->place, name->text));
}

static const char *operator_without_spaces(const failure *failed)
{
    const char *name = failed->name->text;
    if (!is_as_written(failed) || failed->text.at.kind != SX_TOKEN_NAME || !strpbrk(name, arithmetic))
        return NULL;
    sx_buffer spaced = {.heap = &failed->vm->heap};
    bool has_only_operands = true;
    for (const char *at = name; *at;) {
        size_t length = strspn(at, arithmetic);
        if (length == 0) {
            length = strcspn(at, arithmetic);
            has_only_operands = has_only_operands && is_operand(failed, at, length);
        }
        sx_buffer_format(&spaced, "%s%.*s", at == name ? "" : " ", (int)length, at);
        at += length;
    }
    if (!has_only_operands &&
        (!strpbrk(name, "+*/^<>=") || sx_nearest_slot(failed->vm, failed->receiver, failed->name)))
        return NULL;
    return say(failed->vm, "`%s` is one name. An operator needs spaces around it: `%s`.", name,
               sx_buffer_text(&spaced));
}

/* For two names in a row, of which the second is a variable and the first may be a method. */
static const char *bare_argument(sx_vm *vm, sx_place place, word method, word argument)
{
    if (method.kind != SX_TOKEN_NAME || argument.kind != SX_TOKEN_NAME ||
        !sx_is_bound(variable_at(vm, place, argument.name)) ||
        sx_is_inert(variable_at(vm, place, method.name)))
        return NULL;
    if (argument.position.line > method.last_line)
        return NULL;
    return say(vm, "An argument that is not a literal needs parentheses: `%s (%s)`.", method.name,
               argument.name);
}

/* `f x` calls `f` with nothing, and sends `x` to the result. Either half may fail: this is the first. */
static const char *call_without_argument(sx_vm *vm, sx_frame_walk walk)
{
    sx_place place;
    const char *hint = NULL;
    for (int i = 0; i < FRAMES_BLAMED && !hint && sx_next_user_place(vm, &walk, &place); i++) {
        phrase text = phrase_at(vm, place);
        hint = bare_argument(vm, place, text.at, text.after);
    }
    return hint;
}

static const char *argument_without_parentheses(const failure *failed)
{
    const char *hint = NULL;
    if (is_as_written(failed) && !failed->is_in_scope)
        hint = bare_argument(failed->vm, failed->place, failed->text.before, failed->text.at);
    if (!hint && (failed->name->argument > 0 || sx_is(failed->receiver, SX_NIL)))
        hint = call_without_argument(failed->vm, failed->walk);
    return hint;
}

static const char *absent_argument(const failure *failed)
{
    return failed->name->argument > 0 && failed->is_in_scope
               ? say(failed->vm, "The call needs an argument number %" PRIu32 ", and was not given one.",
                     failed->name->argument)
               : NULL;
}

static const char *self_of_a_block(const failure *failed)
{
    sx_value conditional = SX_PROTO_VALUE(failed->vm, CONDITIONAL);
    return strcmp(failed->text.before.name, "self") == 0 &&
                   sx_is_instance(failed->vm, failed->receiver, conditional)
               ? "Every block has its own `self`. Start the method with `localize.`, and use `this`."
               : NULL;
}

static const char *misspelling(const failure *failed)
{
    const sx_symbol *nearest = sx_nearest_slot(failed->vm, failed->receiver, failed->name);
    return nearest ? say(failed->vm, "did you mean `%s`?", nearest->text) : NULL;
}

/* The surest come first. */
static const char *(*const guesses[])(const failure *) = {
    pasted_character,       line_without_stop,       definition_without_stop,
    absent_setter,          operator_without_spaces, argument_without_parentheses,
    absent_argument,        self_of_a_block,         misspelling,
    statement_without_stop,
};

static const char *hint_for_lookup(sx_vm *vm, sx_value thrown, sx_frame_walk walk)
{
    sx_value name = sx_lookup(vm, thrown, SX_NAME(vm, slot_name));
    failure failed = {vm, sx_lookup(vm, thrown, SX_NAME(vm, object_instance)), .walk = walk};
    /* One with a message of its own, such as a Dict's for a key, is about something else. */
    if (!sx_is(name, SX_SYMBOL) || !sx_is_bound(failed.receiver) ||
        sx_is_bound(sx_get_own(vm, sx_view_of(vm, thrown), SX_NAME(vm, message))))
        return NULL;
    failed.name = name.as.symbol;
    if (!sx_next_user_place(vm, &walk, &failed.place))
        return misspelling(&failed);

    failed.is_in_scope = sx_is_instance(vm, failed.receiver, SX_PROTO_VALUE(vm, GLOBAL));
    failed.text = phrase_at(vm, failed.place);
    const char *hint = NULL;
    for (size_t i = 0; i < SX_COUNT(guesses) && !hint; i++)
        hint = guesses[i](&failed);
    return hint;
}

const char *sx_hint_for(sx_vm *vm, sx_value thrown, sx_frame_walk walk)
{
    sx_value own = sx_lookup(vm, thrown, sx_intern(vm, "hint"));
    if (sx_is(own, SX_STRING))
        return sx_string_text(vm, own.as.string);
    walk.wants_scopes = true;
    if (sx_is_instance(vm, thrown, SX_PROTO_VALUE(vm, SLOT_ERROR)))
        return hint_for_lookup(vm, thrown, walk);
    return sx_is_instance(vm, thrown, SX_PROTO_VALUE(vm, TYPE_ERROR)) ? call_without_argument(vm, walk)
                                                                      : NULL;
}
