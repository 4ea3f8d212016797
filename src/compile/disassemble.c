#include "compile/disassemble.h"

#include "object/symbol.h"

#include <inttypes.h>

typedef struct listing {
    const char *name;
    const char *operands;
} listing;

#define AS_LISTING(name, operands) {#name, operands},
static const listing listings[] = {SX_OPCODES(AS_LISTING)};

static void print_register(sx_register at, FILE *out)
{
    if (at == SX_DISCARD)
        (void)fputs(" _", out);
    else if (at == SX_SELF)
        (void)fputs(" self", out);
    else
        (void)fprintf(out, " r%d", at / SX_REGISTER);
}

static void print_target(const char *label, const sx_code *code, const sx_instruction *from, int32_t distance,
                         FILE *out)
{
    (void)fprintf(out, " %s %td", label, from - code->instructions + distance / (int32_t)sizeof *from);
}

static void print_operand(char operand, const sx_code *code, const sx_instruction *instruction, FILE *out)
{
    const sx_symbol *name = sx_site_of(code, instruction)->name;
    switch (operand) {
    case 'n':
        (void)fprintf(out, " %d", instruction->b);
        break;
    case 'k':
        (void)fprintf(out, " %" PRId64, instruction->k.integer);
        break;
    case 's':
        (void)fprintf(out, " '%s", name ? name->text : "");
        break;
    case 'j':
        print_target("to", code, instruction, instruction->jump, out);
        break;
    default:
        print_register(operand == 'a'   ? instruction->a
                       : operand == 'b' ? instruction->b
                                        : instruction->d,
                       out);
    }
}

void sx_disassemble(const sx_code *code, FILE *out)
{
    const sx_block *block = code->block;
    (void)fprintf(out, "%s at %s:%" PRIu32 ":%" PRIu32 ", %" PRIu32 " registers\n",
                  block->name.bytes                 ? block->name.bytes
                  : code->role == SX_ROLE_STATEMENT ? "statement"
                                                    : "block",
                  block->source->name, block->position.line, block->position.column,
                  code->frame_size / SX_REGISTER);
    for (uint32_t i = 1; i < code->instruction_count; i++) {
        const sx_instruction *instruction = &code->instructions[i];
        if (i == code->cold_start)
            (void)fputs("  when a shortcut fails:\n", out);
        (void)fprintf(out, "%6" PRIu32 "  line %-4" PRIu32 " %-15s", i, code->sites[i].position.line,
                      listings[instruction->op].name);
        for (const char *operand = listings[instruction->op].operands; *operand; operand++)
            print_operand(*operand, code, instruction, out);
        if (instruction->fail && instruction->op != SX_OP_RETURN && instruction->op != SX_OP_JUMP &&
            instruction->op != SX_OP_LOOP)
            print_target("else", code, instruction, instruction->fail, out);
        (void)fputc('\n', out);
    }
}
