#include "unit/host_fixture.h"

#include <stdio.h>

static bool write_to_capture(void *data, int stream, const char *bytes, size_t length)
{
    host_capture *kept = data;
    kept->length += (size_t)snprintf(kept->text + kept->length, sizeof kept->text - kept->length,
                                     stream == 2 ? "[%.*s]" : "%.*s", (int)length, bytes);
    atomic_store(&kept->has_written, true);
    return !kept->refuses;
}

sx_runtime *host_open_with_capture(host_capture *kept)
{
    return sx_open(&(sx_config){.write = write_to_capture, .write_data = kept});
}

sx_ref *host_run(sx_runtime *runtime, const char *source)
{
    return sx_run(runtime, "test", source);
}

void expect_shown(sx_runtime *runtime, const sx_ref *value, const char *expected)
{
    const char *text = sx_read_text(runtime, sx_invoke(runtime, value, "toString", 0, NULL), NULL);
    ck_assert_msg(text, "%s", sx_last_failure(runtime)->message);
    ck_assert_str_eq(text, expected);
}

void expect_result(sx_runtime *runtime, const char *source, const char *expected)
{
    expect_shown(runtime, host_run(runtime, source), expected);
}

void expect_failure(sx_runtime *runtime, bool has_succeeded, sx_status status, const char *text)
{
    const sx_failure *failure = sx_last_failure(runtime);
    ck_assert(!has_succeeded);
    ck_assert_msg(strstr(failure->message, text), "%s", failure->message);
    ck_assert_int_eq(failure->status, status);
    expect_result(runtime, "1 + 1.", "2");
}

void host_define(sx_runtime *runtime, const char *name, sx_host_method *function, void *data)
{
    ck_assert(sx_set_slot(runtime, sx_top_scope(runtime), name, sx_make_method(runtime, function, data)));
}

void host_collect(sx_runtime *runtime)
{
    ck_assert(host_run(runtime, "3 times do { 20000 times do { [$1 toString]. }. Kernel GC run. }."));
}

sx_ref *host_call_back(sx_runtime *runtime, sx_ref *self, size_t count, sx_ref *const *arguments, void *data)
{
    return sx_invoke(runtime, arguments[0], "call", count - 1, arguments + 1);
}
