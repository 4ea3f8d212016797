/* Listing bytecode, for --disassemble. */
#ifndef SX_COMPILE_DISASSEMBLE_H
#define SX_COMPILE_DISASSEMBLE_H

#include "compile/code.h"

#include <stdio.h>

void sx_disassemble(const sx_code *code, FILE *out);

#endif
