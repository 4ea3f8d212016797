/* Any bytes as a source file, and as the text of an `eval`. */
#include "fuzz/target.h"
#include "syntax/excerpt.h"
#include "syntax/source.h"

#include <stdlib.h>

/* An error has a message, and points into a line that exists. */
static const sx_block *parse(sx_heap *heap, const sx_source *source)
{
    sx_syntax_error error = {0};
    const sx_block *program = sx_parse(heap, source, sx_standard_operators(), &error);
    if (!program && (!error.message || !sx_source_excerpt(heap, source, error.position).line))
        abort();
    return program;
}

void fuzz_input(sx_heap *heap, sx_text input)
{
    sx_syntax_error error;
    const sx_source *file = sx_source_decode(heap, "input", input.bytes, input.length, &error);
    const sx_block *program = parse(heap, file ? file : sx_source_new(heap, "", input.bytes, input.length));
    if (file && program)
        fuzz_tree(heap, program);
}
