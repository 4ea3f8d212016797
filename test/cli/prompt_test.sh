# shellcheck shell=sh disable=SC2016,SC2317
# The prompt, on a pseudo-terminal. Each awaited text is a result, which the echo of the keys cannot hold.

test_prints_results_and_survives_errors() {
    keys() {
        await stdout '> ' && lines 'x := 111 * 2.' && await stdout 222 &&
            lines 'nonesuch.' && await stdout SlotError &&
            lines ').' && await stdout ParseError &&
            lines 'x * 2.' && await stdout 444
    }
    on_terminal keys
    expect_in stdout Sextant 222 SlotError ParseError 444
    expect_status 0
}

test_reads_on_and_recalls_the_whole_entry() {
    keys() {
        await stdout '> ' && lines 'x := 111.' 'x := x *' && await stdout '| ' &&
            lines '2.' && await stdout 222 &&
            printf '\020\n' && await stdout 444
    }
    on_terminal keys
    expect_in stdout 222 444
    expect_status 0
}

test_ctrl_c_stops_a_loop_and_keeps_definitions() {
    keys() {
        await stdout '> ' && lines 'x := 111. println: x * 2. $stdout flush. loop { }.' && await stdout 222 &&
            printf '\003' && await stdout Interrupt &&
            lines 'x * 3.' && await stdout 333
    }
    on_terminal keys
    expect_in stdout Interrupt 333
    expect_status 0
}

test_ctrl_c_drops_the_entry() {
    keys() {
        await stdout '> ' && lines '[1,' && await stdout '| ' && printf 'half' && await stdout half &&
            printf '\003' && await stdout '^C' && sleep 0.2 &&
            lines '111 * 2.' && await stdout 222
    }
    on_terminal keys
    expect_in stdout 222
    ! grep -q Error stdout || fail "part of the dropped entry ran"
    expect_status 0
}

test_follows_a_script_and_exits_as_asked() {
    lines 'x := 9.' >script.lats
    keys() {
        await stdout '> ' && lines 'Kernel exit (x).'
    }
    on_terminal keys -i script.lats
    expect_status 9
}
