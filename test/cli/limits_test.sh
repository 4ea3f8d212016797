# shellcheck shell=sh disable=SC2016,SC3045
# Each limit, from just below and from far above, with little address space and a small C stack.

confine() {
    ulimit -s 1024
    ulimit -v 2000000
}

# repeated COUNT TEXT
repeated() {
    awk -v count="$1" -v text="$2" 'BEGIN { while (count-- > 0) printf "%s", text }'
}

# nested COUNT OPENING CLOSING: runs a statement that is nested so deep.
nested() {
    { printf 'x := ' && repeated "$1" "$2" && printf 1 && repeated "$1" "$3" && echo '. putln "ran".'; } >nested.lats
    sextant nested.lats
}

test_nesting_in_source() {
    confine
    for pair in '(|)' '[|]' '{|.} call' 'if (True) then {|.} else {}' 'id call (|)' '1 + (|)'; do
        nested 990 "${pair%|*}" "${pair#*|}"
        expect_success ran
        nested 200000 "${pair%|*}" "${pair#*|}"
        expect_failure 1 ParseError 1000
    done
}

test_length_in_source() {
    confine
    { printf 'println: 0' && repeated 100000 ' + 1' && printf '.\nprintln: 1' && repeated 100000 ' abs' &&
        printf '.\nprintln: [' && repeated 999999 '1, ' && echo '1] size.'; } >long.lats
    sextant long.lats
    expect_success 100000 1 1000000
}

test_depth_just_below_the_limit() {
    confine
    sextant --max-depth=100000 -e 'down := { ($1 > 0) and { 1 + down ($1 - 1). } or 0. }. println: down 24000.'
    expect_success 24000
}

# overflows STATEMENTS: they end in a short report; and they can be caught, twice.
overflows() {
    sextant --max-depth=30000 -e "$1"
    expect_failure 1 StackOverflowError 30000
    [ "$(wc -l <stderr)" -lt 60 ] || fail "a long report for: $1"
    sextant --max-depth=30000 -e "2 times do { { $1 } catch (err StackOverflowError) do { putln \"caught\". }. }."
    expect_success caught caught
}

test_endless_recursion() {
    confine
    overflows 'f := { 1 + f. }. f.'
    overflows 'o := Object clone. o missing := { self other. }. o absent.'
    overflows 'o := Object clone. o toString := { "a" ++ self. }. println: o.'
    overflows 'f := { Kernel eval (lexical, $dynamic, "f."). }. f.'
    overflows 'f := { [2, 1] sortBy { f. }. }. f.'
}

test_endless_recursion_in_handlers() {
    confine
    overflows 'f := { { err ArgError clone throw. } handle { f. }. }. f.'
    overflows 'f := { f. }. { f. } handle { f. }.'
    overflows 'f := { { f. } handle { }. }. f.'
    overflows 'f := { { f. } catchAll { $1 rethrow. }. }. f.'
}

test_long_chains_take_linear_time() {
    sextant -e "local 'o = Object clone. 300000 times do { o = o clone. }. println: o toString."'
        f := { n := $1. if (n == 0) then { nonesuch. } else { { f (n - 1). } catchAll { $1 rethrow. }. }. }.
        { f 100000. } catchAll { println: $1 slotName. }.'
    expect_success '"Object"' "'nonesuch"
}

test_a_circle_of_primitives() {
    overflows "o := Object clone. o toString := #'(Object pretty). o pretty."
    overflows "o := Object clone. o toBool := #'(Object not). o not."
}

test_the_default_depth() {
    confine
    sextant -e 'f := { f. }. f.'
    expect_failure 1 StackOverflowError 2000000
}

test_every_after_runs_once_past_an_overflow() {
    sextant --max-depth=5000 -e "local 'open = 0. endless := { endless. }.
        f := { thunk ({ open = open + 1. }, { f. }, { open = open - 1. }). }.
        { f. } catchAll { }. println: open <= 1.
        { { { endless. } protect { putln \"inner\". endless. }. } protect { putln \"outer\". }. } catchAll { }."
    expect_success True inner outer
}

test_a_jump_out_of_a_cleanup_runs_none_twice() {
    sextant -e "local 'k. local 'entries = 0."'
        println: callCC { exit := $1. thunk ({ }, { exit call 1. }, { puts "after ". exit call 2. }). }.
        before := { entries = entries + 1. puts "before ". (entries == 2) ifTrue { nonesuch. }. }.
        { thunk ({ before. }, { callCC { k = $1. }. }, { puts "after ". }). k call 1. } catchAll { putln "caught". }.
        { { nonesuch. } protect { putln "inner". Kernel exit 3. }. } protect { putln "outer". other. }.'
    expect_failure 1 other
    expect_output 'after 2' 'before after before caught' inner outer
}

test_sizes() {
    confine
    for statement in '2 ^ (10 ^ 12)' '1 bitShift (0 - 10 ^ 12) + 1 bitShift (10 ^ 12)' '"ab" repeat (10 ^ 12)' \
        '"ab" padLeft (" ", 10 ^ 30)' '2 ^ (2 ^ 28)'; do
        sextant -e "{ $statement. } catch (err ArgError) do { putln \"refused\". }."
        expect_success refused
    done
    sextant -e 'println: (2 ^ (2 ^ 28 - 1)) mod 10. { $999999999. } catch (err SlotError) do { putln "absent". }.'
    expect_success 8 absent
}
