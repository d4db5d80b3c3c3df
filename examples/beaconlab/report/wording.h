/* A result in words and rounded figures, the same in the table and on the page. */
#ifndef BEACONLAB_REPORT_WORDING_H
#define BEACONLAB_REPORT_WORDING_H

#include <beacon/result.h>

/* What is not known is empty. */
typedef struct {
    char value[32], uncertainty[32], limit[72], margin[32], at[32];
} result_words;

result_words word_result(const beacon_result *result);

/* "text", "ruling" or "unconfirmed" */
const char *basis_name(beacon_basis basis);

#endif
