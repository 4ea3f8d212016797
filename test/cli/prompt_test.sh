# shellcheck shell=sh disable=SC2016,SC2034
# The prompt, on a pseudo-terminal. A step that fails shows as status 125.

test_prints_results_and_survives_errors() {
    {
        see Sextant
        enter 'x := 111 * 2.' 222
        enter 'nonesuch.' SlotError '(entry 2):1:1'
        enter ').' ParseError
        enter "use 'errors import '[error]. putln: error \"halted\"." 'ErrorValue - halted'
        enter 'f := { 1 + f. }. f.' StackOverflowError
        enter '[$it * 2, $except, $whereAmI].' '[444, StackOverflowError, REPL]'
        leave
    } | on_terminal --max-depth 5000
    expect_status 0
}

test_last_full_stop_is_optional() {
    {
        enter '111 * 2' 222
        enter '111 * 3 ; a comment' 333
        enter 'x := 111 *' && go_on 4 444
        enter 'println:' && go_on '111 * 5' 555
        enter 'y := if (False) then { 1. }' && go_on 'else { 111 * 6. }' 666
        enter 'if (True)' && go_on '' Conditional
        enter "#'-" Method
        leave
    } | on_terminal
    expect_status 0
}

test_reads_on_while_unfinished() {
    {
        enter '["a' && go_on 'b" size,' && go_on '' && go_on '111 * 2]' '[3, 222]'
        enter '[1,' && see '  | ' && press '^D' && see 'never closed'
        leave
    } | on_terminal
    expect_status 0
}

test_pastes() {
    {
        enter '\e[200~f := {\n\tx\t:= 111.\n\tx * 2.\n}.\nprintln (f).\nf + 1.\e[201~' 222 223
        see ')> ' && press 'g := {\r\tpr\t:=\t"a\t".\r\tpr size * 222.\r}.\rg.\r' && see 444
        leave
    } | on_terminal
    expect_status 0
    expect_absent stdout Error
}

test_ctrl_c_stops_a_computation_and_keeps_definitions() {
    {
        enter 'x := 111. println: x * 2. loop { }.' 222 && press '^C' && see Interrupt
        enter '{ println: x * 3. $stdin readln. } protect { println: x * 4. }.' 333
        press '^C' && see Interrupt 444
        enter 'Object clone tap { self toString := { println: x * 5. loop { }. }. }.' 555
        press '^C' && see Interrupt
        enter '[x * 6, $except].' '[666, Interrupt]'
        leave
    } | on_terminal
    expect_status 0
}

test_ctrl_c_drops_the_entry() {
    {
        enter '[1,' && see '  | ' && press half && see half && press '^C'
        see ')> ' && press '^R' && see search && press '^C' && see '\n'
        enter '[111 * 2, $except].' '[222, Nil]'
        leave
    } | on_terminal
    expect_status 0
    expect_absent stdout Error Interrupt
}

test_ctrl_c_ends_a_script() {
    { see ready && press '^C' && see cleanup; } |
        on_terminal -e '{ putln "ready". loop { }. } protect { putln "cleanup". }.'
    expect_status 130
}

test_ctrl_d_ends_only_the_read_of_a_program() {
    {
        enter 'println: 111 * 2. $stdin readAll.' 222 && press '^D' && see '""'
        enter 'println: 111 * 3. $stdin readln toUpper.' 333 && press 'more\r' && see MORE
        leave
    } | on_terminal
    expect_status 0
}

test_continuations_reach_across_entries() {
    lines 'println: 100 + callCC { global earlier := $1. 1. }.' >script.lats
    {
        enter '1000 + callCC { global k := $1. 1. }.' 1001
        enter 'k call 2.' 1002
        enter 'k call 3.' 1003
        enter 'earlier call 4.' 104
        enter 'earlier call 5.' 105
        enter 'k call 6.' 1006
        leave
    } | on_terminal -i script.lats
    expect_status 0
}

test_follows_a_script_and_exits_as_asked() {
    lines 'x := 9.' >script.lats
    enter 'Kernel exit (x).' | on_terminal -i script.lats
    expect_status 9
    enter '{ quit. } protect { println: 111 * 2. }' 222 | on_terminal
    expect_status 0
}

test_no_result_ends_the_prompt() {
    {
        enter 'xs := []. xs pushBack (xs).' '[[...]]'
        enter '1000000 times to (Array).' '[0, 1, ' ', ...]'
        enter "local 'a = []. 200 times do { a = [a, a]. }. a." '...]'
        enter '"long" repeat 1000000.' 'long"...'
        enter '2 ^ 1000000.' 'digits>'
        enter 'Object clone tap { self toString := { nonesuch. }. }.' nonesuch
        enter 'Object clone tap { self toString := 111 * 2. }.' 222
        enter 'o := Object clone. o parent := o. o.' '#<non-traditional object>'
        enter '111 * 3.' 333
        leave
    } | on_terminal
    expect_status 0
}

test_parts_can_be_replaced() {
    lines "use 'repl." 'REPL print := { putln: "=> " ++ $1. }.' >init.lats
    {
        enter '111 * 2' '=> 222'
        enter "Slots delete (REPL, 'print). REPL promptText := { 111 * 3 ++ \")> \". }. 0" 333
        enter 'REPL eval := { $1 toUpper. }' Method
        enter 'shout' SHOUT
        leave
    } | on_terminal -i init.lats
    expect_status 0
}

test_a_bare_prompt_takes_over_from_a_broken_one() {
    {
        enter 'x := 111. REPL read := { nonesuch. }' nonesuch 'takes over'
        see '> ' && press 'x *\r' && see '| ' && press '^C' && see '> ' && press 'x * 2.\r' && see 222
        see '> ' && press '^D'
    } | on_terminal
    expect_status 0
}

test_colour() {
    steps() {
        enter 'inspect 1' Number && enter 'nonesuch' SlotError && see ')> ' && press '^D'
    }
    has_colour() {
        grep -q "$(printf '\033')\[[0-9;]*m" stdout
    }
    steps | on_terminal
    expect_status 0
    ! has_colour || fail "colour under NO_COLOR"
    settings='NO_COLOR= TERM=dumb'
    steps | on_terminal
    expect_status 0
    ! has_colour || fail "colour on a dumb terminal"
    settings='NO_COLOR='
    steps | on_terminal
    expect_status 0
    expect_in stdout "$(printf '\033[1;31mSlotError')" "$(printf '\033[1mNumber')"
}

test_inputrc_knows_the_name() {
    lines '$if sextant' '"\C-o": "111 * 2"' '$endif' >.inputrc
    { enter '^O' 222 && leave; } | on_terminal
    expect_status 0
}
