# shellcheck shell=sh disable=SC2016
# Writing, running and importing compiled files.

# module FILE VALUE: a module named `answer`.
module() {
    lines ';;* MODULE answer' ';;* PACKAGE example' "$2." >"$1"
}

# change_byte FILE OFFSET
change_byte() {
    printf '~' | dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null
}

expect_no_drafts() {
    [ -z "$(find . -name '.sextant-*')" ] || fail "a draft was left behind"
}

test_a_script_runs_without_its_source() {
    lines '#!/usr/bin/env sextant' 'putln: $argv $1.' >greet.lats
    sextant --compile greet.lats
    expect_success
    rm greet.lats
    sextant greet.latsc hello
    expect_success hello
    sextant - piped <greet.latsc
    expect_success piped
}

test_output_may_have_any_name() {
    lines 'println: 1.' >one.lats
    sextant --compile one.lats -o program
    expect_success
    sextant -o other --compile - <one.lats
    expect_success
    [ ! -e one.latsc ] || fail "the default output was written too"
    sextant -e 'Kernel load "program". Kernel load "other".'
    expect_success 1 1
}

test_traces_name_the_source() {
    lines 'inner := {' '  1 absent.' '}.' 'inner.' >failing.lats
    sextant --compile failing.lats
    rm failing.lats
    sextant failing.latsc
    expect_failure 1 SlotError failing.lats:2:5 failing.lats:4:1
}

test_use_prefers_the_source() {
    module answer.lat 1
    sextant -e 'println: Kernel compileFile "answer.lat".'
    expect_success Nil
    module answer.lat 2
    sextant -e "println: use 'answer."
    expect_success 2
    rm answer.lat
    sextant -e "println: fromPackage 'example use 'answer." -e 'putln: Kernel readHeader "answer.latc" moduleName.'
    expect_success 1 answer
}

test_version_1_still_runs() {
    cp "$SOURCE_FOLDER/test/cli/fixtures/version-1.latc" .
    sextant -e "use 'version-1 fail."
    expect_output '[Dial, 42, Method]' "[-7, 18446744073709551616, 0.25, 1.0+2.0i, \"é\", 'name, ['key => 1]]"
    expect_failure 1 SlotError version-1.lat:9:21
}

test_each_kind_of_bad_file_is_named() {
    lines 'putln: "ran".' >good.lats
    sextant --compile good.lats
    head -c 40 good.latsc >first.latsc
    cp good.latsc second.latsc && change_byte second.latsc 40
    cp good.latsc third.latsc && change_byte third.latsc 8
    cp good.lats fourth.latsc
    for pair in first:truncated second:corrupt third:newer fourth:foreign; do
        sextant "${pair%:*}.latsc"
        expect_failure 1 "${pair%:*}.latsc" "${pair#*:}"
        expect_output
    done
    sextant -e 'println: { Kernel load "first.latsc". } catchAll { $1. }.'
    expect_success ParseError
}

test_a_failure_leaves_the_old_output() {
    lines 'println: 1.' >script.lats
    sextant --compile script.lats
    lines 'println: (2.' >script.lats
    sextant --compile script.lats
    expect_failure 1 ParseError script.lats:1:10
    seq 5000 | sed 's/$/./' >script.lats
    (ulimit -f 4 && sextant --compile script.lats)
    expect_failure 1 'Cannot write script.latsc'
    expect_no_drafts
    sextant script.latsc
    expect_success 1
}

test_links_and_pipes_are_not_replaced() {
    lines 'println: 1.' >script.lats
    : >real
    ln -s real link
    sextant --compile script.lats -o link
    [ -L link ] || fail "the link was replaced"
    mkfifo pipe
    in_time cat pipe >copy &
    sextant --compile script.lats -o pipe
    wait
    [ -p pipe ] || fail "the pipe was replaced"
    sextant -e 'Kernel load "real". Kernel load "copy".'
    expect_success 1 1
}

test_refusals() {
    lines '1.' >script.lats
    sextant --compile absent.lats
    expect_refusal 'absent.lats: No such file'
    sextant --compile script.lats other.lats
    expect_refusal 'one file'
    sextant -o out script.lats
    expect_refusal 'needs --compile'
    sextant --compile script.lats -o absent/out
    expect_failure 1 'Cannot write absent/out: No such file'
    sextant --compile script.lats -o ./script.lats
    expect_failure 1 'the source itself'
    sextant --compile script.lats
    sextant --compile script.latsc
    expect_failure 1 'compiled already'
    expect_no_drafts
}
