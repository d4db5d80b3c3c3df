/* The DSC receiver tests of EN 303 132 clause 9, which `gen` and `check` have as --receiver-test.
 */
#ifndef BEACONLAB_COMMANDS_RECEIVER_TEST_H
#define BEACONLAB_COMMANDS_RECEIVER_TEST_H

#include "commands/options.h"
#include "report/findings.h"

/* Writes the standard test signal among the test's interferers. */
bool receiver_test_generate(const arguments *args, problem *why);

/* Judges the symbol error ratio of the second operand: `samples`, for our own receiver, or else
 * the calls that another receiver made of them, one a line. */
bool receiver_test_judge(const arguments *args, bool samples, check_findings *found, problem *why);

#endif
