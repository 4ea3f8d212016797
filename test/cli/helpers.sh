# shellcheck shell=sh
# For tests of the command. $SEXTANT is its path, and $SOURCE_FOLDER that of the source tree.
# Each expect_ function looks at the last run, and ends the test if it is not satisfied.

# run COMMAND...: keeps its output in the files `stdout` and `stderr`, and its status in `status`.
run() {
    "$@" >stdout 2>stderr
    echo $? >status
}

# bare_sextant ARGUMENT...: the command in the mode under test, for tests that redirect it themselves.
bare_sextant() {
    in_time "$SEXTANT" ${mode:+"$mode"} "$@"
}

# sextant ARGUMENT...: may be the end of a pipeline.
sextant() {
    run bare_sextant "$@"
}

# lines LINE...
lines() {
    [ $# -eq 0 ] || printf '%s\n' "$@"
}

fail() {
    echo "$1"
    [ ! -f stderr ] || head -n 6 stderr
    exit 1
}

expect_status() {
    [ "$(cat status)" = "$1" ] || fail "exit status $(cat status), expected $1"
}

# expect_output LINE...: the whole of standard output.
expect_output() {
    lines "$@" >expected
    expect_same expected stdout || fail "in standard output"
}

# expect_in FILE TEXT...
expect_in() {
    searched=$1
    shift
    for text in "$@"; do
        grep -qF -e "$text" "$searched" || fail "$searched lacks '$text'"
    done
}

expect_no_errors() {
    [ ! -s stderr ] || fail "unexpected text on standard error"
}

# expect_success LINE...: this output, nothing on standard error, and status 0.
expect_success() {
    expect_no_errors
    expect_output "$@"
    expect_status 0
}

# expect_failure STATUS TEXT...: this status, and each text somewhere on standard error.
expect_failure() {
    expect_status "$1"
    shift
    expect_in stderr "$@"
}

# expect_refusal TEXT: nothing ran, and one line says why.
expect_refusal() {
    expect_failure 2 "$1"
    expect_output
    [ "$(wc -l <stderr)" -eq 1 ] || fail "more than one line on standard error"
}

# await FILE TEXT: waits until the file holds the text, and fails after twenty seconds.
await() {
    tries=0
    until grep -qsF -e "$2" "$1"; do
        tries=$((tries + 1))
        [ "$tries" -le 1000 ] || { echo "$1 never showed '$2'" >&2 && return 1; }
        sleep 0.02
    done
}

# on_terminal ARGUMENT...: runs the command on a pseudo-terminal, whose screen is the file `stdout`, and takes
# the steps on standard input. The variable `settings` may hold more of the environment.
on_terminal() {
    # shellcheck disable=SC2086 # A list of words.
    run in_time env -u XDG_STATE_HOME -u INPUTRC TERM=xterm NO_COLOR=1 LC_ALL=C.UTF-8 HOME="$PWD" ${settings:-} \
        "${SEXTANT%/*}/typist" "$SEXTANT" ${mode:+"$mode"} "$@"
}

# The steps, whose texts may have the escapes that test/typist.c lists.

# see TEXT...: waits for each, after what was seen last.
see() {
    printf 'see %s\n' "$@"
}

# press KEYS
press() {
    printf 'press %s\n' "$1"
}

# enter KEYS [TEXT...]: at the next prompt, types a line, and sees each text after its echo.
enter() {
    see ')> ' && press "$1\\r" && shift && see '\n' "$@"
}

# go_on KEYS [TEXT...]: the same at a continuation prompt.
go_on() {
    see '  | ' && press "$1\\r" && shift && see '\n' "$@"
}

# leave: Ctrl-D at the next prompt.
leave() {
    see ')> ' && press '^D'
}

# expect_absent FILE TEXT...
expect_absent() {
    searched=$1
    shift
    for text in "$@"; do
        ! grep -qF -e "$text" "$searched" || fail "$searched has '$text'"
    done
}
