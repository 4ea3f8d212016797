/* What the standard modules `random`, `time` and `unicode` need from the host. All of it is private. */
#include "builtin/builtin.h"
#include "builtin/library.h"

#include <sys/random.h>
#include <time.h>
#include <utf8proc.h>

/* ---- random ---- */

static uint64_t new_seed(void)
{
    uint64_t seed = 0;
    if (getentropy(&seed, sizeof seed) == 0)
        return seed;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return sx_hash_word((uint64_t)now.tv_sec) ^ (uint64_t)now.tv_nsec;
}

/* SplitMix64. The method's data is the state, which is 0 until it is seeded. */
static sx_value sys_random(sx_vm *vm, sx_value self, sx_value *args)
{
    uint64_t *state = sx_primitive_data(vm);
    if (*state == 0)
        *state = new_seed();
    uint64_t word = *state += 0x9E3779B97F4A7C15U;
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9U;
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBU;
    return sx_int(vm, (int64_t)(word >> 33));
}

static const sx_primitive random_primitive = {"random", sys_random, "ignored",
                                              "A pseudorandom integer of 31 bits, seeded anew in each run."};

/* ---- time ---- */

static sx_value date_time_new(sx_vm *vm, sx_value prototype, struct tm *(*split)(const time_t *, struct tm *))
{
    time_t now = time(NULL);
    struct tm parts;
    if (!split(&now, &parts))
        return sx_throw(vm, SX_PROTO_NOT_SUPPORTED_ERROR, "The system clock is outside the calendar");
    const struct {
        const char *name;
        sx_value value;
    } fields[] = {
        {"year", sx_int(vm, parts.tm_year + INT64_C(1900))},
        {"monthNumber", sx_int(vm, parts.tm_mon)},
        {"day", sx_int(vm, parts.tm_mday)},
        {"yearDay", sx_int(vm, parts.tm_yday + 1)},
        {"weekdayNumber", sx_int(vm, parts.tm_wday)},
        {"hour", sx_int(vm, parts.tm_hour)},
        {"minute", sx_int(vm, parts.tm_min)},
        {"second", sx_int(vm, parts.tm_sec)},
        {"raw", sx_int(vm, now)},
        {"dst?", sx_bool(vm, parts.tm_isdst > 0)},
    };
    sx_object *moment = sx_object_new(vm, sx_object_of(vm, prototype));
    for (size_t i = 0; i < SX_COUNT(fields); i++)
        sx_define(vm, moment, sx_intern(vm, fields[i].name), fields[i].value);
    return sx_value_of(moment);
}

static sx_value sys_local_time(sx_vm *vm, sx_value self, sx_value *args)
{
    /* The program may have changed TZ. Any other runtime must not read it, since that one may be setting it.
     */
    if (!vm->library->environment)
        tzset();
    return date_time_new(vm, args[0], localtime_r);
}

static sx_value sys_universal_time(sx_vm *vm, sx_value self, sx_value *args)
{
    return date_time_new(vm, args[0], gmtime_r);
}

/* ---- unicode ---- */

static sx_value sys_category(sx_vm *vm, sx_value self, sx_value *args)
{
    bool fits = sx_is(args[0], SX_INT) && args[0].as.integer >= 0 && args[0].as.integer <= INT32_MAX;
    if (!fits)
        return sx_throw(vm, SX_PROTO_ARG_ERROR, "Expected a code point");
    return sx_symbol_value(vm, sx_intern(vm, utf8proc_category_string((int32_t)args[0].as.integer)));
}

static const sx_primitive sys_primitives[] = {
    {"localTime", sys_local_time, "ignored: held prototype",
     "A child of `prototype` with the fields of this moment in the local zone."},
    {"universalTime", sys_universal_time, "ignored: held prototype", "As `localTime`, in UTC."},
    {"category", sys_category, "ignored: number codePoint",
     "The symbol of a general category, such as `'Lu`."},
};

void sx_install_standard_modules(sx_vm *vm)
{
    sx_object *sys = SX_PROTO(vm, SYS);
    SX_DEFINE_PRIMITIVES(vm, sys, sys_primitives);
    sx_define(vm, sys, sx_intern(vm, random_primitive.name),
              sx_primitive_new(vm, &random_primitive, sx_new(vm, sizeof(uint64_t))));
}
