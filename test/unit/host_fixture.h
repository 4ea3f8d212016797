/* What the tests of sextant.h share. */
#ifndef SX_UNIT_HOST_FIXTURE_H
#define SX_UNIT_HOST_FIXTURE_H

#include "sextant.h"
#include "unit/fixture.h"

/* What a runtime has written, with standard error in brackets. */
typedef struct host_capture {
    char text[256];
    size_t length;
    bool refuses;
    atomic_bool has_written;
} host_capture;

sx_runtime *host_open_with_capture(host_capture *kept);
sx_ref *host_run(sx_runtime *runtime, const char *source);
void expect_shown(sx_runtime *runtime, const sx_ref *value, const char *expected);
void expect_result(sx_runtime *runtime, const char *source, const char *expected);
void expect_failure(sx_runtime *runtime, bool has_succeeded, sx_status status, const char *text);
void host_define(sx_runtime *runtime, const char *name, sx_host_method *function, void *data);
void host_collect(sx_runtime *runtime);
sx_ref *host_call_back(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data);

#endif
