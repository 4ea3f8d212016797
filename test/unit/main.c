/* Runs the unit tests. CK_RUN_SUITE=NAME picks one suite, and CK_FORK=no suits a debugger. */
#include "unit/suites.h"

#include <stdio.h>
#include <stdlib.h>

#define TEST_AS_ADDITION(name) srunner_add_suite(runner, name##_suite());

int main(void)
{
    SRunner *runner = srunner_create(NULL);
    TEST_SUITES(TEST_AS_ADDITION)
    srunner_run_all(runner, CK_SILENT);

    int failed = srunner_ntests_failed(runner);
    int passed = srunner_ntests_run(runner) - failed;
    if (failed > 0)
        srunner_print(runner, CK_NORMAL);
    printf("%d passed, %d failed\n", passed, failed);
    srunner_free(runner);
    return failed == 0 && passed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
