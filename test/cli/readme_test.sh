# shellcheck shell=sh disable=SC2016
# The README.

# example_after TEXT: the first indented block after the line that holds the text.
example_after() {
    awk -v text="$1" '
        is_inside && /^[^ ]/ { exit }
        is_found && /^    / { is_inside = 1; print substr($0, 5) }
        index($0, text) { is_found = 1 }' "$SOURCE_FOLDER/README"
}

test_first_program_prints_what_is_shown() {
    example_after 'Save this as' >counter.lats
    sextant counter.lats
    expect_success "$(example_after '` prints:')"
}
