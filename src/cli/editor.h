/* Editing a line on the terminal, with readline. */
#ifndef SX_CLI_EDITOR_H
#define SX_CLI_EDITOR_H

#include "builtin/script.h"

/* For a primitive. Returns the line, which a paste may make several; Nil after Ctrl-D; or, after Ctrl-C,
 * SX_THROWN. Tab completes in `scopes`. */
sx_value sx_edit_line(sx_vm *vm, const char *prompt, const sx_script *scopes);

#endif
