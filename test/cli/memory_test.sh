# shellcheck shell=sh disable=SC2016,SC3045
# Memory that stays bounded, and memory that runs out.

# stays_small STATEMENTS: a long loop of them fits in a heap that a few bytes kept from each turn would fill.
stays_small() {
    sextant --max-heap=12M -e "turns := ${2:-200000}. turns times do { $1 }. putln \"done\"."
    expect_success 'done'
}

test_interned_strings_are_forgotten() {
    stays_small '("name" ++ $1) intern.'
}

test_names_that_were_looked_up_are_forgotten() {
    stays_small 'Object clone slot? (Symbol gensym).'
}

test_numbers_given_slots_are_forgotten() {
    stays_small 'n := $1 + 1. n itself := n. n clone.'
}

test_evaluated_code_is_forgotten() {
    stays_small 'Kernel eval (lexical, $dynamic, "{ 2 times do { n" ++ $1 ++ " := $1 + 1. }. } call.").' 15000
}

test_throws_are_forgotten() {
    stays_small '{ { nonesuch. } protect { }. } catchAll { }.'
}

test_continuation_switches_are_forgotten() {
    sextant --max-heap=12M -e "local 'other. local 'n = 0."'
        switch := { callCC { k := other. other = $1. k call (False). }. }.
        { callCC { other = $1. True. } ifTrue { switch. }.
          while { n < 200000. } do { n = n + 1. switch. }. } call.
        println: n.'
    expect_success 200000
}

test_what_is_in_use_outlasts_the_census() {
    sextant -e "number := 5. number unit := 'cm. number scale := 1.5. number scale note := \"inner\".
        heir := { n := 7. n tag := 'kept. n clone. } call.
        keys := [(\"on\" ++ \"ce\") intern => 1].
        add := Kernel eval (lexical, \$dynamic, \"{ \$1 + 1. }.\"). add (1).
        churn := { 30000 times do { (\"name\" ++ \$1) intern mark := 1. }. }.
        last := { n := 9. n tag := 'passed. n. }.
        println: [last, meta sys isolate { churn. } ending] nth 0 tag.
        println: [number unit, number scale note, heir tag, keys get ((\"on\" ++ \"ce\") intern)].
        Number + := { 'redefined. }.
        println: add (1)."
    expect_success "'passed" "['cm, \"inner\", 'kept, 1]" "'redefined"
}

# recovers STATEMENTS [OPTION]: they fill the heap three times, and each time it is free again afterwards.
recovers() {
    sextant ${2:+"$2"} -e "3 times do {
        { $1 } catch (err MemoryError) do { puts \"full \". }.
        items := []. 50000 times do { items pushBack [1]. }. println: items size. }."
    expect_success 'full 50000' 'full 50000' 'full 50000'
}

test_a_growing_array() {
    recovers 'items := []. loop { items pushBack [1, 2, 3]. }.' --max-heap=24M
}

test_a_growing_list() {
    recovers "local 'list. loop { list = cons (1, list). }." --max-heap=24M
}

test_a_growing_string() {
    recovers "local 'text = \"ab\". loop { text = text ++ text. }." --max-heap=24M
}

test_a_growing_stack() {
    recovers 'deeper := { 1 + deeper. }. deeper.' --max-heap=24M
}

test_a_heap_too_full_for_the_report() {
    sextant --max-heap=12M -e 'names := []. loop { names pushBack (("name" ++ names size) intern). }.'
    expect_failure 1 MemoryError
}

test_when_the_system_refuses() {
    ulimit -v 90000
    recovers "local 'list. loop { list = [list]. }."
}

test_a_handler_and_an_after_that_run_out_too() {
    sextant --max-heap=16M -e "local 'list. fill := { loop { list = [list]. }. }.
        { { fill. } handle { fill. }. } catch (err MemoryError) do { putln \"handler\". }. list = Nil.
        { { fill. } protect { putln \"after\". fill. }. } catch (err MemoryError) do { }. list = Nil.
        { fill. } protect { putln \"last\". }."
    expect_failure 1 MemoryError
    expect_output handler after last
}
