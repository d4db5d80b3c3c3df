/* Judges one AIS burst: power against time, deviation and timing. */
#include "signal_ais.h"
#include <beacon/ais_frame.h>

#define SLOT_S (AIS_SLOT_BITS * AIS_BIT_S)
#define OFF_ENVELOPE 0.003162 /* -50 dB */
#define TEST_OFF_BIT 241      /* T_F, as printed */
#define MOST_LEAD_BITS 3      /* by which a modulator's filter may delay the bits behind the ramp */
#define DATA_BIT 32
#define LAST_TEST_BIT 199
#define MESSAGE_BITS 168

/* The uncertainties that EN 303 098-1 table 5 and the EPIRB draft's table A.1 allow. */
#define ALLOWED_DB 0.75
#define ALLOWED_SHARE 0.05
#define ALLOWED_TRANSIENT_HZ 250
#define ALLOWED_US 62

#define OWN_T0 "T0 is taken from the burst itself"
#define SHALLOW TOO_NOISY ": it must show 50 dB below the burst"

typedef struct {
    ais_verdicts *verdicts;
    const beacon_ais_measurement *burst;
    bool test, failed;
    double t0_s;
    const char *t0_note;
    double steady_end, off_start; /* T_E and T_F in bits from T0; NaN if not known. */
} hearing;

static void keep(hearing *heard, ais_quantity quantity, beacon_result result)
{
    heard->failed |= result.verdict == BEACON_FAIL;
    beacon_keep_worst(&heard->verdicts->worst[quantity], result);
}

static beacon_result judged(const hearing *heard, ais_quantity quantity, beacon_measured measured,
                            double allowed)
{
    const beacon_limit limit = beacon_ais_limit(&heard->verdicts->capture, quantity);
    return beacon_judge_measured(&limit, measured, allowed);
}

static void keep_unmeasured(hearing *heard, ais_quantity quantity, const char *reason)
{
    const beacon_limit limit = beacon_ais_limit(&heard->verdicts->capture, quantity);
    keep(heard, quantity, beacon_not_measured(&limit, reason));
}

void beacon_ais_judge_frequency(ais_verdicts *verdicts, beacon_measured error_hz, const char *note)
{
    const beacon_limit limit = beacon_ais_limit(&verdicts->capture, AIS_FREQUENCY);
    const double ppm_hz = BEACON_AIS_CENTER_HZ / 1e6;
    const double unit_hz = beacon_ais_is_mob(&verdicts->capture) ? ppm_hz : 1;
    error_hz.value /= unit_hz;
    error_hz.uncertainty /= unit_hz;
    beacon_result result = beacon_judge_measured(&limit, error_hz, 0.1 * ppm_hz / unit_hz);
    result.note = result.note != NULL ? result.note : note;
    beacon_keep_worst(&verdicts->worst[AIS_FREQUENCY], result);
}

static double sample_at(const hearing *heard, double bit)
{
    const beacon_found_burst *found = heard->burst->found;
    return (heard->t0_s + bit * AIS_BIT_S - found->first_s) * found->rate_hz;
}

/* The extreme of the envelope between two times, in bits from T0. */
static beacon_measured envelope_between(const hearing *heard, double from, double to, double side)
{
    const beacon_ais_measurement *burst = heard->burst;
    const double first = fmax(0, ceil(sample_at(heard, from) - 1e-6));
    const double last = fmin((double)burst->found->count - 1, floor(sample_at(heard, to) + 1e-6));
    if (!(first <= last)) {
        return beacon_unmeasured();
    }
    beacon_measured found = beacon_standout(
        burst->envelope + (size_t)first, (size_t)(last - first) + 1, burst->envelope_noise, side);
    found.at_s = burst->found->first_s + (first + found.at_s) / burst->found->rate_hz;
    return found;
}

static beacon_measured in_db(beacon_measured envelope)
{
    envelope.uncertainty =
        0.01 + 2 * beacon_db(1 + envelope.uncertainty / fmax(envelope.value, OFF_ENVELOPE));
    envelope.value = fmax(beacon_db(envelope.value * envelope.value), -120);
    return envelope;
}

static void keep_power(hearing *heard, ais_quantity quantity, beacon_result result, bool whole)
{
    if (result.verdict == BEACON_FAIL || whole) {
        result.note = result.note != NULL ? result.note : heard->t0_note;
        keep(heard, quantity, result);
    }
}

static bool captured(const hearing *heard, double bit)
{
    return sample_at(heard, bit) <= (double)heard->burst->found->count - 1;
}

static void judge_on(hearing *heard, ais_quantity quantity, double from, double to, double side)
{
    const beacon_measured envelope = envelope_between(heard, from, to, side);
    /* Where the power is missing altogether, its uncertainty in dB would excuse it. */
    const bool gone = envelope.value + 3 * envelope.uncertainty < 0.7;
    if (isnan(envelope.value)) {
        return;
    }
    beacon_result result = judged(heard, quantity, in_db(envelope), gone ? HUGE_VAL : ALLOWED_DB);
    /* A long average may be sharp while a fault of one bit would go unseen. */
    const double bit_noise =
        heard->burst->envelope_noise / sqrt(heard->burst->found->rate_hz * AIS_BIT_S);
    if (result.verdict == BEACON_PASS && 2 * beacon_db(1 + 2 * bit_noise) > ALLOWED_DB) {
        result = beacon_not_measured(&result.limit, TOO_NOISY);
    }
    keep_power(heard, quantity, result, sample_at(heard, from) >= 0 && captured(heard, to));
}

static bool rounds_away(const hearing *heard)
{
    const double steady = beacon_from_db(heard->burst->level_db / 2);
    return beacon_rounding_step(&heard->verdicts->rounding) / 2 > OFF_ENVELOPE * steady;
}

/* Noise only adds to this reading, so it cannot make a pass. Rounding can. */
static void judge_off(hearing *heard, ais_quantity quantity, double from, double to)
{
    const beacon_measured envelope = envelope_between(heard, from, to, HIGHEST);
    const double own = envelope.value - envelope.uncertainty - heard->burst->idle_envelope;
    const bool in_doubt = envelope.value > OFF_ENVELOPE && own <= OFF_ENVELOPE &&
                          heard->burst->idle_envelope > OFF_ENVELOPE / 10;
    if (in_doubt || (envelope.value <= OFF_ENVELOPE && rounds_away(heard))) {
        keep_unmeasured(heard, quantity, SHALLOW);
    } else if (!isnan(envelope.value)) {
        keep_power(heard, quantity, judged(heard, quantity, in_db(envelope), HUGE_VAL),
                   captured(heard, fmin(from + 1, to)));
    }
}

/* When the power leaves the floor, looking no further back than `earliest_s`. */
static double ramp_start_s(const beacon_ais_measurement *burst, double earliest_s)
{
    const beacon_found_burst *found = burst->found;
    const size_t first = beacon_found_index(found, earliest_s);
    size_t n = beacon_found_index(found, found->start_s);
    while (n > first && (double)burst->envelope[n] > fmax(OFF_ENVELOPE, burst->idle_envelope)) {
        n--;
    }
    return found->first_s + (double)n / found->rate_hz;
}

/* The latest T0 that suits both the bits and the ramp. */
static double own_t0_s(const beacon_ais_measurement *burst)
{
    const double by_bits_s = burst->bit_0_s - AIS_RAMP_BITS * AIS_BIT_S;
    const double earliest_s = by_bits_s - MOST_LEAD_BITS * AIS_BIT_S;
    return fmin(by_bits_s, fmax(earliest_s, ramp_start_s(burst, earliest_s)));
}

/* Whether the burst surely stops in mid-frame: its bits are clear, and no flag is near its end. */
static bool breaks_off(const beacon_ais_measurement *burst)
{
    bool flag = false;
    for (size_t n = burst->run_count - MIN(burst->run_count, 4); n < burst->run_count; n++) {
        flag |= burst->runs[n].bits >= 7;
    }
    return burst->has_flag && !flag && !burst->found->cut_end &&
           burst->deviation_noise_hz < ALLOWED_TRANSIENT_HZ / 2.0;
}

static double slot_error_s(const hearing *heard, double time_s)
{
    return remainder(time_s - heard->verdicts->capture.t0_s, SLOT_S);
}

/* The given T0 is a trigger for the first test burst. A real frame's T0 is allowed 312 us from the
 * slot's, and a later test burst need not keep to the slots, so these are timed by their bits. */
static bool set_times(hearing *heard)
{
    const beacon_ais_measurement *burst = heard->burst;
    ais_verdicts *verdicts = heard->verdicts;
    const double own_s = own_t0_s(burst);
    const bool trigger = heard->test && !verdicts->triggered && !isnan(verdicts->capture.t0_s);
    verdicts->triggered = true;
    heard->t0_s = trigger ? own_s - slot_error_s(heard, own_s) : own_s;
    heard->t0_note = trigger ? NULL : OWN_T0;
    const double lag = (burst->bit_0_s - heard->t0_s) / AIS_BIT_S - AIS_RAMP_BITS;
    if (heard->test && !burst->frame_good) {
        heard->steady_end = AIS_RAMP_BITS + BEACON_AIS_TEST_LEVELS;
        heard->off_start = TEST_OFF_BIT;
    } else if (burst->frame_bits > 0) {
        heard->steady_end = AIS_RAMP_BITS + burst->frame_bits / burst->bit_hz / AIS_BIT_S;
        heard->off_start = heard->steady_end + AIS_RAMP_BITS + (trigger ? 0 : lag);
    }
    return trigger || burst->has_flag;
}

static void judge_end(hearing *heard)
{
    const beacon_ais_measurement *burst = heard->burst;
    const beacon_found_burst *found = burst->found;
    const double floor = fmax(OFF_ENVELOPE, burst->idle_envelope);
    size_t n = beacon_found_index(found, found->end_s);
    while (n + 1 < found->count && (double)burst->envelope[n] > floor) {
        n++;
    }
    const double end_s = found->first_s + (double)n / found->rate_hz;
    const double bits = (end_s - heard->t0_s) / AIS_BIT_S;
    const beacon_measured end = {bits, 1 / found->rate_hz / AIS_BIT_S, end_s};
    beacon_result result = judged(heard, AIS_DURATION, end, HUGE_VAL);
    const beacon_measured after = envelope_between(heard, bits + 1, bits + 3, HIGHEST);
    if (result.verdict == BEACON_PASS && (after.value > OFF_ENVELOPE || rounds_away(heard))) {
        result = beacon_not_measured(&result.limit, SHALLOW);
    }
    keep_power(heard, AIS_DURATION, result, !found->cut_end && !isnan(after.value));
}

static void judge_power(hearing *heard)
{
    const beacon_found_burst *found = heard->burst->found;
    /* A capture that starts at T0 shows the power there, and T0 from the bits is not exact. */
    const double first_bit = (found->first_s - heard->t0_s) / AIS_BIT_S;
    const double guard = heard->t0_note != NULL ? -0.1 : 0;
    judge_off(heard, AIS_POWER_BEFORE, -AIS_BEFORE_BITS,
              first_bit < 0.1 ? fmax(guard, first_bit) : guard);
    judge_on(heard, AIS_POWER_ATTACK, 6, AIS_RAMP_BITS, LOWEST);
    judge_end(heard);
    const double end = (found->end_s - heard->t0_s) / AIS_BIT_S;
    judge_on(heard, AIS_POWER_PEAK, fmax(0, first_bit + 0.01),
             found->cut_end && heard->steady_end > end ? heard->steady_end : end - 0.01, HIGHEST);
    if (!isnan(heard->steady_end)) {
        const double last = (double)found->count / found->rate_hz / AIS_BIT_S + first_bit - 1;
        /* Filters blur the capture's last samples. */
        if (heard->steady_end <= last) {
            judge_on(heard, AIS_POWER_STEADY, AIS_RAMP_BITS, heard->steady_end, LOWEST);
        }
        judge_off(heard, AIS_POWER_AFTER, heard->off_start,
                  ceil(heard->off_start / AIS_SLOT_BITS) * AIS_SLOT_BITS - 0.1);
    } else if (breaks_off(heard->burst)) {
        heard->t0_note = "the power falls before any end flag";
        judge_on(heard, AIS_POWER_STEADY, AIS_RAMP_BITS, end + 1, LOWEST);
        keep_unmeasured(heard, AIS_POWER_AFTER, "a frame has no end flag to time it by");
    } else if (!found->cut_end) {
        keep_unmeasured(heard, AIS_POWER_STEADY, "a frame has no end flag to time it by");
        keep_unmeasured(heard, AIS_POWER_AFTER, "a frame has no end flag to time it by");
    }
}

/* NRZI turns 0101... into a change of level before each even bit. Bits 0 and 1 may be weak. */
static void judge_training(hearing *heard)
{
    const beacon_ais_measurement *burst = heard->burst;
    bool changes[24] = {false};
    for (size_t n = 1; n < burst->run_count; n++) {
        const int bit = burst->runs[n].first_bit;
        if (bit >= 0 && bit < (int)COUNT_OF(changes)) {
            changes[bit] = true;
        }
    }
    beacon_measured wrong = {0, 0, burst->bit_0_s};
    for (size_t bit = 3; bit < COUNT_OF(changes); bit++) {
        wrong.value += changes[bit] != (bit % 2 == 0);
    }
    if (burst->deviation_noise_hz > 350) {
        keep_unmeasured(heard, AIS_TRAINING, TOO_NOISY);
    } else {
        keep(heard, AIS_TRAINING, judged(heard, AIS_TRAINING, wrong, 0));
    }
}

/* Whether the deviation table's row for `quantity` covers a run. */
static bool covers(const hearing *heard, ais_quantity quantity, size_t index)
{
    const beacon_ais_measurement *burst = heard->burst;
    const beacon_signal signal = heard->verdicts->capture.signal;
    const beacon_ais_run *run = &burst->runs[index];
    const int first = run->first_bit;
    const int last = first + run->bits - 1;
    const bool framed = burst->has_flag || !burst->found->cut_start;
    if (index + 1 == burst->run_count || (index == 0 && burst->found->cut_start)) {
        return false;
    }
    if (quantity < AIS_DATA_SINGLE) {
        const int from = 2 * (int)(quantity - AIS_BITS_0_1);
        return framed && (quantity == AIS_BITS_4_31 ? first >= from && last < DATA_BIT - 1
                                                    : first <= from + 1 && last >= from);
    }
    const bool single = signal == BEACON_SIGNAL_AIS_TEST_1 ||
                        (signal != BEACON_SIGNAL_AIS_TEST_2 && run->bits == 1);
    const int end = heard->test || burst->frame_bits == 0 ? LAST_TEST_BIT : burst->frame_bits - 1;
    return single == (quantity == AIS_DATA_SINGLE) && (!framed || (first > DATA_BIT && last < end));
}

static void judge_deviation(hearing *heard, ais_quantity quantity, float sign)
{
    const beacon_ais_measurement *burst = heard->burst;
    float peaks[AIS_SLOT_BITS + 64];
    int16_t bits[COUNT_OF(peaks)];
    size_t count = 0;
    for (size_t n = 0; n < burst->run_count && count < COUNT_OF(peaks); n++) {
        if (sign * burst->runs[n].peak_hz > 0 && covers(heard, quantity, n)) {
            bits[count] = burst->runs[n].first_bit;
            peaks[count++] = sign * burst->runs[n].peak_hz;
        }
    }
    for (int side = -1; side <= 1 && count > 0; side += 2) {
        beacon_measured peak = beacon_standout(peaks, count, burst->deviation_noise_hz, side);
        peak.at_s = burst->bit_0_s + bits[(size_t)peak.at_s] / burst->bit_hz;
        peak.uncertainty += 0.002 * peak.value;
        const double allowed = quantity < AIS_BITS_4_31      ? ALLOWED_TRANSIENT_HZ
                               : quantity == AIS_DATA_SINGLE ? ALLOWED_SHARE * 1740
                                                             : ALLOWED_SHARE * 2400;
        const beacon_result result = judged(heard, quantity, peak, allowed);
        /* An average may be sharp while a single bad peak would go unseen. */
        const double single_hz = beacon_standout(peaks, count, 0, side).value;
        const bool noisy = 2 * burst->deviation_noise_hz > ALLOWED_TRANSIENT_HZ;
        const bool doubtful = beacon_judge(&result.limit, single_hz, 0).margin < -allowed &&
                              fabs(single_hz - peak.value) > 3 * burst->deviation_noise_hz;
        /* Near the FM threshold, a click can look like a bad peak. */
        if (result.verdict == BEACON_PASS ? noisy || doubtful
                                          : noisy && peak.uncertainty > allowed) {
            keep_unmeasured(heard, quantity, TOO_NOISY);
        } else {
            keep(heard, quantity, result);
        }
    }
}

static void plot_burst(const hearing *heard)
{
    ais_verdicts *plots = heard->verdicts;
    const beacon_ais_measurement *burst = heard->burst;
    plots->power_count = plots->deviation_count = 0;
    for (size_t n = 0; n < COUNT_OF(plots->power); n++) {
        const double bit = (double)n / 4 - AIS_BEFORE_BITS;
        const beacon_measured envelope = envelope_between(heard, bit - 0.125, bit + 0.125, HIGHEST);
        if (!isnan(envelope.value)) {
            plots->power[plots->power_count++] =
                (beacon_point){(float)bit, (float)fmax(in_db(envelope).value, -70)};
        }
    }
    const float end = (float)fmin(isnan(heard->steady_end) ? 233 : heard->steady_end, 248);
    const float off = (float)fmin(isnan(heard->off_start) ? 241 : heard->off_start, AIS_SLOT_BITS);
    const beacon_point upper[] = {
        {-AIS_BEFORE_BITS, -50}, {0, -50}, {0, 1.5F}, {off, 1.5F}, {off, -50},
        {AIS_SLOT_BITS, -50}};
    const beacon_point lower[] = {{6, -70}, {6, -3}, {8, -3}, {8, -1}, {end, -1}, {end, -70}};
    memcpy(plots->upper, upper, sizeof upper);
    memcpy(plots->lower, lower, sizeof lower);
    plots->deviation_count = MIN(burst->deviation_count, COUNT_OF(plots->deviation));
    for (size_t n = 0; n < plots->deviation_count; n++) {
        const float bit = burst->runs[0].first_bit + (float)n / BEACON_AIS_METER_POINTS_PER_BIT;
        plots->deviation[n] = (beacon_point){bit, burst->deviation_hz[n]};
    }
    plots->plotted = true;
    plots->plot_failed = heard->failed;
}

static void judge_timing(hearing *heard)
{
    const beacon_ais_measurement *burst = heard->burst;
    const beacon_capture *capture = &heard->verdicts->capture;
    if (!set_times(heard)) {
        heard->steady_end = heard->off_start = UNKNOWN;
    } else if (beacon_ais_applies(capture, AIS_POWER_STEADY)) {
        judge_power(heard);
    }
    if (burst->has_flag && !heard->test && !isnan(capture->t0_s)) {
        const beacon_measured error = {1e6 * slot_error_s(heard, heard->t0_s),
                                       2 + burst->deviation_noise_hz / 50, heard->t0_s};
        keep(heard, AIS_SYNC, judged(heard, AIS_SYNC, error, ALLOWED_US));
    }
    if (burst->has_flag && !(burst->found->cut_start && burst->runs[0].first_bit > 2)) {
        judge_training(heard);
    }
}

void beacon_ais_judge_burst(ais_verdicts *verdicts, const beacon_ais_measurement *burst)
{
    const beacon_found_burst *found = burst->found;
    hearing heard = {verdicts, burst,          verdicts->capture.signal != BEACON_SIGNAL_AIS,
                     false,    found->start_s, NULL,
                     UNKNOWN,  UNKNOWN};
    const bool framed = burst->has_flag || !found->cut_start;
    const bool endless = !framed && found->cut_end &&
                         verdicts->worst[AIS_BITS_4_31].limit.name == NULL &&
                         found->end_s - found->start_s > (AIS_SLOT_BITS - 1) * AIS_BIT_S;
    if (!framed && !endless) {
        return;
    }
    if (framed) {
        judge_timing(&heard);
    }
    /* A frame that the capture cuts short can fail, but not pass, on the bits that it shows. */
    const bool whole = endless || !found->cut_end ||
                       found->end_s > burst->bit_0_s + (DATA_BIT + MESSAGE_BITS) * AIS_BIT_S;
    for (int n = AIS_BITS_0_1; n <= AIS_DATA_LONG; n++) {
        const beacon_result before = verdicts->worst[n];
        if (beacon_ais_applies(&verdicts->capture, (ais_quantity)n)) {
            judge_deviation(&heard, (ais_quantity)n, 1);
            judge_deviation(&heard, (ais_quantity)n, -1);
        }
        if (!whole && n >= AIS_BITS_4_31 && verdicts->worst[n].verdict != BEACON_FAIL) {
            verdicts->worst[n] = before;
        }
    }
    if (!verdicts->plotted || (heard.failed && !verdicts->plot_failed)) {
        plot_burst(&heard);
    }
}

void beacon_ais_plot(const ais_verdicts *verdicts, const beacon_report *report)
{
    if (!verdicts->plotted) {
        return;
    }
    const beacon_capture *capture = &verdicts->capture;
    const beacon_trace power = {"Power against time",
                                "bits from T0",
                                "power against the steady state, dB",
                                {verdicts->power, verdicts->power_count},
                                {verdicts->upper, COUNT_OF(verdicts->upper)},
                                {verdicts->lower, COUNT_OF(verdicts->lower)}};
    report->trace(report->user, &power);

    static const float edges[] = {0, 2, 4, DATA_BIT, LAST_TEST_BIT + 1};
    beacon_point masks[2][8];
    for (size_t n = 0; n < 8; n++) {
        const size_t row = AIS_BITS_0_1 + n / 2;
        const bool long_runs =
            row == AIS_DATA_SINGLE && capture->signal != BEACON_SIGNAL_AIS_TEST_1;
        const float hz =
            (float)beacon_ais_limit(capture, long_runs ? AIS_DATA_LONG : (ais_quantity)row).high;
        masks[0][n] = (beacon_point){edges[(n + 1) / 2], hz};
        masks[1][n] = (beacon_point){edges[(n + 1) / 2], -hz};
    }
    const beacon_trace deviation = {"Deviation against time",
                                    "bits from the start of the training sequence",
                                    "deviation, Hz",
                                    {verdicts->deviation, verdicts->deviation_count},
                                    {masks[0], 8},
                                    {masks[1], 8}};
    report->trace(report->user, &deviation);
}
