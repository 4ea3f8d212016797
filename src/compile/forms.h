/* Forms: the library's control structures and declarations, inlined where they are written with literal
 * blocks. Each has a guard that its names still mean the library's methods, and cold code that makes the
 * closures and sends the messages after all. */
#ifndef SX_COMPILE_FORMS_H
#define SX_COMPILE_FORMS_H

#include "compile/block.h"

/* Compiles the chain up to the end of its last form, and returns how many steps that is. */
size_t sx_compile_forms(sx_compiler *compiler, const sx_chain *chain);

/* A form that starts a chain returns how many steps it took, or 0, having emitted nothing. */
typedef size_t sx_opening_form(sx_compiler *compiler, const sx_chain *chain);

/* A form at step `at` also compiles its receiver, the steps from `from`. It returns its end, or 0. */
typedef size_t sx_sent_form(sx_compiler *compiler, const sx_chain *chain, size_t from, size_t at);

sx_opening_form sx_form_if, sx_form_do; /* branch_forms.c */
sx_sent_form sx_form_test, sx_form_tap;
sx_opening_form sx_form_while, sx_form_loop;                                    /* loop_forms.c */
sx_sent_form sx_form_count, sx_form_traversal;                                  /* traversal_forms.c */
sx_opening_form sx_form_call_cc, sx_form_exit, sx_form_clauses, sx_form_clause; /* exit_forms.c */
sx_opening_form sx_form_catch, sx_form_protect;                                 /* handler_forms.c */
sx_opening_form sx_form_takes, sx_form_local, sx_form_localize;                 /* variable_forms.c */
sx_opening_form sx_form_parent_store, sx_form_setter;

/* ---- Shared by the forms ---- */

/* Starts a guard that the chain's first name is the library's method, and that `facts` hold. Returns its
 * detour, or 0 if the name is something else already. */
sx_label sx_guard_form(sx_compiler *compiler, const sx_chain *chain, unsigned facts);

/* Whether the literal's one code has this role, or can be given it. For SX_ROLE_LAYER, its outer code. */
bool sx_may_have_role(const sx_compiler *compiler, const sx_block *literal, sx_role role);

/* Ends a form here. From `detour`, cold code does steps `from` to `to` in the general way, then comes here.
 */
size_t sx_end_form(sx_compiler *compiler, const sx_chain *chain, sx_label detour, size_t from, size_t to);

/* Whether the node is a block or a constant, so that evaluating it late, or never, cannot be noticed. */
bool sx_is_branch(const sx_compiler *compiler, const sx_node *node);
void sx_compile_branch(sx_compiler *compiler, const sx_node *node, sx_placement placement, sx_register to);

/* Reads argument `index`, from 0, as `takes` does, under a guard of its own. */
void sx_compile_take(sx_compiler *compiler, size_t index, sx_register to);

/* Makes the scope real, for a declaration that is not inlined and would define the variables up to `end`. */
void sx_abandon_variables(sx_compiler *compiler, uint32_t end);

#endif
