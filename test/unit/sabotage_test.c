/* Every method of the library, misused; and the world, taken apart. A call may return or throw, so the main
 * check is that the process lives. SEXTANT_SEED picks other random operands. */
#include "unit/fixture.h"

#include "builtin/stream.h"
#include "machine/signature.h"
#include "object/array.h"
#include "object/dict.h"
#include "object/shadow.h"

#include <gc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

enum { MAX_DEPTH = 300, MAX_ARGUMENTS = 4, MAX_INTERRUPTS = 4, TICK_MICROSECONDS = 20000 };

/* No string here names a file or a command. */
static const char odd_values[] =
    "orphan := { o := Object clone. o parent := o. o. }."
    "under := { o := #'$1. o parent := #'$2. #'o. }."
    "codeless := { m := { 1. } dup. Slots delete (#'m, 'closure). #'m. }."
    "[Nil, True, False, 0, -1, 3, 9223372036854775807, 10 ^ 30, 1 / 3, 2.5, 0.0 / 0.0, 1+2i, 5 clone,"
    " \"\", \"no-such-thing\", \"\\u00e9\\0\", \"no-such-thing\" clone, 'name, '$x, '$1, 'parent, 'closure,"
    " [], [1, \"\", [2]], '[a, b], [1] freeze, [=>], ['a => 1], Object, Object clone, Object clone freeze, "
    "orphan,"
    " under ([1], orphan), under (Object clone, Array), under (Object clone, 5), under (7, orphan), global,"
    " { lexical. } call, { $dynamic. } call (1), { $*. } call (1, 2), { $1. }, { { 1. }. }, { Nil throw. },"
    " #'codeless, Kernel cloneObject { 1. }, #'(Object clone), proc { True. }, callCC { $1. }, Cont, Method,"
    " if (True), while { False. }, 3 times, 3 times iterator, [1] iterator, ['a => 1] iterator,"
    " \"a\" iterator, [1] filter { True. } iterator, cons (1, 2), $stdout, Stream, Process, err ArgError "
    "clone,"
    " Kernel invoke { 1. }].";

typedef struct world {
    test_runtime runtime;
    sx_vm *vm;
    sx_array *operands;
    sx_array *methods;
    uint64_t random;
    int interrupts;
} world;

/* ---- A call that is endless by right is interrupted ---- */

static sx_vm *volatile watched;
static volatile sig_atomic_t ticks;

static void tick(int signal_number)
{
    if (watched && ++ticks > 1)
        sx_machine_interrupt(watched);
}

/* The folder has been removed, so no relative path can be opened or made. */
static void prepare_process(void)
{
    char folder[] = "/tmp/sextant-test.XXXXXX";
    ck_assert(mkdtemp(folder) && chdir(folder) == 0 && rmdir(folder) == 0);
    ck_assert_ptr_nonnull(freopen("/dev/null", "r", stdin));
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick}, NULL);
    struct timeval interval = {.tv_usec = TICK_MICROSECONDS};
    setitimer(ITIMER_REAL, &(struct itimerval){interval, interval}, NULL);
}

static void watch(world *w)
{
    ticks = 0;
    watched = w->vm;
}

/* ---- What no program may be given ---- */

/* Each passing ck_assert() costs a write, and these are many. */
static void expect_visible(const world *w, sx_value value)
{
    if (sx_kind_of(value) <= SX_LAZY || sx_kind_of(value) >= SX_KIND_COUNT)
        ck_abort_msg("a value of kind %d escaped", sx_kind_of(value));
    if (sx_is_object(value) &&
        (value.tag != value.as.object->kind || sx_is_stand_in(w->vm, value.as.object) ||
         value.as.object->flags & SX_OBJECT_SHADOW))
        ck_abort_msg("a stand-in or a shadow escaped");
}

static void expect_sound(const world *w, sx_value value)
{
    expect_visible(w, value);
    if (!sx_is_object(value))
        return;
    sx_keys keys = sx_own_keys(w->vm, value.as.object);
    for (size_t i = 0; i < keys.count; i++)
        expect_visible(w, sx_get_own(w->vm, value.as.object, keys.names[i]));
    for (size_t i = 0; sx_is(value, SX_ARRAY) && i < value.as.array->count && i < MAX_DEPTH; i++)
        expect_visible(w, value.as.array->items[i]);
}

static sx_value settle(world *w, sx_outcome outcome)
{
    watched = NULL;
    GC_set_on_collection_event(NULL); /* undoes `Kernel GC trace` */
    atomic_store(&w->vm->requests, 0);
    w->interrupts += ticks > 1;
    if (outcome.ending == SX_RUN_THREW && !(outcome.report && outcome.report[0]))
        ck_abort_msg("a throw had no report");
    expect_sound(w, outcome.value);
    return outcome.value;
}

/* ---- Worlds ---- */

static int discard(void *context, const char *bytes, size_t length)
{
    return 0;
}

static void meet(sx_vm *vm, sx_table *met, sx_array *objects, sx_value value)
{
    if (!sx_is_object(value) || sx_table_get(met, (uintptr_t)value.as.object))
        return;
    sx_table_put(&vm->heap, met, (uintptr_t)value.as.object, value.as.object);
    sx_array_push(vm, objects, value);
}

/* The methods that slots lead to from the prototypes and the operands, in an order that does not vary. */
static sx_array *find_methods(sx_vm *vm, const sx_array *operands)
{
    sx_table met = {0};
    sx_array *objects = sx_array_new(vm, 0);
    sx_array *methods = sx_array_new(vm, 0);
    for (size_t i = 0; i < SX_PROTO_COUNT; i++)
        meet(vm, &met, objects, sx_value_of(vm->prototypes[i]));
    for (size_t i = 0; i < operands->count; i++)
        meet(vm, &met, objects, operands->items[i]);
    for (size_t i = 0; i < objects->count; i++) {
        sx_value object = objects->items[i];
        if (sx_is(object, SX_METHOD))
            sx_array_push(vm, methods, object);
        sx_keys keys = sx_own_keys(vm, object.as.object);
        for (size_t k = 0; k < keys.count; k++)
            meet(vm, &met, objects, sx_get_own(vm, object.as.object, keys.names[k]));
    }
    return methods;
}

/* Where the operands are computed, nothing may be run as a command. */
static world world_new(uint64_t number, bool may_spawn)
{
    const char *seed = getenv("SEXTANT_SEED");
    world w = {.random = sx_hash_word(number + 1) + (seed ? strtoull(seed, NULL, 10) : 0)};
    w.runtime = test_runtime_with(&(sx_options){.is_plain = w.random % 2, .max_depth = MAX_DEPTH});
    w.vm = w.runtime.vm;
    sx_stream_redirect(w.vm, STDOUT_FILENO, discard, NULL);
    sx_stream_redirect(w.vm, STDERR_FILENO, discard, NULL);
    w.operands = test_value(&w.runtime, odd_values).as.array;
    if (!may_spawn)
        sx_delete(w.vm, SX_PROTO_VALUE(w.vm, PROCESS), sx_intern(w.vm, "execute"));
    w.methods = find_methods(w.vm, w.operands);
    return w;
}

static size_t below(world *w, size_t limit)
{
    w->random = sx_hash_word(w->random + 0x9E3779B97F4A7C15U);
    return (size_t)(w->random >> 16) % limit;
}

static sx_value any_of(world *w, const sx_array *values)
{
    return values->items[below(w, values->count)];
}

/* Mostly one that gets past the signature, since the code behind that is what varies. */
static sx_value operand_for(world *w, sx_value method, int position)
{
    const sx_signature *signature = method.as.method->code->signature;
    uint32_t kinds =
        signature && position <= signature->count && below(w, 8) ? signature->kinds[position] : ~0U;
    sx_value operand = any_of(w, w->operands);
    for (size_t tries = w->operands->count; tries > 0 && !(kinds >> sx_kind_of(operand) & 1); tries--)
        operand = any_of(w, w->operands);
    return operand;
}

static sx_value misuse(world *w, sx_value method, sx_value receiver, int count)
{
    sx_value args[MAX_ARGUMENTS];
    for (int i = 0; i < count; i++)
        args[i] = operand_for(w, method, i + 1);
    watch(w);
    return settle(w, sx_machine_call(w->vm, method, receiver, count, args));
}

/* ---- Tests ---- */

static void try_receivers(world *w, sx_value method, size_t first)
{
    w->interrupts = 0;
    for (size_t r = first; r < w->operands->count && w->interrupts < MAX_INTERRUPTS; r += test_stride()) {
        misuse(w, method, w->operands->items[r], (int)below(w, 2));
        misuse(w, method, operand_for(w, method, 0), 1 + (int)below(w, MAX_ARGUMENTS));
    }
}

START_TEST(every_method_survives_every_receiver)
{
    enum { LEAST_METHODS = 500 };
    prepare_process();
    size_t method_count = world_new(0, test_stride() == 1).methods->count;
    ck_assert_uint_gt(method_count, LEAST_METHODS);
    for (size_t first = 0; first < method_count; first += test_stride()) {
        world w = world_new(first, test_stride() == 1);
        for (size_t m = first; m < first + test_stride() && m < method_count; m++)
            try_receivers(&w, w.methods->items[m], m - first);
        sx_vm_free(w.vm);
    }
}
END_TEST

/* The method that the receiver would find for one of its names, so that the two mostly suit each other. */
static sx_value method_of(world *w, sx_value receiver)
{
    sx_object *holder = sx_view_of(w->vm, receiver);
    for (size_t steps = below(w, 3); steps > 0; steps--)
        holder = sx_parent(w->vm, holder);
    sx_keys keys = sx_own_keys(w->vm, holder);
    sx_value found = sx_get_own(w->vm, holder, keys.names[below(w, keys.count)]);
    return sx_is(found, SX_METHOD) ? found : any_of(w, w->methods);
}

/* A string or a symbol that was computed could lead to a real file, and a number to a real wait. */
static bool is_harmless(sx_value value)
{
    return !sx_is_immediate(sx_unboxed(value));
}

START_TEST(results_of_misuse_can_be_misused)
{
    enum { WORLDS = 30, CALLS = 1500 };
    prepare_process();
    for (uint64_t number = 0; number < WORLDS; number += test_stride()) {
        world w = world_new(number, false);
        for (int call = 0; call < CALLS && w.interrupts < MAX_INTERRUPTS; call++) {
            sx_value receiver = any_of(&w, w.operands);
            sx_value result = misuse(&w, method_of(&w, receiver), receiver, (int)below(&w, MAX_ARGUMENTS));
            if (is_harmless(result) && !sx_is_instance(w.vm, result, SX_PROTO_VALUE(w.vm, EXCEPTION)))
                sx_array_push(w.vm, sx_is(result, SX_METHOD) && below(&w, 2) ? w.methods : w.operands,
                              result);
        }
        sx_vm_free(w.vm);
    }
}
END_TEST

/* The receiver and the name of each slot that the machine or the library leans on. */
static const char pillars[] =
    "[[Object, 'parent], [Object, 'meta], [Object, 'missing], [meta, 'missed], [global, 'err],"
    " [Method, 'closure], [#'(global println), 'closure], [#'(Object stringify), 'closure], [global, "
    "'parent],"
    " [Method, 'parent], [Method, 'call], [Number, 'parent], [String, 'parent], [Symbol, 'parent],"
    " [Array, 'parent], [Array, 'iterator], [Object, 'toBool], [True, 'toBool], [Object, 'toString],"
    " [Object, 'is?], [Exception, 'parent], [Exception, 'pretty], [Exception, 'message], [Exception, 'stack],"
    " [err SlotError, 'parent], [StackFrame, 'parent], [meta, 'operators], [meta, 'sigil], [meta, 'sys],"
    " [meta, 'literal], [meta, 'discarded], [global, '$stdout], [global, '$moduleLoader], [Conditional, "
    "'else],"
    " [lexical, 'parent], [$dynamic, 'parent], [lexical, 'again], [Cont, 'call], [Range, 'make]].";

static const char *const everyday[] = {
    "nonesuch.",
    "5 nonesuch (1).",
    "println: [1 + 2, \"a\" ++ 'b, ['k => 2.5]].",
    "f := { local 'x = 0. $1 times do { x = x + $1. }. if (x > 1) then { x. } else { $y. }. }. f 3.",
    "{ { err ArgError clone throw. } protect { [2, 1] sort. }. } catchAll { $1 stack toString. }.",
    "callCC { escapable. case (1) do { when (1) do { loop* { return (~l { 1. }). }. }. }. }.",
    "g := { g. }. g.",
    "Kernel eval (lexical, $dynamic, \"1 +\").",
    "use 'nonesuch.",
};

static void topple(world *w, const sx_array *pillar, size_t damage)
{
    sx_value holder = pillar->items[0];
    sx_symbol *name = pillar->items[1].as.symbol;
    if (damage == 0)
        sx_delete(w->vm, holder, name);
    else if (damage == 1)
        sx_freeze_slots(w->vm, sx_object_of(w->vm, holder));
    else
        sx_set(w->vm, holder, name, any_of(w, damage % 3 == 0 ? w->methods : w->operands));
}

START_TEST(programs_end_in_a_ruined_world)
{
    enum { DAMAGES = 8 };
    prepare_process();
    for (size_t trial = 0, pillar_count = 1; trial < pillar_count * DAMAGES; trial += test_stride()) {
        world w = world_new(trial, false);
        const sx_array *all = test_value(&w.runtime, pillars).as.array;
        pillar_count = all->count;
        topple(&w, all->items[trial / DAMAGES].as.array, trial % DAMAGES);
        while (below(&w, 2))
            topple(&w, any_of(&w, all).as.array, below(&w, DAMAGES));
        for (size_t i = 0; i < SX_COUNT(everyday); i++) {
            watch(&w);
            settle(&w, test_run(&w.runtime, everyday[i]));
        }
        sx_vm_free(w.vm);
    }
}
END_TEST

TEST_SUITE(sabotage, every_method_survives_every_receiver, results_of_misuse_can_be_misused,
           programs_end_in_a_ruined_world)
