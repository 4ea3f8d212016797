# shellcheck shell=sh disable=SC2016
# sextant --test.

# suite FILE STATEMENT...: writes a module of tests named `suite`, whose statements start on line 6.
suite() {
    suite_file=$1
    shift
    mkdir -p "$(dirname "$suite_file")"
    lines ';;* MODULE suite' ';;* PACKAGE example' "use 'unit-test importAll." 'tests := $whereAmI.' \
        'TestModule inject: tests.' "$@" 'tests.' >"$suite_file"
}

# expect_results LINE...: the whole of standard output but its comments.
expect_results() {
    grep -v '^#' stdout >results
    lines "$@" >expected
    expect_same expected results || fail "in the results"
}

# expect_survives STATEMENTS TEXT: a test of these statements fails with this text, and the next one runs.
expect_survives() {
    suite a.lat "tests addTest 'before do { callCC { global earlier := \$1. }. }." \
        "tests addTest 'wild do { $1 }." "tests addTest 'after do { }."
    sextant --test a.lat
    expect_results 'ok 1 - suite: before' 'not ok 2 - suite: wild' 'ok 3 - suite: after' '1..3'
    expect_in stdout "$2" 'a.lat:7:'
    expect_status 1
}

test_passing_tests() {
    suite a.lat "tests addTest 'one do { eq: 1, 1. }." "tests addTest 'two do { truthy (True). }."
    sextant --test a.lat
    expect_success 'ok 1 - suite: one' 'ok 2 - suite: two' '1..2' '# 2 passed, 0 failed'
}

test_a_failure_shows_its_place_and_values() {
    suite a.lat "tests addTest 'sum do {" '  eq: 1, 1.' '  eq: 1 + 1, "two".' '}.'
    sextant --test a.lat
    expect_results 'not ok 1 - suite: sum' '1..1'
    expect_in stdout '#   expected: "two"' '#   actual: 2' '#   at a.lat:8:' '#   in the test at a.lat:6:'
    ! grep -q 'unit-test\|test-runner\|core/' stdout || fail "the library's frames are shown"
    expect_status 1
}

test_other_assertions_show_values_too() {
    suite a.lat "tests addTest 'a do { truthy (Nil). }." "tests addTest 'b do { throws (err IOError) do { }. }."
    sextant --test a.lat
    expect_in stdout 'actual: Nil' 'at a.lat:6:' 'expected: IOError' 'at a.lat:7:' '# 0 passed, 2 failed'
}

test_a_throw_stops_only_its_test() {
    expect_survives '[] popBack.' 'Unexpected exception: BoundsError'
    expect_survives '42 throw.' 'Unexpected throw: 42'
    expect_survives '$fail (Nil).' 'Failed with Nil'
    expect_survives 'Object clone tap { self toString := { missingName. }. } throw.' missingName
}

test_endless_recursion_stops_only_its_test() {
    suite a.lat "tests addTest 'deep do { f := { 1 + f. }. f. }." "tests addTest 'after do { }."
    sextant --max-depth=5000 --test a.lat
    expect_results 'not ok 1 - suite: deep' 'ok 2 - suite: after' '1..2'
    expect_in stdout StackOverflowError
}

test_a_jump_stops_only_its_test() {
    expect_survives 'earlier call (Nil).' 'continuation'
}

test_an_exit_stops_only_its_test() {
    expect_survives 'Kernel exit 3.' 'status 3'
    expect_survives 'Kernel kill.' 'status 0'
}

test_an_interrupt_stops_them_all() {
    suite a.lat "tests addTest 'one do { err Interrupt clone throw. }." "tests addTest 'two do { }."
    sextant --test a.lat
    expect_output
    expect_failure 130 Interrupt
}

test_folders_are_searched_in_order() {
    for name in tests/b tests/a/deep tests/c tests/.hidden/skipped; do
        suite "$name.lat" "tests addTest '${name##*/} do { eq: use 'helper, 7. }."
    done
    lines ';;* MODULE helper' ';;* PACKAGE example' '7.' | tee tests/a/helper.lat >tests/helper.lat
    lines 'not a program (' >tests/script.lats
    ln -s .. tests/a/up
    sextant --test tests/ tests/b.lat
    expect_results 'ok 1 - suite: deep' 'ok 2 - suite: b' 'ok 3 - suite: c' 'ok 4 - suite: b' '1..4'
    expect_status 0
}

test_filter_picks_by_name() {
    suite a.lat "tests addTest 'adds-up do { }." "tests addTest 'fails do { eq: 1, 2. }."
    sextant --filter ds-u --test a.lat
    expect_results 'ok 1 - suite: adds-up' '1..1'
    expect_status 0
    sextant --test a.lat --filter=fail
    expect_results 'not ok 1 - suite: fails' '1..1'
}

test_finding_no_test_is_a_failure() {
    mkdir empty
    sextant --test empty
    expect_failure 1 'no tests found'
    suite a.lat "tests addTest 'one do { }."
    sextant --test --filter two a.lat
    expect_failure 1 'no tests found'
}

test_a_file_that_cannot_be_loaded_is_a_failure() {
    suite garbled.lat '1 + ).'
    suite throwing.lat '[] popBack.'
    suite good.lat "tests addTest 'one do { }."
    sed '$d' good.lat >unended.lat
    sextant --test garbled.lat throwing.lat absent.lat unended.lat good.lat
    expect_results 'not ok 1 - garbled.lat cannot be loaded' 'not ok 2 - throwing.lat cannot be loaded' \
        'not ok 3 - absent.lat cannot be loaded' 'not ok 4 - unended.lat cannot be loaded' \
        'ok 5 - suite: one' '1..5'
    expect_in stdout ParseError garbled.lat:6: throwing.lat:6: 'last statement'
    expect_status 1
}

test_nothing_that_a_test_prints_passes_for_a_result() {
    suite a.lat 'putln "1..9".' "tests addTest '(a # SKIP\\nok) do { puts \"not ok\\nBail\". puts \" out!\". }."
    sextant --test a.lat
    expect_success '# 1..9' '# not ok' '# Bail out!' 'ok 1 - suite: a \# SKIP\nok' '1..1' '# 1 passed, 0 failed'
}

test_mistaken_options() {
    sextant --test
    expect_refusal 'files or folders'
    sextant --test -e '1.' a.lat
    expect_refusal ' -e '
    sextant --filter x a.lats
    expect_refusal '--filter needs --test'
}

test_a_path_may_start_with_a_dash() {
    suite ./-a.lat "tests addTest 'one do { }."
    sextant --test -- -a.lat -a.lat
    expect_results 'ok 1 - suite: one' 'ok 2 - suite: one' '1..2'
}
