# shellcheck shell=sh
# sextant --check.

test_nothing_runs() {
    lines 'putln: "ran".' 'unknown.' >fine.lats
    sextant --check fine.lats
    expect_success
}

test_warnings_leave_the_status_alone() {
    lines 'if (True) then { 1. }.' 'f := {' '  while (1 < 2) do { 3. }.' '}.' >traps.lats
    sextant --check traps.lats
    expect_failure 0 'traps.lats:1:1: warning: ' 'else' 'traps.lats:3:3: warning: ' 'not a method'
    [ "$(wc -l <stderr)" -eq 2 ] || fail "not one line for each warning"
}

test_every_file_is_checked() {
    lines 'f := { 1 }.' >first.lats
    printf '1.\ncaf\351.\n' >second.lats
    lines '1.' >third.lats
    sextant --check first.lats second.lats third.lats
    expect_failure 1 'first.lats:1:9: error: Expected a full stop' 'second.lats:2:4: error: ' 'UTF-8'
    sextant --check absent.lats first.lats
    expect_failure 2 'absent.lats: No such file' 'first.lats:1:9: '
}

test_standard_input() {
    lines '(1.' | sextant --check -
    expect_failure 1 '(stdin):1:1: error: '
}

test_misuse() {
    sextant --check
    expect_refusal 'needs files'
    sextant --check -e 1. file.lats
    expect_refusal 'neither -e nor -i'
    sextant --check --test file.lats
    expect_refusal 'choose one'
}

test_the_library_and_the_workloads_are_clean() {
    sextant --check "$SOURCE_FOLDER"/lib/*.lat "$SOURCE_FOLDER"/lib/core/*.lat "$SOURCE_FOLDER"/test/bench/*.lats
    expect_success
}
