# shellcheck shell=sh disable=SC2016
# The report of an uncaught throw.

# fails LINE...: runs these lines as a script, which must end with status 1.
fails() {
    lines "$@" >t.lats
    sextant --max-depth 20000 t.lats
    expect_status 1
}

# expect_report LINE...
expect_report() {
    lines "$@" >expected
    expect_same expected stderr || fail "in the report"
}

# hints TEXT LINE...
hints() {
    hint=$1
    shift
    fails "$@"
    grep '^  hint: ' stderr >hint
    expect_in hint "$hint"
}

test_whole_report() {
    fails 'Account ::= Object clone.' 'Account balance := 0.' 'Account show := {' '  localize.' \
        "$(printf '\tif (True) then { "日本" ++ this blance. }')" '  else { }.' '}.' '[1] visit { Account clone show. }.'
    expect_report "SlotError - There is no slot named 'blance in #<Account>" \
        '    5 |         if (True) then { "日本" ++ this blance. }' \
        '      |                                         ^' \
        '  hint: did you mean `balance`?' \
        '  at t.lats:5:32 in a block of Account show' \
        '  at t.lats:6:3 in Account show' \
        '  at t.lats:8:27 in a block' \
        '  at t.lats:8:5'
}

test_repeats_are_folded() {
    fails "f := { takes '[n]. if (n == 0) then { [] popBack. } else { g (n - 1). }. }." 'g := { f ($1). }.' 'f 1000.'
    expect_in stderr '(those 3 frames 999 more times)' 't.lats:3:1'
    fails 'f := { 1 + f. }.' 'f.'
    expect_in stderr StackOverflowError 'more times)' 't.lats:2:1'
    [ "$(wc -l <stderr)" -le 8 ] || fail "the report is long"
}

test_a_deep_trace_with_no_pattern_is_cut() {
    fails "f := { takes '[n]. (n == 0) ifTrue { nonesuch. }." \
        '  if ((n * n * n) div 1009 mod 2 == 0) then { f (n - 1). } else { f (n - 1). }. }.' 'f 3000.'
    expect_in stderr 'more frames)' 't.lats:3:1'
    [ "$(wc -l <stderr)" -le 70 ] || fail "the report is long"
}

test_library_frames_are_folded() {
    fails "use 'nonesuch."
    expect_in stderr '(in the library: global use)' 'at t.lats:1:1'
    expect_absent stderr module.lat
}

test_a_rethrow_shows_the_first_throw() {
    fails '{ [] popBack. } catchAll {' '$1 rethrow. }.'
    expect_in stderr '1 | { [] popBack' 'at t.lats:1:6'
    fails 'kept := { [] popBack. } catchAll { $1. }.' 'kept rethrow.'
    expect_in stderr 'at t.lats:2:6' 'first thrown at t.lats:1:14'
}

test_a_broken_description_falls_back() {
    for pretty in 'nonesuch.' 'self pretty ++ "".' '5.' 'putln: errors error "halt".'; do
        fails "use 'errors. Exception pretty := { $pretty }." '[] popBack.'
        expect_in stderr ' - ' 'at t.lats:'
    done
    fails "Slots delete (Object, '++)." 'nonesuch.'
    expect_in stderr "SlotError - There is no slot named 'nonesuch" 'at t.lats:2:1'
    fails '5 throw.'
    expect_in stderr 'Uncaught throw - 5'
}

test_hints_a_missing_full_stop() {
    hints 'end of line 1' 'putln "a"' 'putln "b".'
    hints 'end of line 1' 'x := 1' 'y := 2.' 'println (y).'
    hints 'end of line 1' 'f := { 1. }' 'f.'
    hints 'end of line 1' 'x := 1' '[x] size.'
    hints 'before `putln`' 'putln "a" putln "b".'
    hints 'ends with `.`' 'f := { 1 }.'
}

test_hints_missing_spaces() {
    hints '`a + b`' 'a := 1. b := 2. a+b.'
    hints '`n - 1`' 'n := 1. n-1.'
    hints '`size - 1`' '[] size-1.'
    hints '`* 2`' '3*2.'
}

test_hints_local() {
    hints "local 'x" 'x = 1.'
    hints '`x := ...`' 'Object clone x = 1.'
}

test_hints_parentheses() {
    for body in '$1 * 2.' "takes '[n]. n * 2." "takes '[n]. 2 * n." '2.'; do
        hints '`f (x)`' "x := 1. f := { $body }." 'f x.'
    done
    hints '`println (x)`' 'x := 1. println x.'
    hints '`pushBack (x)`' 'x := 1. [] pushBack x.'
}

test_hints_println() {
    fails 'putln 5.'
    expect_in stderr 'println takes any value'
}

test_shows_where_a_bracket_or_string_opened() {
    hints 'Add a `]`' 'x := 1.' 'y := [1,' '2'
    expect_in stderr '    2 | y := [1,' '      |      ^'
    hints 'End it' 'x := "abc.' 'x.'
    expect_in stderr '    1 | x := "abc.' '      |      ^'
}

test_hints_pasted_characters() {
    hints 'curly quotes' "$(printf 'putln \342\200\234hi\342\200\235.')"
    hints 'no-break space' "$(printf 'x := 1. println:\302\240x.')"
    hints 'line 1. Replace the no-break' "$(printf 'x\302\240:= 1.')" 'x.'
}

test_hints_this_in_a_block() {
    hints localize 'Object clone tap { self n := 1. if (True) then { self n. } else { }. }.'
}

test_suggests_the_nearest_name() {
    hints '`True`' 'true.'
    hints '`pushBack`' '[] push 1.'
    hints '`my-name`' 'my-name := 1. my-nmae.'
    hints '`category`' "use 'unicode importAll. categry \"a\"."
    hints '`filter`' '[1]' '  fitler { }.'
}

test_gives_no_hint_without_a_reason() {
    for program in 'zzzzzz.' 'q.' "['a => 1] get 'siz." '[] popBack.'; do
        fails "$program"
        expect_absent stderr hint
    done
}
