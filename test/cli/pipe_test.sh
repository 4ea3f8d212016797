# shellcheck shell=sh disable=SC2016
# Entries on standard input that is not a terminal.

test_prints_each_result() {
    lines '1 + 2.' 'x := "a".' '' '; a comment' '1. [x].' | sextant
    expect_success 3 '"a"' '["a"]'
}

test_no_input() {
    sextant
    expect_success
}

test_no_final_newline() {
    printf '1 + 2.' | sextant
    expect_success 3
}

test_reads_on_while_unfinished() {
    lines '[1,' '' '2]' 'size.' '"a.' 'b" size.' '{* 1.' '*} 5.' | sextant
    expect_success 2 4 5
}

test_goes_on_after_errors_and_fails_at_the_end() {
    lines 'x := 1.' 'nonesuch.' ').' 'x + 1.' | sextant
    expect_output 1 2
    expect_failure 1 SlotError '(entry 2):1:1' ParseError '(entry 3):1:1'
}

test_unfinished_at_the_end() {
    lines '1.' '[2,' | sextant
    expect_output 1
    expect_failure 1 ParseError
}

test_result_that_cannot_be_printed() {
    lines 'Object clone tap { self toString := { nonesuch. }. }.' '2.' | sextant
    expect_output 2
    expect_failure 1 nonesuch
}

test_exit_leaves_the_rest_unread() {
    lines 'Kernel exit 4.' '1.' | sextant
    expect_output
    expect_status 4
}

test_program_reads_the_lines_that_follow() {
    lines '$stdin readln.' 'plain text' '2.' | sextant
    expect_success '"plain text"' 2
}

test_answers_before_the_input_ends() {
    { lines '6 * 7.' && await stdout 42 && lines '"next".'; } | sextant
    expect_success 42 '"next"'
}

test_entries_follow_a_script_in_its_scope() {
    lines 'x := 6.' '$y := 7.' >script.lats
    lines 'x * $y.' | sextant -i script.lats
    expect_success 42
}

test_entries_follow_a_script_that_failed() {
    lines 'x.' | sextant -i -e 'x := 6. nonesuch.'
    expect_output 6
    expect_failure 1 nonesuch
}

test_entries_go_on_in_a_broken_world() {
    lines 'x := 111.' "String empty? := { nonesuch. }. 1." '2.' '3.' '4.' '5.' \
        'x * 2.' | sextant
    expect_in stdout 222
    expect_failure 1 nonesuch
}

test_entries_run_without_the_standard_modules() {
    mkdir -p prefix/bin prefix/share/sextant
    cp "$SEXTANT" prefix/bin/sextant
    lines '[1,' '2].' | run in_time prefix/bin/sextant
    expect_output '[1, 2]'
    expect_in stderr ModuleError
}

test_a_module_of_the_current_folder_does_not_stand_in_for_the_prompt() {
    lines ';;* MODULE repl' ';;* PACKAGE latitude' 'Kernel exit 3.' >repl.lat
    lines '1.' '$it + 1.' | sextant
    expect_success 1 2
}
