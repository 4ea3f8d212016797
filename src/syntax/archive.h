/* Compiled files: a syntax tree as bytes that any machine and any later release can read. */
#ifndef SX_SYNTAX_ARCHIVE_H
#define SX_SYNTAX_ARCHIVE_H

#include "syntax/header.h"

typedef struct sx_archive {
    sx_block *program; /* its source has a name and no text */
    sx_header header;
} sx_archive;

typedef enum {
    SX_ARCHIVE_OK,
    SX_ARCHIVE_FOREIGN,
    SX_ARCHIVE_NEWER,
    SX_ARCHIVE_TRUNCATED,
    SX_ARCHIVE_CORRUPT,
} sx_archive_status;

/* The contents of the compiled file for a program that was parsed from a decoded source. */
sx_text sx_archive_write(sx_heap *heap, const sx_block *program);

/* Whether these contents of a file start with the magic number, which no source can. */
bool sx_is_archive(sx_text contents);

/* Accepts any bytes. With SX_ARCHIVE_OK, the tree keeps every rule of tree.h and the limit on nesting. */
sx_archive_status sx_archive_read(sx_heap *heap, sx_text contents, sx_archive *archive);

/* What is wrong with a file, worded to follow its name. */
const char *sx_archive_problem(sx_archive_status status);

#endif
