# shellcheck shell=sh disable=SC2016,SC3045
# Exact numbers when memory is short. GMP would abort if it were refused any.

test_a_number_too_large_for_the_address_space() {
    ulimit -v 200000
    sextant -e 'try := { putln: #'\''$1 catch (err MemoryError) do { $1 toString. }. }.
        try { 3 ^ 160000000. }.
        try { kept := []. loop { kept pushBack: 7 ^ 20000 * kept size. }. }.
        println: 2 ^ 100.'
    expect_success MemoryError MemoryError 1267650600228229401496703205376
}
