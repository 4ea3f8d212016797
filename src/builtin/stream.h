/* Streams, as the command and a host see them. */
#ifndef SX_BUILTIN_STREAM_H
#define SX_BUILTIN_STREAM_H

#include "object/runtime.h"

/* Writes out what the runtime's streams still hold: standard output, and files that were never closed.
 * Returns 0, or the errno of the first write that failed without the program being told, now or earlier; then
 * `*name`, if `name` is not NULL, says which stream. Call it when a run ends, and before printing beside it.
 */
int sx_streams_flush(sx_vm *vm, const char **name);

/* Flushes, and closes every file and pipe that the runtime opened. For when it is destroyed. */
void sx_streams_close(sx_vm *vm);

/* Takes output in place of a file descriptor. Returns 0, or an errno. */
typedef int sx_writer(void *context, const char *bytes, size_t length);

/* Sends standard output (`descriptor` 1) or standard error (2) to `writer`, or back again if that is NULL. */
void sx_stream_redirect(sx_vm *vm, int descriptor, sx_writer *writer, void *context);

#endif
