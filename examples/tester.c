/* For a maker of test equipment: judges a DSC transmitter from its I/Q samples. The library's own
 * generator stands in for the digitiser. It exits with 1 if a clause fails. */
#include <beacon/dsc_fsk.h>
#include <beacon/signal_check.h>
#include <stdio.h>
#include <stdlib.h>

#define RATE_HZ 96000
#define BLOCK 256

static void print_result(void *user, const beacon_result *result)
{
    const beacon_limit *limit = &result->limit;
    printf("%s %s, %s: ", limit->standard, limit->clause, limit->name);
    if (result->verdict == BEACON_NOT_MEASURED) {
        printf("not measured: %s\n", result->note);
        return;
    }
    printf("%.6g %s, %s\n", result->value, limit->unit,
           result->verdict == BEACON_PASS ? "pass" : "FAIL");
    *(bool *)user |= result->verdict == BEACON_FAIL;
}

static size_t digitise(beacon_dsc_fsk *transmitter, beacon_cf32 samples[BLOCK])
{
    const float scale = 0.5F / BEACON_FULL_SCALE;
    beacon_iq words[BLOCK];
    const size_t count = beacon_dsc_fsk_iq(transmitter, words, BLOCK);
    for (size_t n = 0; n < count; n++) {
        samples[n] = (beacon_cf32){scale * (float)words[n].i, scale * (float)words[n].q};
    }
    return count;
}

int main(void)
{
    const beacon_capture capture = {
        .profile = BEACON_PROFILE_DSC_MOB, .signal = BEACON_SIGNAL_DSC_DOTS, .rate_hz = RATE_HZ};
    const size_t size = beacon_signal_check_size(&capture);
    void *workspace = malloc(size);
    beacon_signal_check *check = NULL;
    beacon_dsc_fsk transmitter;
    if (workspace == NULL ||
        beacon_signal_check_init(&check, &capture, workspace, size) != BEACON_OK ||
        beacon_dsc_fsk_test_init(&transmitter, capture.signal, 2000000, RATE_HZ) != BEACON_OK) {
        fputs("cannot set up the check\n", stderr);
        free(workspace);
        return 2;
    }

    beacon_cf32 samples[BLOCK];
    for (size_t count = BLOCK; count == BLOCK;) {
        count = digitise(&transmitter, samples);
        beacon_signal_check_push(check, samples, count);
    }

    bool failed = false;
    const beacon_report report = {.result = print_result, .user = &failed};
    beacon_signal_check_finish(check, &report);
    free(workspace);
    return failed ? 1 : 0;
}
