#include "fuzz/target.h"

#include "syntax/archive.h"
#include "syntax/lint.h"

#include <gc.h>
#include <stdlib.h>

enum { MAX_HEAP = 256 << 20 };

void fuzz_tree(sx_heap *heap, const sx_block *program)
{
    sx_lint(heap, program);

    sx_text written = sx_archive_write(heap, program);
    sx_archive archive;
    if (sx_archive_read(heap, written, &archive) != SX_ARCHIVE_OK)
        abort();
    /* The header is written from the text of the source. */
    ((sx_source *)archive.program->source)->text = program->source->text;
    sx_text rewritten = sx_archive_write(heap, archive.program);
    if (rewritten.length != written.length || memcmp(rewritten.bytes, written.bytes, written.length) != 0)
        abort();
    fuzz_program(program);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Static, so that its free lists last from one input to the next. */
    static sx_heap heap;
    jmp_buf exhausted;
    sx_memory_start();
    GC_set_max_heap_size(MAX_HEAP);
    if (setjmp(exhausted))
        abort();
    heap.exhausted = &exhausted;
    fuzz_input(&heap, (sx_text){(const char *)data, size});
    heap.exhausted = NULL;
    return 0;
}
