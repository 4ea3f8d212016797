# shellcheck shell=sh disable=SC2016
# `breakpoint` and --debug.

write_program() {
    lines 'inner := {' "  takes '[n]." "  local 'total = n * 2." '  $seen := n.' '  breakpoint.' '  total + n.' '}.' \
        'outer := { bonus := 1. inner (10) + bonus. }.' 'println: outer.' >program.lats
}

test_breakpoint_on_a_terminal() {
    write_program
    {
        see 'Breakpoint at program.lats:5:3 in inner' '5 |   breakpoint.'
        enter '[tot\t, $seen, $1]' '[20, 10, 10]'
        enter 'total = 100. n := 200'
        enter 'whe\t' '=> #0 program.lats:5:3 in inner' '#1 program.lats:8:24 in outer' '#2 program.lats:9:10'
        enter up '#1 program.lats:8:24'
        enter 'bonus := 33'
        enter total SlotError
        enter 'up 9' '#2' && enter up outermost && enter 'down 2' '#0' && enter down innermost
        enter 'println: total * 7. loop { }' 700 && press '^C' && see Interrupt
        enter scopes 'inner at program.lats:1' 'total: 100' '$seen: 10'
        enter continue 333
    } | on_terminal program.lats
    expect_status 0
}

test_ctrl_d_continues_and_the_outer_prompt_goes_on() {
    {
        enter 'f := { x := 111. breakpoint. x * 2. }. f' Breakpoint
        leave && see 222
        enter where SlotError
        leave
    } | on_terminal
    expect_status 0
}

test_edits_hold_in_a_loop() {
    lines "f := { local 'sum = 0. 3 times do { sum = sum + \$1. (\$1 == 1) ifTrue { breakpoint. }. }. sum. }." \
        'println (f).' >loop.lats
    lines 'sum = sum + 100.' 'continue.' | sextant loop.lats
    expect_in stdout 101 103
    expect_status 0
}

test_frames_go_on_past_a_coroutine() {
    lines "use 'coroutine importAll." 'co := Coroutine make { $yield 1. breakpoint. nonesuch. }. co resume 0.' \
        'f := { w := 111. co resume 0. }.' 'f.' >co.lats
    lines 'up.' 'w * 2.' | sextant co.lats
    expect_in stdout '#1 co.lats:3:21 in f' 222
    expect_failure 1 'at co.lats:3:21 in f' 'at co.lats:4:1'
}

test_commands_leave_no_trace_and_hide_no_variable() {
    lines 'f := { up := 111. breakpoint. println: Kernel directKeys (lexical) drop 6 to (Array). }. f.' >names.lats
    lines 'up * 2.' 'inspect (up).' 'up.' 'continue.' | sextant names.lats
    expect_in stdout 222 Number '#1 names.lats' "['up]"
    expect_no_errors
}

test_handlers_and_output_of_the_program_do_not_reach_the_prompt() {
    lines '{ $stdout := Stream null. breakpoint. } catchAll { $stderr putln "caught". }.' 'putln "done".' >quiet.lats
    lines '111 * 2.' 'nonesuch.' | sextant quiet.lats
    expect_in stdout 222 'done'
    expect_failure 0 nonesuch
    expect_absent stderr caught quiet.lats
}

test_resume_on_a_terminal() {
    lines 'price := { takes '"'[n]"'. n * rate. }.' 'println: price 111.' >price.lats
    {
        see SlotError 'in price'
        enter '[n, $except]' '[111, SlotError]'
        enter 'resume (1 + 1)' 222
    } | on_terminal --debug price.lats
    expect_status 0
}

test_resume_calls_a_method_and_restores_handlers() {
    lines '{ { println: Nil twice 111. [] popBack. } protect { putln "after". }. }' \
        '  catch (err BoundsError) do { putln "caught". }.' >call.lats
    lines 'resume { $1 * 2. }.' | sextant --debug call.lats
    expect_output 222 caught after
    expect_status 0
}

test_continue_lets_the_throw_take_its_course() {
    lines '{ x := 111. [] popBack. } protect { putln "after". }.' >fails.lats
    lines 'x * 2.' 'resume 1.' 'continue.' '"unread".' | sextant --debug fails.lats
    expect_output 222 after
    expect_failure 1 'Only a failed lookup'
    [ "$(grep -c BoundsError stderr)" -eq 1 ] || fail "the report does not come once"
}

test_debug_ignores_caught_throws_and_syntax_errors() {
    lines '"unread".' | sextant --debug -e '{ nonesuch. } default 1.' -e '(.'
    expect_output
    expect_failure 1 ParseError
}

test_debug_at_an_overflow_and_a_halt() {
    lines '$1 > 100.' | sextant --debug --max-depth 2000 -e "f := { takes '[n]. 1 + f (n + 1). }. f 0."
    expect_output True
    expect_failure 1 StackOverflowError
    lines 'x * 2.' | sextant --debug -e "use 'errors import '[error]. do { x := 111. putln: error \"bad\". }."
    expect_output 222
    expect_failure 1 'ErrorValue - bad'
}

test_debug_at_the_prompt() {
    lines '1 + nonesuch.' 'other.' 'resume 110.' '$it * 2.' | sextant --debug
    expect_output 111 222
    expect_failure 0 nonesuch other
}
