/* "PROFILE SIGNAL RATE OFFSET FLAGS BLOCK T0_US POWER_MW NOMINAL_HZ", and then a script of air.h.
 * Flags: 1 audio, 2 extreme conditions, 4 T0 unknown, 8 print the report. */
#include "air.h"
#include "output.h"
#include <beacon/signal_check.h>
#include <math.h>

static bool holds_evidence(const beacon_cf32 *samples, size_t count, bool audio)
{
    bool sounds = false;
    for (size_t n = 0; n < count; n++) {
        const float q = audio ? 0 : samples[n].q;
        if (!isfinite(samples[n].i) || !isfinite(q)) {
            return false;
        }
        sounds |= samples[n].i != 0 || q != 0;
    }
    return sounds;
}

static void judge(beacon_signal_check *check, const beacon_capture *capture, input script,
                  size_t block, bool printed)
{
    check_findings found = {0};
    const beacon_report report = findings_report(&found);
    beacon_cf32 *samples;
    const size_t count = air_render(script, capture->rate_hz, capture->audio, &samples);
    for (size_t n = 0; n < count; n += block) {
        beacon_signal_check_push(check, samples + n, LESSER(block, count - n));
    }
    beacon_signal_check_finish(check, &report);
    require_sound_findings(&found, printed);
    REQUIRE(findings_count(&found, BEACON_PASS) == 0 ||
            holds_evidence(samples, count, capture->audio));
    findings_free(&found);
    free(samples);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input script = {data, data + size};
    beacon_capture capture = {.profile = (beacon_profile)script_below(&script, 7)};
    beacon_signal_check *check;
    capture.signal = (beacon_signal)script_below(&script, 17);
    capture.rate_hz = (uint32_t)script_number(&script);
    capture.offset_hz = (int32_t)script_number(&script);
    const uint32_t flags = script_below(&script, 16);
    const size_t block = 1 + (size_t)script_below(&script, 65536);
    const double t0_s = (double)(int64_t)script_number(&script) / 1e6;
    capture.audio = flags & 1;
    capture.conditions = flags & 2 ? BEACON_CONDITIONS_EXTREME : BEACON_CONDITIONS_NORMAL;
    capture.t0_known = !(flags & 4);
    capture.t0_s = t0_s;
    capture.power_mw = (int32_t)script_number(&script);
    capture.nominal_hz = (uint32_t)script_number(&script);

    const size_t room = beacon_signal_check_size(&capture);
    char *workspace = allocate(room + 1);
    const beacon_status status = beacon_signal_check_init(&check, &capture, workspace + 1, room);
    REQUIRE((status == BEACON_OK) == (room > 0));
    if (status == BEACON_OK) {
        judge(check, &capture, script, block, flags & 8);
    }
    free(workspace);
    return 0;
}
