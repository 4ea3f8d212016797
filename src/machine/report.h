/* The report of a throw, written while its frames are still there. */
#ifndef SX_MACHINE_REPORT_H
#define SX_MACHINE_REPORT_H

#include "base/buffer.h"
#include "machine/primitive.h"
#include "syntax/tree.h"

/* Steps on what was thrown. The first answers the report, a String of whole lines, whatever the program has
 * done to the library. The second ends the run with that, unless a debugger resumes it. */
sx_next sx_write_report;
sx_next sx_report_uncaught;

/* Adds the line of source at `position`, numbered and with a caret, if the text is at hand. */
void sx_add_excerpt(sx_buffer *report, const sx_source *source, sx_position position);

#endif
