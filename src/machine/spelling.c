#include "machine/spelling.h"

#include "compile/code.h"
#include "object/slots.h"

#include <limits.h>
#include <string.h>

enum { LONGEST_NAME = 64, SHORTEST_GUESSED = 3, BYTES_PER_EDIT = 4, MOST_EDITS = 3 };

sx_value sx_module_behind(sx_vm *vm, sx_object *level)
{
    sx_value missing = sx_get_own(vm, level, SX_NAME(vm, missing));
    if (!sx_is(missing, SX_METHOD) || missing.as.method->code->role != SX_ROLE_IMPORT)
        return SX_NO_VALUE;
    return ((const sx_open_module *)missing.as.method->data)->module;
}

static void visit_hierarchy(sx_vm *vm, sx_value receiver, bool has_imports, sx_name_visitor *visit,
                            void *context)
{
    sx_object *level = sx_view_of(vm, receiver);
    for (size_t left = sx_hierarchy_size(vm, level); left > 0; left--, level = sx_parent(vm, level)) {
        sx_keys keys = sx_own_keys(vm, level);
        for (size_t i = 0; i < keys.count; i++)
            if (!(keys.names[i]->flags & SX_SYMBOL_GENERATED))
                visit(context, keys.names[i]);
        sx_value module = has_imports ? sx_module_behind(vm, level) : SX_NO_VALUE;
        if (sx_is_bound(module))
            visit_hierarchy(vm, module, false, visit, context);
    }
}

void sx_each_slot_name(sx_vm *vm, sx_value receiver, sx_name_visitor *visit, void *context)
{
    visit_hierarchy(vm, receiver, true, visit, context);
}

static bool is_same_letter(char a, char b)
{
    int lower = a | ('a' - 'A');
    return a == b || (lower >= 'a' && lower <= 'z' && lower == (b | ('a' - 'A')));
}

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* How many bytes must be added, dropped, changed or swapped. Case is free. */
static unsigned edits_between(const sx_symbol *from, const sx_symbol *to)
{
    const char *a = from->text;
    const char *b = to->text;
    unsigned char edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= from->length; i++) {
        for (size_t j = 0; j <= to->length; j++) {
            unsigned best = (unsigned)(i + j);
            if (i > 0 && j > 0)
                best = least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                             edits[i - 1][j - 1] + !is_same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = least(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = (unsigned char)best;
        }
    }
    return edits[from->length][to->length];
}

/* Lower is nearer, and UINT_MAX too far. The first letter breaks a tie, and a name that only starts the same
 * comes after any misspelling. */
static unsigned distance(const sx_symbol *name, const sx_symbol *slot)
{
    if (slot == name || slot->length > LONGEST_NAME)
        return UINT_MAX;
    bool is_short = name->length < SHORTEST_GUESSED;
    unsigned allowed = is_short ? 0 : least((unsigned)(name->length + 2) / BYTES_PER_EDIT, MOST_EDITS);
    unsigned edits = edits_between(name, slot);
    if (edits <= allowed)
        return 2 * edits + (slot->text[0] != name->text[0]);
    return !is_short && strncmp(slot->text, name->text, name->length) == 0 ? 2 * (MOST_EDITS + 1) : UINT_MAX;
}

typedef struct guess {
    const sx_symbol *name;
    const sx_symbol *nearest;
    unsigned distance;
} guess;

static void consider(void *context, const sx_symbol *slot)
{
    guess *best = context;
    unsigned away = distance(best->name, slot);
    if (away < best->distance)
        *best = (guess){best->name, slot, away};
}

const sx_symbol *sx_nearest_slot(sx_vm *vm, sx_value receiver, const sx_symbol *name)
{
    guess best = {name, NULL, UINT_MAX};
    if (name->length <= LONGEST_NAME)
        sx_each_slot_name(vm, receiver, consider, &best);
    return best.nearest;
}
