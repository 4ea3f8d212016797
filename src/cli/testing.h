/* `sextant --test`. The command finds the files, and lib/test-runner.lat does the rest. */
#ifndef SX_CLI_TESTING_H
#define SX_CLI_TESTING_H

#include "cli/options.h"

/* Makes `command` run the test runner, with the filter and then the files to test as its arguments. They are
 * in collected memory, so keep the command on the stack. Returns false after printing one line. */
bool sx_command_prepare_tests(sx_command *command);

#endif
