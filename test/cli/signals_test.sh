# shellcheck shell=sh disable=SC2016
# Ctrl-C, and output that goes nowhere.

# interrupted ARGUMENT...: runs the command, and sends it SIGINT once it has printed "ready".
interrupted() {
    { await stdout ready && kill -INT "$(cat pid)"; } &
    run in_time sh -c 'echo $$ >pid && exec "$@"' sh "$SEXTANT" ${mode:+"$mode"} "$@"
    wait
}

test_interrupt_unwinds() {
    interrupted -e '{ putln "ready". $stdout flush. loop { }. } protect { putln "cleanup". }.'
    expect_output ready cleanup
    expect_failure 130 Interrupt
}

test_interrupt_ends_a_wait_for_a_thread() {
    interrupted -e "use 'thread importAll." \
        -e 'Thread spawn ({ putln "ready". $1 take. }, Channel make 1) join.'
    expect_output ready
    expect_failure 130 Interrupt
}

test_interrupt_ends_a_pipe_of_entries() {
    lines 'putln "ready". $stdout flush. loop { }.' '1.' | interrupted
    expect_output ready
    expect_status 130
}

test_interrupt_ends_the_wait_for_an_entry() {
    { lines '"ready".' && await status ''; } | interrupted
    expect_output '"ready"'
    expect_status 130
}

test_ends_quietly_when_the_reader_leaves() {
    { bare_sextant -e 'loop { putln "line". }.' 2>stderr; echo $? >status; } | head -n 1 >stdout
    expect_success line
    yes '1.' 2>/dev/null | { bare_sextant 2>stderr; echo $? >status; } | head -n 1 >stdout
    expect_success 1
}

with_no_room() {
    bare_sextant "$@" >/dev/full
}

test_output_that_cannot_be_written() {
    run with_no_room -e 'putln "lost".'
    expect_failure 1 'No space left'
    run with_no_room -e 'putln "lost". Kernel exit 0.'
    expect_failure 1 'No space left'
    run with_no_room -e 'loop { putln "lost". }.'
    expect_failure 1 'No space left'
    run with_no_room --help
    expect_failure 1 'No space left'
    lines '1.' | run with_no_room
    expect_failure 1 'No space left'
}
