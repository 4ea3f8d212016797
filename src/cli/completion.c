#include "cli/completion.h"

#include "builtin/import.h"
#include "machine/spelling.h"
#include "object/array.h"
#include "object/text.h"
#include "syntax/lexer.h"

#include <dirent.h>
#include <sys/stat.h>

enum { MAX_NESTING = 64 };

/* ---- What the word would be sent to ---- */

typedef enum { AT_START, KNOWN, UNKNOWN } chain_state;

typedef struct chain {
    chain_state state;
    sx_value value; /* once it is known */
    bool has_arrow; /* so the list around it is a Dict */
} chain;

typedef struct reading {
    sx_vm *vm;
    const sx_script *scopes;
    chain chains[MAX_NESTING]; /* one for each open bracket, and the outermost */
    size_t depth;
    bool follows_use;
} reading;

static sx_value scope_for(const sx_script *scopes, const char *name)
{
    return sx_value_of(name[0] == '$' ? scopes->dynamic : scopes->lexical);
}

static sx_value find_slot(sx_vm *vm, sx_value receiver, sx_symbol *name)
{
    sx_value found = sx_lookup(vm, receiver, name);
    sx_object *level = sx_view_of(vm, receiver);
    for (size_t left = sx_hierarchy_size(vm, level); left > 0 && !sx_is_bound(found); left--) {
        sx_value module = sx_module_behind(vm, level);
        found = sx_is_bound(module) ? sx_lookup(vm, module, name) : found;
        level = sx_parent(vm, level);
    }
    return sx_import_resolve(vm, found);
}

/* What a method answers is known only by running it. */
static void take_name(reading *read, chain *current, const char *name)
{
    if (current->state == UNKNOWN)
        return;
    sx_value receiver = current->state == AT_START ? scope_for(read->scopes, name) : current->value;
    current->value = find_slot(read->vm, receiver, sx_intern(read->vm, name));
    current->state = sx_is_inert(current->value) ? KNOWN : UNKNOWN;
}

/* Past the start of a chain, a value is an argument. */
static void take_value(chain *current, sx_value value)
{
    current->state = current->state == AT_START && sx_is_bound(value) ? KNOWN : UNKNOWN;
    current->value = value;
}

static sx_value like_constant(const sx_vm *vm, sx_node_kind kind)
{
    if (kind == SX_NODE_STRING)
        return SX_PROTO_VALUE(vm, STRING);
    return kind == SX_NODE_SYMBOL ? SX_PROTO_VALUE(vm, SYMBOL) : SX_PROTO_VALUE(vm, NUMBER);
}

static sx_value like_brackets(const sx_vm *vm, sx_token_kind closer, const chain *inside)
{
    if (closer == SX_TOKEN_CLOSE_LIST)
        return inside->has_arrow ? SX_PROTO_VALUE(vm, DICT) : SX_PROTO_VALUE(vm, ARRAY);
    if (closer == SX_TOKEN_CLOSE_METHOD)
        return SX_PROTO_VALUE(vm, METHOD);
    return inside->state == KNOWN ? inside->value : SX_NO_VALUE;
}

static void take_token(reading *read, const sx_token *token)
{
    chain *current = &read->chains[read->depth];
    sx_token_kind kind = token->kind;
    if (kind != SX_TOKEN_OPEN_GROUP && kind != SX_TOKEN_COLON)
        read->follows_use = kind == SX_TOKEN_NAME && sx_text_is(token->value.as.text, "use");

    if (kind == SX_TOKEN_NAME) {
        take_name(read, current, token->value.as.text.bytes);
    } else if (kind == SX_TOKEN_CONSTANT) {
        take_value(current, like_constant(read->vm, token->value.kind));
    } else if (kind == SX_TOKEN_SIGIL) {
        current->state = UNKNOWN;
    } else if (kind >= SX_TOKEN_OPEN_QUOTED && kind <= SX_TOKEN_OPEN_GROUP) {
        read->depth += read->depth + 1 < MAX_NESTING;
        read->chains[read->depth] = (chain){.state = AT_START};
    } else if (kind >= SX_TOKEN_CLOSE_LIST && kind <= SX_TOKEN_CLOSE_GROUP) {
        read->depth -= read->depth > 0;
        take_value(&read->chains[read->depth], like_brackets(read->vm, kind, current));
    } else if (kind != SX_TOKEN_HOLD) {
        *current = (chain){AT_START, .has_arrow = current->has_arrow || kind == SX_TOKEN_ARROW};
    }
}

/* Gives `read`, unless that is NULL, the tokens of the bytes. Returns whether a name could follow them. */
static bool read_tokens(sx_vm *vm, const char *line, size_t length, reading *read)
{
    sx_buffer text = {.heap = &vm->heap};
    sx_buffer_add(&text, line, length);
    sx_buffer_add_text(&text, " x");
    sx_lexer lexer;
    sx_lexer_start(&lexer, &vm->heap, (sx_text){sx_buffer_text(&text), text.length});
    while (sx_lexer_next(&lexer) > SX_TOKEN_ERROR) {
        if (lexer.token.start > text.bytes + length)
            return true;
        if (read)
            take_token(read, &lexer.token);
    }
    return false;
}

static bool ends_in(const char *line, size_t length, const char *end)
{
    return length >= strlen(end) && memcmp(line + length - strlen(end), end, strlen(end)) == 0;
}

/* A quote alone is no token. */
static bool ends_in_quote(const char *line, size_t length)
{
    return ends_in(line, length, "'") && !ends_in(line, length, "#'");
}

bool sx_is_in_text(sx_vm *vm, const char *line, size_t length)
{
    return !read_tokens(vm, line, length - ends_in_quote(line, length), NULL);
}

/* ---- Offers ---- */

typedef struct search {
    sx_vm *vm;
    const char *prefix;
    sx_completions found;
} search;

static void offer(search *wanted, const char *word, size_t length)
{
    if (length < strlen(wanted->prefix) || strncmp(word, wanted->prefix, strlen(wanted->prefix)) != 0)
        return;
    sx_heap *heap = &wanted->vm->heap;
    sx_completions *found = &wanted->found;
    found->words = sx_grow(heap, (void *)found->words, found->count, sizeof *found->words);
    found->words[found->count++] = sx_copy_text(heap, word, length);
}

static void offer_slot(void *context, const sx_symbol *name)
{
    offer(context, name->text, name->length);
}

/* A lexical scope inherits the `$` names of `global`, but a bare one is not looked up there. */
static void offer_variable(void *context, const sx_symbol *name)
{
    const search *wanted = context;
    if ((name->text[0] == '$') == (wanted->prefix[0] == '$'))
        offer_slot(context, name);
}

/* `inner` is the folders that the word has so far, as in `shapes/`. */
static void offer_file(search *wanted, const char *folder, const char *inner, const char *name)
{
    sx_buffer path = {.heap = &wanted->vm->heap};
    sx_buffer_format(&path, "%s%s", folder, name);
    struct stat status;
    if (name[0] == '.' || stat(sx_buffer_text(&path), &status) != 0)
        return;
    path.length = 0;
    sx_buffer_format(&path, "%s%s%s", inner, name, S_ISDIR(status.st_mode) ? "/" : "");
    const char *word = sx_buffer_text(&path);
    if (S_ISDIR(status.st_mode))
        offer(wanted, word, path.length);
    else if (ends_in(word, path.length, ".lat") || ends_in(word, path.length, ".latc"))
        offer(wanted, word, (size_t)(strrchr(word, '.') - word));
}

static void offer_folder(search *wanted, const char *root)
{
    sx_heap *heap = &wanted->vm->heap;
    const char *slash = strrchr(wanted->prefix, '/');
    const char *inner = sx_copy_text(heap, wanted->prefix, slash ? (size_t)(slash + 1 - wanted->prefix) : 0);
    sx_buffer folder = {.heap = heap};
    sx_buffer_format(&folder, "%s%s", root, inner);
    DIR *listing = opendir(sx_buffer_text(&folder));
    if (!listing)
        return;
    /* cppcheck-suppress readdirCalled ; no other thread has this listing */
    for (const struct dirent *file; (file = readdir(listing));)
        offer_file(wanted, folder.bytes, inner, file->d_name);
    closedir(listing);
}

static void offer_modules(search *wanted, const sx_script *scopes)
{
    sx_vm *vm = wanted->vm;
    sx_value loader = sx_lookup_from(vm, scopes->dynamic, sx_intern(vm, "$moduleLoader"));
    sx_value folders = sx_is_bound(loader) ? sx_lookup(vm, loader, sx_intern(vm, "loadPath")) : loader;
    for (size_t i = 0; sx_is(folders, SX_ARRAY) && i < folders.as.array->count; i++)
        if (sx_is(folders.as.array->items[i], SX_STRING))
            offer_folder(wanted, sx_string_text(vm, folders.as.array->items[i].as.string));
}

sx_completions sx_complete(sx_vm *vm, const sx_script *scopes, const char *line, size_t start, size_t end)
{
    search wanted = {vm, .prefix = sx_copy_text(&vm->heap, line + start, end - start)};
    reading read = {.vm = vm, .scopes = scopes};
    bool is_symbol = ends_in_quote(line, start);
    if (!read_tokens(vm, line, start - is_symbol, &read))
        return wanted.found;

    const chain *current = &read.chains[read.depth];
    if (is_symbol && read.follows_use)
        offer_modules(&wanted, scopes);
    else if (!is_symbol && current->state == KNOWN)
        sx_each_slot_name(vm, current->value, offer_slot, &wanted);
    else if (!is_symbol && (current->state == AT_START || ends_in(line, start, "#'")))
        sx_each_slot_name(vm, scope_for(scopes, wanted.prefix), offer_variable, &wanted);
    return wanted.found;
}
