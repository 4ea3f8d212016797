# shellcheck shell=sh disable=SC2016
# Source files as people save them, and the surroundings that they are run in.

# saved_as WAY: standard input, as it would be saved in that way.
saved_as() {
    case $1 in
    marked) printf '\357\273\277' && cat ;;
    crlf) awk '{ printf "%s\r\n", $0 }' ;;
    cr) tr '\n' '\r' ;;
    unended) printf %s "$(cat)" ;;
    utf16le) printf '\377\376' && saved_as crlf | iconv -f UTF-8 -t UTF-16LE ;;
    utf16be) printf '\376\377' && iconv -f UTF-8 -t UTF-16BE ;;
    esac
}

test_every_way_of_saving_a_script_and_a_module() {
    mkdir 'mes données'
    for way in marked crlf cr unended utf16le utf16be; do
        lines ';;* MODULE words' ';;* PACKAGE demo' '$whereAmI both := "été' 'hiver".' '$whereAmI.' |
            saved_as "$way" >'mes données/words.lat'
        lines '#!/usr/bin/env sextant' "println: use 'words both." '; a comment' \
            '{ nonesuch. } catchAll { println: $1 stack line. }.' | saved_as "$way" >'mes données/l été.lats'
        sextant 'mes données/l été.lats'
        expect_success '"été\nhiver"' 4
    done
}

test_a_pipe_as_the_path() {
    mkfifo pipe.lats
    lines 'println: 6 * 7.' | saved_as utf16le >pipe.lats &
    sextant pipe.lats
    expect_success 42
}

test_latin_1_is_refused_at_its_line() {
    printf ';;* MODULE old\n\nputln "caf\351".\n' >old.lat
    sextant old.lat
    expect_failure 1 UTF-8 old.lat:3
    sextant -e "use 'old."
    expect_failure 1 UTF-8 old.lat:3
}

test_a_locale_with_decimal_commas() {
    lines LC_NUMERIC 'decimal_point "<U002C>"' 'thousands_sep "<U002E>"' 'grouping 3' 'END LC_NUMERIC' >commas.def
    localedef -c -i ./commas.def ./commas >/dev/null 2>&1
    export LOCPATH="$PWD" LC_NUMERIC=commas LC_ALL=
    [ "$(env printf %.1f 1)" = 1,0 ] || fail "localedef made no locale with decimal commas"
    sextant -e 'println: [1234.5 + 1, 1 / 4 toFloat, 1.5e300, 2.21 toFixed 1, 1+0.5i].'
    expect_success '[1235.5, 0.25, 1.5e+300, "2.2", 1.0+0.5i]'
}

# Each family would fall into one bucket under a hash that is plain or has no seed, and take minutes.
test_keys_chosen_to_collide() {
    sextant -e "pieces := [\"Aa\", \"BB\"].
        family := { takes '[key]. d := [=>]. 60000 times do { d get (key (\$1)) = 1. }. println: d size. }.
        family { \$1 * 2 ^ 32. }. family { \$1 * 2 ^ 64. }. family { \$1 * (2 ^ 61 - 1). }.
        family { \$1 * 4294967297. }. family { (\$1 + 0.5) * 2.0 ^ 80. }. family { [\$1, 0 - \$1]. }.
        family { n := \$1. 16 times foldl (\"\", { \$1 ++ pieces nth (n div (2 ^ \$2) mod 2). }). }."
    expect_success 60000 60000 60000 60000 60000 60000 60000
}
