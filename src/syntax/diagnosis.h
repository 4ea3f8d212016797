/* Hints that errors outside the parser can use too. */
#ifndef SX_SYNTAX_DIAGNOSIS_H
#define SX_SYNTAX_DIAGNOSIS_H

/* A hint if `text` has a curly quote or an invisible space, as code pasted from a page does; else NULL. Both
 * are name characters, so they often get past the parser and end in a failed lookup. */
const char *sx_pasted_character_hint(const char *text);

#endif
