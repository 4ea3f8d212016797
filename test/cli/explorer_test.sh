# shellcheck shell=sh disable=SC2016
# help, inspect and scopes.

test_the_tour_fits_a_screen() {
    lines 'help.' | sextant
    expect_in stdout inspect scopes breakpoint Ctrl-D
    [ "$(wc -l <stdout)" -le 23 ] || fail "too many lines"
    ! grep -q '.\{81\}' stdout || fail "a line is too long"
}

test_help_lists_methods_with_their_notes() {
    lines 'help (Array).' | sextant
    expect_in stdout 'pushBack (value)' 'at the end' 'Collection (mixin)' sortBy 'help (Object)'
    expect_absent stdout printObject
}

test_help_names_a_module() {
    lines "help (use 'os)." | sextant
    [ "$(grep -cx 'os\|Module' stdout)" -eq 2 ] || fail "the levels are not named"
}

test_help_explains_one_method() {
    lines "area := { \"Width by height.\". takes: '[w, h], ['h => 1]. w * h. }." "help #'area." \
        "help #'(Array pushBack)." | sextant
    expect_in stdout 'area (w, h = 1)' '  Width by height.' '(entry 1):1' 'pushBack (value)' 'in C'
    expect_status 0
}

test_inspect_draws_the_chain() {
    lines 'Base ::= Object clone. Base parent := Base. Base size := 1. Base grow := { takes '"'[n]"'. }.' \
        'o := Kernel cloneObject (Base). o size := [1, "two"]. Slots protect (o, '"'size"', [Protection Assign]). 0.' \
        'inspect (o).' '$it.' | sextant
    expect_success Method 0 '#<Base>' '├─ size: [1, "two"] [protected]' '└─ Base' '   ├─ toString: "Base"' \
        '   ├─ size: 1 [shadowed]' '   └─ grow: method (n)' 0
}

test_tools_take_any_value() {
    for tool in help inspect; do
        for value in 1 '"s"' Nil "#'do" lexical global Object '[1 => 2]' 'o' 'wide' 'deep' 'error "e"'; do
            lines "$tool ($value)."
        done
    done >entries
    sextant -i -e "use 'errors import '[error]. o := Object clone. o parent := o. o missing := { Kernel exit 3. }.
        wide := Object clone. 5000 times do { wide slot (\$1 ordinal) = 1. }.
        local 'deep = Object. 5000 times do { deep = deep clone. }." <entries
    expect_no_errors
    expect_status 0
    expect_in stdout '4900 more slots' 'more parents'
}

test_scopes_draws_both_chains() {
    lines "x := 1. \$y := 2. f := { takes '[x]. scopes. }. f 3." | sextant
    expect_in stdout 'Lexical scopes' 'f at (entry 1):1' '├─ x: 3' 'x: 1 [shadowed]' 'Dynamic scopes' '$1: 3' '$y: 2'
    expect_absent stdout inspect
}

test_tools_are_only_in_the_scope_of_the_prompt() {
    sextant -e 'help.'
    expect_failure 1 SlotError
    lines "[global slot? 'inspect, help]." | sextant -i -e 'help := "mine".'
    expect_success '[False, "mine"]'
}
