/* The report of an uncaught throw. */
#ifndef SX_MACHINE_REPORT_H
#define SX_MACHINE_REPORT_H

#include "machine/primitive.h"

/* A step, on what was thrown, that writes the report while the frames are still there, and ends the run. */
sx_next sx_report_uncaught;

#endif
