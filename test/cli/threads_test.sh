# shellcheck shell=sh disable=SC2016
# Threads, as the process shows them.

with_threads() {
    sextant -e "use 'thread import '[Thread, Channel]." -e "$@"
}

test_exit_stops_every_thread() {
    with_threads '
        ready := Channel make 9.
        Thread spawn ({ puts "kept". $1 put 1. $1 parent make 1 take. }, ready).
        Thread spawn ({ loop { $1 put 1. }. }, Channel make 1).
        Thread spawn ({ $1 put 1. loop { { loop { }. } catch (Object) do { }. }. }, ready).
        Thread spawn ({ $1 put 1. { loop { }. } protect { loop { }. }. }, ready).
        Thread spawn ({ $1 put 1. loop { meta sys isolate { loop { }. }. }. }, ready).
        Thread spawn ({ inner := meta sys Thread spawn { loop { }. }. $1 put 1. inner join. }, ready).
        5 times do { ready take. }.
        putln "".'
    expect_success kept
}

test_exit_leaves_a_thread_that_is_stuck_in_the_system() {
    mkfifo fifo
    with_threads 'c := Channel make 1. Thread spawn ({ $1 put 1. Stream open ("fifo", "r"). }, c). c take.'
    expect_success
}

test_output_follows_cause_and_effect() {
    with_threads '
        there := Channel make 1.
        back := Channel make 1.
        putln "1".
        thread := Thread spawn ({ putln "2". $2 put 0. $1 take. putln "4". Nil. }, there, back).
        back take.
        putln "3".
        there close.
        thread join.
        putln "5".'
    expect_success 1 2 3 4 5
}

test_lost_output_is_thrown_by_join() {
    with_threads 'Thread spawn { Stream open ("/dev/full", "w") puts "lost". Nil. } join.'
    expect_failure 1 IOError 'No space left'
}

test_each_thread_has_its_own_environment() {
    with_threads '
        Kernel env "SEXTANT_TEST" = "outer".
        Thread spawn {
          putln: Kernel env "SEXTANT_TEST".
          Kernel env "SEXTANT_TEST" = "inner".
          putln: Process spawn "echo $SEXTANT_TEST" execute stdout readln.
          Nil.
        } join.
        putln: Kernel env "SEXTANT_TEST".
        Kernel env "SEXTANT_TEST" = Nil.
        println: Kernel env "SEXTANT_TEST".'
    expect_success outer inner outer Nil
}

test_limits_hold_in_a_thread() {
    with_threads 'Thread spawn { f := { f + 1. }. f. } join.' --max-depth=1000
    expect_failure 1 StackOverflowError 1000
    with_threads 'Thread spawn { all := []. loop { all pushBack [1, 2, 3]. }. } join.' --max-heap=32M
    expect_failure 1 MemoryError
}

test_finished_threads_and_channels_are_reclaimed() {
    with_threads '
        300 times do { Thread spawn ({ kept := "x" repeat 500000. $1 put 1. }, Channel make 1) join. }.
        putln "done".' --max-heap=48M
    expect_success 'done'
}
