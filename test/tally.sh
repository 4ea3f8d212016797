# shellcheck shell=sh
# What the test runners share: a scratch folder, a time limit, and the count of passes and failures.

passed=0
failed=0

scratch=$(mktemp -d "${TMPDIR:-/tmp}/sextant-test.XXXXXX") || exit 1
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' HUP INT TERM

# A user's modules must not stand in for those of a test.
unset LATITUDE_PATH

# absolute PATH
absolute() {
    echo "$(cd "$(dirname "$1")" && pwd)/${1##*/}"
}

# in_time COMMAND...: gives status 124 after CASE_SECONDS.
in_time() {
    timeout --foreground -k 5 "${CASE_SECONDS:-60}" "$@"
}

# record_failure NAME WHY
record_failure() {
    failed=$((failed + 1))
    printf 'FAIL %s: %s\n' "$1" "$2"
}

# check_both_ways NAME COMMAND...: runs the command in a subshell and an empty folder, with $mode empty and
# then --plain. It passes by its status, and what it prints says why not.
check_both_ways() {
    check_name=$1
    shift
    for mode in '' --plain; do
        folder=$scratch/$((passed + failed))
        if why=$(mkdir "$folder" && cd "$folder" && "$@" 2>&1 </dev/null); then
            passed=$((passed + 1))
        else
            record_failure "$check_name${mode:+ $mode}" "$why"
        fi
    done
}

# expect_same EXPECTED_FILE ACTUAL_FILE
expect_same() {
    cmp -s "$1" "$2" && return
    echo "wrong output (< expected, > actual)"
    diff "$1" "$2" | head -n 12
    return 1
}

# add_tally NAME STATUS LOG: adds the count with which another runner's output ends.
add_tally() {
    counts=$(sed -n '$s/^\([0-9][0-9]*\) passed, \([0-9][0-9]*\) failed$/\1 \2/p' "$3")
    if [ -z "$counts" ] || { [ "$2" -ne 0 ] && [ "${counts#* }" -eq 0 ]; }; then
        record_failure "$1" "the suite broke off with status $2"
    else
        passed=$((passed + ${counts% *}))
        failed=$((failed + ${counts#* }))
    fi
}

# Fails if any test failed, or none ran.
report_tally() {
    echo "$passed passed, $failed failed"
    [ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
}
