# shellcheck shell=sh disable=SC2016,SC2034
# The history of the prompt, and its file.

history=.local/state/sextant/history

test_lasts_between_runs_and_is_private() {
    { enter '["\\\\n" size,' && go_on '111 * 2]' '[2, 222]' && leave; } | on_terminal
    expect_status 0
    lines '["\\\\n" size,\n111 * 2]' >expected
    expect_same expected "$history" || fail "in the history"
    [ -z "$(find .local/state/sextant -perm /077)" ] || fail "others can reach the history"
    { enter '^P' '[2, 222]' && leave; } | on_terminal
    expect_status 0
    expect_same expected "$history" || fail "a repeated entry was added"
}

test_reads_the_first_format() {
    mkdir -p state/sextant
    printf '%s\n%s' '["a\\\\b" size,\n2].' '"cut short" size' >state/sextant/history
    settings=XDG_STATE_HOME=$PWD/state
    { enter '^P^P' '[3, 2]' && enter '^P^P' 9 && leave; } | on_terminal
    expect_status 0
    [ "$(wc -l <state/sextant/history)" -eq 4 ] || fail "entries ran together"
}

test_two_prompts_lose_nothing() {
    mkdir one two
    settings=XDG_STATE_HOME=$PWD
    talk() {
        cd "$1" && {
            see ')> ' && press '^A' && await "../$2/stdout" ')> ' && press '^C'
            for i in 1 2 3 4 5 6 7 8 9; do enter "\"$1 $i\"."; done
            leave
        } | on_terminal
    }
    (talk one two) &
    (talk two one)
    wait
    [ "$(cat one/status two/status | sort -u)" = 0 ] || fail "a prompt failed"
    [ "$(sort -u sextant/history | grep -c '^"\(one\|two\) [1-9]"\.$')" -eq 18 ] || fail "entries are lost"
}

test_a_long_file_is_cut_back() {
    mkdir -p "${history%/*}"
    { seq 400000 && lines '111 * 2.'; } >"$history"
    { enter '^P' 222 && enter '"new".' && leave; } | on_terminal
    expect_status 0
    [ "$(wc -c <"$history")" -lt 1100000 ] || fail "the file was not cut"
    [ "$(tail -n 3 "$history" | tr '\n' ' ')" = '400000 111 * 2. "new". ' ] || fail "the end is wrong"
    head -n 1 "$history" | grep -qx '[0-9]\{6\}' || fail "the first entry is torn"
}

test_an_unwritable_home_does_no_harm() {
    : >file
    mkdir -p "odd/$history"
    for home in "$PWD/file" "$PWD/odd" ''; do
        settings=HOME=$home
        { enter 'x := 111.' && enter 'x := x * 2.' 222 && enter '^P' 444 && leave; } | on_terminal
        expect_status 0
        expect_absent stdout sextant:
    done
}

test_a_pipe_keeps_none() {
    lines '1.' | HOME=$PWD XDG_STATE_HOME=$PWD sextant
    expect_success 1
    [ ! -e sextant ] || fail "a history was written"
}
