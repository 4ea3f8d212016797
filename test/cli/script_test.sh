# shellcheck shell=sh disable=SC2016
# Running a file, standard input or -e, and how each ends.

test_file_and_arguments() {
    lines 'putln: $argv $0.' 'putln: $argv $1.' '"results are not printed".' >'my script.lats'
    sextant 'my script.lats' 'two words'
    expect_success 'my script.lats' 'two words'
}

test_empty_file() {
    : >empty.lats
    sextant empty.lats
    expect_success
}

test_unreadable_file() {
    sextant absent.lats
    expect_refusal 'absent.lats: No such file'
    mkdir folder
    sextant -i folder
    expect_refusal 'folder: Is a directory'
}

test_dash_is_standard_input() {
    lines '1 + 2.' 'putln: $argv $1.' | sextant - word
    expect_success word
}

test_code_runs_in_order_in_one_scope() {
    sextant -e 'x := 6.' -e 'println: x * $argv $1 toInt.' 7
    expect_success 42
}

test_code_stops_at_a_throw() {
    sextant -e 'println 1.' -e 'nonesuch.' -e 'println 2.'
    expect_output 1
    expect_failure 1 SlotError nonesuch -e:1:1
}

test_syntax_error_runs_nothing() {
    lines 'println 1.' 'x := [1, 2]].' >bad.lats
    sextant bad.lats
    expect_output
    expect_failure 1 ParseError bad.lats:2:12
}

test_throw_names_each_frame() {
    lines 'inner := {' '  err ArgError clone throwWith "no good".' '}.' 'outer := { inner. 1. }.' 'outer.' >throw.lats
    sextant throw.lats
    expect_failure 1 ArgError 'no good' throw.lats:2: throw.lats:4:12 throw.lats:5:1
}

test_output_comes_before_the_report() {
    bare_sextant -e 'putln "first". nonesuch.' >both 2>&1
    [ "$(head -n 1 both)" = first ] || fail "the report came first"
    expect_in both SlotError
}

test_exit_status() {
    sextant -i -e 'putln "going". Kernel exit 7.' -e 'putln "gone".'
    expect_output going
    expect_status 7
}

test_include_folders_in_order() {
    mkdir one two
    lines ';;* MODULE which' ';;* PACKAGE test' '1.' >one/which.lat
    lines ';;* MODULE which' ';;* PACKAGE test' '2.' >two/which.lat
    sextant -I two -Ione/ -e "println: use 'which."
    expect_success 2
    sextant -e "use 'which."
    expect_failure 1 ModuleError
}

test_standard_modules_are_those_of_the_source_tree() {
    ln -s "$SEXTANT" link
    run in_time ./link -e 'putln: $moduleLoader loadPath nth 1.'
    expect_success "$(cd "$SOURCE_FOLDER/lib" && pwd -P)/"
}

test_standard_modules_of_an_installation() {
    mkdir -p prefix/bin prefix/share/sextant
    cp "$SEXTANT" prefix/bin/sextant
    lines ';;* MODULE installed' ';;* PACKAGE latitude' '"found".' >prefix/share/sextant/installed.lat
    run in_time prefix/bin/sextant -e "putln: use 'installed."
    expect_success found
}
