# shellcheck shell=sh disable=SC2016,SC3045
# Files, pipes and child processes, in the conditions that a system can put them in.

test_unclosed_files_are_written() {
    sextant -e 'Stream open ("ended", "w") putln "kept".'
    expect_success
    sextant -e 'Stream open ("exited", "w") putln "kept". Kernel exit 3.'
    expect_status 3
    sextant -e 'Stream open ("killed", "w") putln "kept". Kernel kill.'
    expect_success
    sextant -e 'Stream open ("threw", "w") putln "kept". [] popBack.'
    expect_failure 1 BoundsError
    for file in ended exited killed threw; do
        expect_in "$file" kept
    done
}

test_many_unclosed_files() {
    ulimit -n 128
    echo text >input
    sextant -e '10000 times do { Stream open ("input", "r") readln. Stream open ("output", "a") putln "x". }.'
    expect_success
    [ "$(wc -l <output)" -eq 10000 ] || fail "lines were lost"
}

test_too_many_files_in_use() {
    ulimit -n 64
    sextant -e 'files := [].
        { loop { files pushBack: Stream open ("file", "w"). }. } catch (err IOError) do { putln: $1 message. }.
        files visit { $1 close. }.
        println: Stream open ("file", "r") in?.'
    expect_success 'Cannot open file: Too many open files' True
}

test_a_failed_write_is_an_error() {
    sextant -e 'file := Stream open ("/dev/full", "w"). file puts "lost".
        { file close. } catch (err IOError) do { putln: $1 message. }. println: file out?.'
    expect_success 'Cannot write /dev/full: No space left on device' False
    sextant -e 'Stream open ("/dev/full", "w") puts "lost".'
    expect_failure 1 /dev/full 'No space left'
}

test_a_file_size_limit_is_an_error() {
    ulimit -f 8
    sextant -e 'Stream open ("big", "w") puts: "x" repeat 100000.'
    expect_failure 1 IOError 'too large'
}

test_a_file_does_not_replace_closed_output() {
    bare_sextant -e 'file := Stream open ("file", "w"). putln "astray". $stdout flush.' >&- 2>stderr
    expect_in stderr 'standard output'
    [ ! -s file ] || fail "the output went to the file"
}

test_output_and_errors_keep_their_order() {
    bare_sextant -e 'putln "one". $stderr putln "two". putln "three".' >stdout 2>&1
    expect_output one two three
}

test_a_question_is_shown_before_its_answer_is_read() {
    { await stdout 'Name? ' && echo Ada; } | sextant -e 'puts "Name? ". putln: $stdin readln.'
    expect_success 'Name? Ada'
}

test_a_terminal_gets_each_line_at_once() {
    { see shown && press '^C'; } | on_terminal -e 'putln "shown". loop { }.'
    expect_status 130
}

test_a_character_that_arrives_in_pieces() {
    { printf 'a\342' && await stdout '"a"' && printf '\202\254'; } | sextant -e '3 times do { println: $stdin read. }.'
    expect_success '"a"' '"€"' '""'
}

test_interrupt_ends_a_blocked_read() {
    { await stdout ready && kill -INT "$(cat pid)" && await status ''; } |
        run in_time sh -c 'echo $$ >pid && exec "$@"' sh "$SEXTANT" ${mode:+"$mode"} -e 'putln "ready". $stdin readln.'
    expect_failure 130 Interrupt
}

test_a_child_that_fills_both_pipes() {
    sextant -e 'child := Process spawn "head -c 500000 /dev/zero >&2; head -c 300000 /dev/zero" execute.
        println: [child stdout readAll size, child stderr readAll size].'
    expect_success '[300000, 500000]'
}

test_a_child_that_answers_while_it_is_written_to() {
    sextant -e 'child := Process spawn "cat" execute.
        child stdin puts: "x" repeat 1000000. child stdin close.
        println: child stdout readAll size.'
    expect_success 1000000
}

test_waiting_for_a_child_with_much_to_say() {
    sextant -e 'child := Process spawn "head -c 500000 /dev/zero; kill -TERM $$" execute.
        while { child running?. } do { }.
        println: [child exitCode, child stdout readAll size].'
    expect_success '[143, 500000]'
}

test_writing_to_a_child_that_has_gone() {
    sextant -e 'child := Process spawn "exit" execute.
        while { child running?. } do { }.
        { child stdin putln "hello". } catch (err IOError) do { putln: $1 message. }.'
    expect_success 'Cannot write the input of a process: Broken pipe'
}

test_a_child_does_not_inherit_other_pipes() {
    sextant -e 'first := Process spawn "cat" execute. second := Process spawn "cat" execute.
        first stdin puts "done". first stdin close. putln: first stdout readAll.'
    expect_success 'done'
}

# A zombie still takes signals, so the child is gone once it cannot be sent one.
test_a_forgotten_child_leaves_no_zombie() {
    {
        await stdout ready
        in_time sh -c 'while kill -0 "$(cat child)"; do sleep 0.02; done' 2>/dev/null && echo gone
    } | sextant -e 'Process spawn "echo $$ >child" execute stdout readAll. putln "ready". putln: $stdin readln.'
    expect_success ready gone
}

test_many_forgotten_children() {
    ulimit -n 64
    sextant -e 'println: 200 times map { Process spawn "echo 1" execute stdout readln toInt. } sum.'
    expect_success 200
}
