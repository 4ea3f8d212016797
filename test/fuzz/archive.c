/* Any bytes as a compiled file: as they are, and with the checksum mended so that the body is read. */
#include "syntax/archive.h"

#include "fuzz/target.h"
#include "syntax/archive_format.h"

#include <stdlib.h>

void fuzz_input(sx_heap *heap, sx_text input)
{
    sx_archive archive;
    sx_archive_read(heap, input, &archive);
    if (input.length < SX_ARCHIVE_BODY_AT)
        return;

    /* AddressSanitizer sees an overrun only in malloc memory. */
    char *mended = malloc(input.length);
    if (!mended)
        abort();
    memcpy(mended, input.bytes, input.length);
    sx_archive_seal(mended, input.length);
    if (sx_archive_read(heap, (sx_text){mended, input.length}, &archive) == SX_ARCHIVE_OK)
        fuzz_tree(heap, archive.program);
    free(mended);
}
