#include "cli/check.h"

#include "builtin/source_file.h"
#include "cli/console.h"
#include "syntax/archive.h"
#include "syntax/lint.h"
#include "syntax/source.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Each report is one line, in the form that editors know from compilers. */
static void report(const char *name, sx_position at, const char *kind, const char *message, const char *hint)
{
    fprintf(stderr, "%s:%" PRIu32 ":%" PRIu32 ": %s: %s%s%s\n", name, at.line, at.column, kind, message,
            hint ? ". " : "", hint ? hint : "");
}

static int check_text(sx_heap *heap, const char *name, sx_text text)
{
    sx_syntax_error error = {"This is a compiled file", "Check its source.", {1, 1}, false};
    const sx_source *source =
        sx_is_archive(text) ? NULL : sx_source_decode(heap, name, text.bytes, text.length, &error);
    const sx_block *program = source ? sx_parse(heap, source, sx_standard_operators(), &error) : NULL;
    if (!program) {
        report(name, error.position, "error", error.message, error.hint);
        return EXIT_FAILURE;
    }
    sx_warnings warnings = sx_lint(heap, program);
    for (size_t i = 0; i < warnings.count; i++)
        report(name, warnings.items[i].position, "warning", warnings.items[i].message, NULL);
    return EXIT_SUCCESS;
}

static int read_and_check(sx_vm *vm, const char *path)
{
    sx_buffer contents = {.heap = &vm->heap};
    int error = sx_read_whole(vm, path, &contents);
    if (error)
        return sx_complain_unreadable(path, error);
    return check_text(&vm->heap, path ? path : "(stdin)", (sx_text){contents.bytes, contents.length});
}

typedef struct checking {
    sx_vm *vm;
    const char *path;
    int status;
} checking;

static void perform_check(void *context)
{
    checking *asked = context;
    asked->status = read_and_check(asked->vm, asked->path);
}

int sx_check_file(sx_vm *vm, const char *path)
{
    checking asked = {vm, path, EXIT_FAILURE};
    if (!sx_heap_attempt(&vm->heap, perform_check, &asked))
        sx_complain("not enough memory to check %s", path ? path : "standard input");
    return asked.status;
}
