# shellcheck shell=sh disable=SC2016
# Tab, on a pseudo-terminal.

test_names_in_scope() {
    {
        enter 'quantity := 111. $depth := 2. élan := 3.'
        enter 'quan\t * $dep\t * él\t' 666
        enter '[1] map { quant\t + 1. }' '[112]'
        enter "use 'unicode importAll."
        enter 'catego\t "a"' Ll
        leave
    } | on_terminal
    expect_status 0
}

test_slots_of_chains_and_literals() {
    {
        see ')> ' && press 'Array pu\t' && see pushBack pushFront && press '^C'
        enter 'a := Object clone. a inner := Object clone. a inner weight := 111. a'
        enter '$it inn\t (0) weight * 2' 222
        enter '3 * (a inner) wei\t' 333
        enter '"abc" toUp\t' '"ABC"'
        enter '[111 * 4] popB\t' 444
        enter '[1 => 2] getO\t (3, 111 * 5)' 555
        enter '2.5 flo\t * 333' 666
        leave
    } | on_terminal
    expect_status 0
}

test_modules() {
    mkdir shapes
    lines ';;* MODULE shapes/circle' ';;* PACKAGE test' '111 * 2.' >shapes/circle.lat
    {
        enter "use 'sequ\\t toString toUpper" SEQUENCE
        see ')> ' && press "use 'sha\\t" && see shapes/ && press 'c\t\r' && see 222
        leave
    } | on_terminal
    expect_status 0
}

test_runs_nothing() {
    {
        enter "local 'runs = 0. f := { runs = runs + 1. []. }. p := Object clone. p missing := #'f. 0"
        for line in 'f pushB' 'p any pushB' 'p toStr' '(f) pushB'; do
            see ')> ' && press "$line\\t END" && see END && press '^C'
        done
        enter '[runs]' '[0]'
        leave
    } | on_terminal
    expect_status 0
    expect_absent stdout pushBack
}

test_tab_is_text_in_a_string() {
    { enter '"Arr\t ." size * 111' 666 && leave; } | on_terminal
    expect_status 0
}
