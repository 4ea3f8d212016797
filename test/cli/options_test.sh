# shellcheck shell=sh disable=SC2016
# The command line.

test_version() {
    sextant --version
    expect_status 0
    grep -qx 'Sextant [0-9]*\.[0-9]*\.[0-9]*' stdout || fail "no version"
}

test_help_lists_the_options() {
    sextant --help
    expect_status 0
    expect_no_errors
    expect_in stdout 'usage: sextant' ' -e, ' ' -I, ' ' -i, ' --plain --max-depth=N --max-heap=SIZE
}

test_unknown_option() {
    sextant --frobnicate
    expect_refusal --frobnicate
    sextant -Z
    expect_refusal "'Z'"
}

test_value_missing_or_unwanted() {
    sextant -e
    expect_refusal "'e'"
    sextant --plain=yes
    expect_refusal --plain
}

test_bad_depth() {
    for depth in '' 0 -1 ' 5' 5x 2147483648 99999999999999999999999; do
        sextant --max-depth="$depth" -e 'println 1.'
        expect_refusal --max-depth
    done
}

test_bad_heap_size() {
    for size in '' 0 M -1M 1T 1MM 1.5G 99999999999999G; do
        sextant --max-heap="$size" -e 'println 1.'
        expect_refusal --max-heap
    done
}

test_max_depth() {
    lines 'down := { if ($1 == 0) then { 0. } else { 1 + down ($1 - 1). }. }.' 'println: down 5000.' >down.lats
    sextant down.lats
    expect_success 5000
    sextant --max-depth=1000 down.lats
    expect_failure 1 StackOverflowError
}

test_max_heap() {
    sextant --max-heap=32M -e 'items := []. loop { items pushBack [1, 2, 3]. }.'
    expect_failure 1 MemoryError
    sextant --max-heap=32m -e '300000 times do { [1, 2, 3]. }. putln "garbage is collected".'
    expect_success 'garbage is collected'
}

test_heap_too_small_to_start() {
    sextant --max-heap=1 -e 'println 1.'
    expect_failure 1 memory
}

test_disassemble_adds_to_what_is_printed() {
    sextant --disassemble -e 'println: 6 * 7.'
    expect_status 0
    grep -qx 42 stdout || fail "the program did not run"
    [ "$(cat stdout stderr | wc -l)" -gt 1 ] || fail "no code was shown"
}

test_options_after_the_file_belong_to_the_script() {
    lines 'putln: $argv $1.' 'putln: $argv $2.' >script.lats
    sextant script.lats --help -e
    expect_success --help -e
}

test_two_dashes_end_the_options() {
    lines 'putln: $argv $0.' >-odd.lats
    sextant -- -odd.lats
    expect_success -odd.lats
}
