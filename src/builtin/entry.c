#include "builtin/entry.h"

#include "builtin/builtin.h"
#include "builtin/meta.h"
#include "builtin/source_file.h"
#include "machine/machine.h"
#include "object/text.h"
#include "syntax/lexer.h"
#include "syntax/source.h"

static sx_text text_of(sx_vm *vm, sx_value string)
{
    return (sx_text){sx_string_text(vm, string.as.string), string.as.string->length};
}

static const sx_block *parse(sx_vm *vm, sx_text text, sx_object *scope, sx_syntax_error *error)
{
    const sx_source *source = sx_source_decode(&vm->heap, "", text.bytes, text.length, error);
    return source ? sx_parse(&vm->heap, source, sx_operators_of(vm, scope), error) : NULL;
}

bool sx_is_unfinished(sx_vm *vm, sx_text text, sx_object *scope)
{
    sx_syntax_error error = {0};
    return !parse(vm, text, scope, &error) && error.is_unfinished;
}

static sx_token_kind last_token(sx_vm *vm, sx_text text, sx_token_kind *before)
{
    sx_lexer lexer;
    sx_lexer_start(&lexer, &vm->heap, text);
    sx_token_kind last = SX_TOKEN_END;
    for (sx_token_kind next; last != SX_TOKEN_ERROR && (next = sx_lexer_next(&lexer)) != SX_TOKEN_END;) {
        *before = last;
        last = next;
    }
    return last;
}

/* These are whole statements to the parser, but do nothing without the send that usually follows. */
static bool awaits_a_clause(const sx_node *statement)
{
    static const char *const openers[] = {"if", "then", "while", "while*", "case", "catch", "resolve"};
    if (statement->kind != SX_NODE_CHAIN)
        return false;
    const sx_step *last = &statement->as.chain.steps[statement->as.chain.count - 1];
    if (last->kind != SX_STEP_SEND || last->is_assignment)
        return awaits_a_clause(last->arguments.items[last->arguments.count - 1]);
    for (size_t i = 0; i < SX_COUNT(openers) && last->has_list; i++)
        if (sx_text_is(last->name, openers[i]))
            return true;
    return false;
}

static sx_value sys_is_unfinished(sx_vm *vm, sx_value self, sx_value *args)
{
    return sx_bool(vm, sx_is_unfinished(vm, text_of(vm, args[0]), sx_object_of(vm, args[1])));
}

static sx_value sys_is_blank(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_syntax_error error;
    const sx_block *program = parse(vm, text_of(vm, args[0]), SX_PROTO(vm, GLOBAL), &error);
    return sx_bool(vm, program && program->statements.count == 0);
}

static sx_value sys_lacks_only_stop(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_text text = text_of(vm, args[0]);
    sx_buffer stopped = {.heap = &vm->heap};
    sx_buffer_add(&stopped, text.bytes, text.length);
    sx_buffer_add_text(&stopped, "\n.");
    sx_syntax_error error;
    const sx_block *program =
        parse(vm, (sx_text){stopped.bytes, stopped.length}, sx_object_of(vm, args[1]), &error);
    if (!program || program->statements.count == 0 || sx_is(args[2], SX_TRUE))
        return sx_bool(vm, program != NULL);

    sx_token_kind before = SX_TOKEN_END;
    sx_token_kind last = last_token(vm, text, &before);
    bool awaits_operand = last == SX_TOKEN_COLON || (last == SX_TOKEN_OPERATOR && before != SX_TOKEN_HOLD);
    return sx_bool(vm, !awaits_operand &&
                           !awaits_a_clause(program->statements.items[program->statements.count - 1]));
}

static sx_value sys_run_entry(sx_vm *vm, sx_value self, sx_value *args)
{
    sx_text text = text_of(vm, args[0]);
    sx_object *lexical = sx_object_of(vm, args[2]);
    const sx_source_file *file = sx_source_file_new(vm, text_of(vm, args[1]).bytes, text.bytes, text.length);
    const sx_block *program = file ? sx_program_of_file(vm, file, lexical) : NULL;
    return program ? sx_evaluate(vm, program, lexical, sx_object_of(vm, args[3]), NULL) : SX_THROWN;
}

static const sx_primitive sys_primitives[] = {
    {"unfinished?", sys_is_unfinished, "ignored: string text, held scope",
     "Whether the text is not a program, but more text could make it one."},
    {"blank?", sys_is_blank, "ignored: string text", "Whether the text has only space and comments."},
    {"lacksOnlyStop?", sys_lacks_only_stop, "ignored: string text, held scope, any insists",
     "Whether a full stop would finish the text. Unless it insists, not where more is likely to follow."},
    {"runEntry", sys_run_entry, "!ignored: string text, string name, held lexical, held dynamic",
     "As `Kernel eval`, but decodes the text as a file's, and gives it a name in traces."},
};

void sx_install_entry(sx_vm *vm)
{
    SX_DEFINE_PRIMITIVES(vm, SX_PROTO(vm, SYS), sys_primitives);
}
