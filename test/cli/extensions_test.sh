# shellcheck shell=sh
# What takes a whole program to see of halts, `strict` and coroutines.

test_a_halt_reports_each_cause_and_its_place() {
    lines "use 'errors import '[error]." 'low := error "no blocks".' 'high := error ("disk full", low).' \
        '{ { high size. } catchAll { putln "caught". }. } protect { putln "after". }.' >halt.lats
    sextant halt.lats
    expect_failure 1 'disk full' 'halt.lats:3:' 'no blocks' 'halt.lats:2:' 'halt.lats:4:'
    expect_output after
}

test_a_halt_fails_one_test_only() {
    lines ';;* MODULE halts' ';;* PACKAGE example' "use 'unit-test importAll. TestModule inject: \$whereAmI." \
        "\$whereAmI addTest 'a do { use 'errors error \"lost\" size. }. \$whereAmI addTest 'b do { }." \
        "\$whereAmI." >halts.lat
    sextant --test halts.lat
    expect_status 1
    expect_in stdout 'not ok 1' 'Halted by ErrorValue - lost' 'ok 2 - halts: b' '1 passed, 1 failed'
}

test_strict_stays_in_its_file() {
    probe="[[] frozen?, { Object clone. local 'x. local 'x. 'lax. } catchAll { 'strict. }]"
    lines ';;* MODULE lax' ';;* PACKAGE example' "{ $probe. }." >lax.lat
    lines ';;* MODULE checked' ';;* PACKAGE example' "use 'strict enable." "{ $probe. }." >checked.lat
    lines "use 'checked." "println: [checked, $probe]." "use 'strict enable." "use 'lax." \
        "println: [lax, $probe]." >main.lats
    sextant -I . main.lats
    expect_success "[[True, 'strict], [False, 'lax]]" "[[False, 'lax], [True, 'strict]]"
}

test_exit_in_a_coroutine_runs_its_afters_and_its_resumers() {
    sextant -e "co := use 'coroutine Coroutine make { { Kernel exit 3. } protect { putln \"inner\". }. }.
        { co resume (Nil). } protect { putln \"outer\". }."
    expect_output inner outer
    expect_status 3
}

# Each coroutine holds 100 KB, so together they are ten times the limit.
test_coroutines_that_are_left_keep_nothing() {
    sextant --max-heap=32M -e "use 'coroutine import '[Coroutine].
        start := { Coroutine make { load := \"x\" repeat 100000. \$yield 1. load size. } tap { self resume 0. }. }.
        finished := 1600 times map { start tap { self resume 0. }. } to (Array).
        1600 times do { start. }.
        ticks := Coroutine make { loop { \$yield 1. }. }.
        println: 300000 times foldl (0, { \$1 + ticks resume 0. })."
    expect_success 300000
}
