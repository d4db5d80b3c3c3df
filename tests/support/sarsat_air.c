#include "sarsat_air.h"

#include "../../src/base/bits.h"
#include "support.h"
#include <beacon/bch.h>
#include <beacon/fgb_generator.h>
#include <beacon/sgb_generator.h>
#include <math.h>
#include <stdlib.h>

#define CHIPS 38400L
#define PREAMBLE_CHIPS 6400L
#define ROLL_OFF 0.8

static void *zeroed(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (memory == NULL) {
        abort();
    }
    return memory;
}

static bool is_second(const beacon_sarsat_message *message)
{
    return message->bit_count == BEACON_SGB_BITS;
}

sarsat_sent sarsat_faultless(const char *hex)
{
    sarsat_sent sent = {.start_s = 0.05,
                        .amplitude = SARSAT_AMPLITUDE,
                        .phase_turns = 0.3,
                        .carrier_s = 0.16,
                        .plus_rad = 1.1,
                        .minus_rad = 1.1,
                        .rise_s = 150e-6,
                        .fall_s = 150e-6,
                        .q_delay_chips = 0.5,
                        .q_gain = 1};
    if (beacon_sarsat_from_hex(hex, strlen(hex), &sent.message) != BEACON_OK) {
        abort();
    }
    sent.symbol_hz = is_second(&sent.message) ? CHIPS : 400;
    sent.up_s = sent.down_s = is_second(&sent.message) ? 0.2e-3 : 1e-3;
    return sent;
}

void sarsat_flip(beacon_sarsat_message *message, size_t bit)
{
    beacon_bits_put(message->bytes, bit - 1, 1, !beacon_bit(message->bytes, bit - 1));
}

void sarsat_seal(beacon_sarsat_message *message)
{
    if (is_second(message)) {
        beacon_bch_encode(&beacon_bch_250_202, message->bytes, 0);
        return;
    }
    beacon_bch_encode(&beacon_bch_82_61, message->bytes, 24);
    if (message->bit_count == BEACON_FGB_LONG_BITS) {
        beacon_bch_encode(&beacon_bch_38_26, message->bytes, 106);
    }
}

sarsat_sent sarsat_random(beacon_random *random, beacon_signal signal)
{
    const bool first = signal == BEACON_SIGNAL_FGB;
    sarsat_sent sent = sarsat_faultless(first ? FGB_LONG_HEX : SGB_HEX);
    /* The first generation keeps its flags, and so stays a location protocol. */
    for (size_t bit = first ? 27 : 1; bit <= sent.message.bit_count; bit++) {
        if (uniform(random) < 0.5) {
            sarsat_flip(&sent.message, bit);
        }
    }
    sarsat_seal(&sent.message);
    sent.start_s += 0.3 * uniform(random);
    sent.phase_turns = uniform(random);
    sent.carrier_hz = BEACON_SARSAT_RX_SEARCH_HZ * (2 * uniform(random) - 1);
    return sent;
}

sarsat_air sarsat_silence(uint32_t rate_hz, double seconds)
{
    const size_t count = (size_t)(seconds * rate_hz);
    return (sarsat_air){zeroed(count, sizeof(beacon_cf32)), count, rate_hz};
}

static double length_s(const sarsat_sent *sent)
{
    return sent->extra_s + (is_second(&sent->message)
                                ? CHIPS / sent->symbol_hz
                                : sent->carrier_s + sent->message.bit_count / sent->symbol_hz);
}

static double half_bit_rad(const sarsat_sent *sent, long half_bit)
{
    if (half_bit < 0) {
        return 0;
    }
    const size_t held = MIN((size_t)half_bit, 2U * sent->message.bit_count - 1U);
    return beacon_bit(sent->message.bytes, held / 2) == (held % 2 == 0) ? sent->plus_rad
                                                                        : -sent->minus_rad;
}

static void biphase(const sarsat_sent *sent, double s, double out[2])
{
    const long edge = lround((s - sent->carrier_s) * 2 * sent->symbol_hz);
    const double from = half_bit_rad(sent, edge - 1);
    const double to = half_bit_rad(sent, edge);
    const double edge_s =
        sent->carrier_s + (double)edge / 2 / sent->symbol_hz + (to > from ? sent->skew_s : 0);
    const double angle = 2 * asin(0.9) * (s - edge_s) / (to > from ? sent->rise_s : sent->fall_s);
    const double rad = from + (to - from) * (1 + sin(fmax(-PI / 2, fmin(PI / 2, angle)))) / 2;
    out[0] = cos(rad);
    out[1] = sin(rad);
}

/* C/S T.018 table 2.2, with I before Q. */
static void spread(const beacon_sarsat_message *message, int8_t *levels)
{
    static const uint32_t starts[2][2] = {{0x000001, 0x1AC1FC}, {0x52C9F0, 0x3CE928}};
    for (long side = 0; side < 2; side++) {
        uint32_t cells = starts[message->self_test][side];
        for (long chip = 0; chip < CHIPS; chip++) {
            const size_t bit = (size_t)((chip - PREAMBLE_CHIPS) / 256 * 2 + side);
            const bool one = chip >= PREAMBLE_CHIPS && beacon_bit(message->bytes, bit);
            levels[side * CHIPS + chip] = ((cells & 1U) != 0) != one ? -1 : 1;
            cells = (cells >> 1) + (((cells + (cells >> 18)) & 1U) << 22);
        }
    }
}

static double root_cosine(double x)
{
    x = fabs(x) < 1e-6 || fabs(fabs(4 * ROLL_OFF * x) - 1) < 1e-6 ? x + 3e-6 : x;
    return (sin(PI * x * (1 - ROLL_OFF)) + 4 * ROLL_OFF * x * cos(PI * x * (1 + ROLL_OFF))) /
           (PI * x * (1 - 16 * ROLL_OFF * ROLL_OFF * x * x));
}

/* The chips go round again while the power rises and falls. */
static double shaped(sarsat_pulse pulse, const int8_t *levels, double chips)
{
    const long chip = (long)floor(chips);
    if (pulse != PULSE_ROOT_COSINE) {
        return levels[(chip + CHIPS) % CHIPS] *
               (pulse == PULSE_SQUARE ? sqrt(0.5) : sin(PI * (chips - (double)chip)));
    }
    double sum = 0;
    for (long near = chip - 3; near <= chip + 3; near++) {
        sum += levels[(near + CHIPS) % CHIPS] * root_cosine(chips - (double)near - 0.5);
    }
    return sum * sqrt(0.5);
}

static void oqpsk(const sarsat_sent *sent, const int8_t *levels, double s, double out[2])
{
    const double early_s = fmin(s, 1 / 6.0);
    const double chips = sent->symbol_hz * s + sent->chip_drift * s * (s - 1) / 2 +
                         sent->preamble_hz * early_s +
                         sent->preamble_drift * early_s * (early_s - 1 / 6.0) / 2;
    const double size = 1 + (sent->ripple > 0 ? sent->ripple * sqrt(2) * sin(2 * PI * 20 * s) : 0);
    out[0] = size * shaped(sent->pulse, levels, chips);
    out[1] = size * sent->q_gain * shaped(sent->pulse, levels + CHIPS, chips - sent->q_delay_chips);
}

void sarsat_add(sarsat_air *air, const sarsat_sent *sent)
{
    static int8_t levels[2 * CHIPS];
    const double end_s = length_s(sent);
    const double spur = sent->spur_hz != 0 ? pow(10, sent->spur_dbc / 20) : 0;
    if (is_second(&sent->message)) {
        spread(&sent->message, levels);
    }
    const double first = fmax(0, (sent->start_s - 2 * sent->up_s) * air->rate_hz);
    const double end = (sent->start_s + end_s + 2 * sent->down_s) * air->rate_hz;
    for (size_t n = (size_t)first; n < air->count && (double)n < end; n++) {
        const double s = (double)n / air->rate_hz - sent->start_s;
        const double power = 0.9 + 0.8 * fmin(s / sent->up_s, (end_s - s) / sent->down_s);
        double value[2];
        if (is_second(&sent->message)) {
            oqpsk(sent, levels, s, value);
        } else {
            biphase(sent, s, value);
        }
        value[1] *= sent->mirrored ? -1 : 1;
        if (spur > 0) {
            value[0] += spur * cos(2 * PI * sent->spur_hz * s);
            value[1] += spur * sin(2 * PI * sent->spur_hz * s);
        }
        const double size = sent->amplitude * sqrt(fmax(0, fmin(1, power)));
        const double turns =
            sent->phase_turns + sent->carrier_hz * s + sent->drift_hz_s * s * (s - end_s) / 2;
        const double angle = 2 * PI * (turns - floor(turns));
        air->samples[n].i += (float)(size * (value[0] * cos(angle) - value[1] * sin(angle)));
        air->samples[n].q += (float)(size * (value[0] * sin(angle) + value[1] * cos(angle)));
    }
}

sarsat_air sarsat_alone(const sarsat_sent *sent, uint32_t rate_hz)
{
    sarsat_air air = sarsat_silence(rate_hz, sent->start_s + length_s(sent) + 0.05);
    sarsat_add(&air, sent);
    return air;
}

sarsat_air sarsat_generated(const beacon_sarsat_message *message, uint32_t rate_hz, double margin_s)
{
    beacon_fgb_generator first;
    beacon_sgb_generator second;
    sarsat_air air = sarsat_silence(rate_hz, 1.1 + 2 * margin_s);
    const size_t margin = (size_t)(margin_s * rate_hz);
    beacon_fgb_generator_init(&first, message->bytes, message->bit_count, rate_hz);
    beacon_sgb_generator_init(&second, message->bytes, message->bit_count, message->self_test,
                              rate_hz);
    beacon_iq sample;
    for (air.count = margin; is_second(message) ? beacon_sgb_generator_iq(&second, &sample, 1)
                                                : beacon_fgb_generator_iq(&first, &sample, 1);) {
        air.samples[air.count++] =
            (beacon_cf32){(float)sample.i / BEACON_FULL_SCALE, (float)sample.q / BEACON_FULL_SCALE};
    }
    air.count += margin;
    return air;
}

void sarsat_add_noise(sarsat_air *air, beacon_random *random, double cn0_dbhz)
{
    const float variance =
        (float)(SARSAT_AMPLITUDE * SARSAT_AMPLITUDE / pow(10, cn0_dbhz / 10) * air->rate_hz);
    for (size_t n = 0; n < air->count; n++) {
        const float size = sqrtf(-variance * logf((float)uniform(random)));
        const float angle = (float)(2 * PI * uniform(random));
        air->samples[n].i += size * cosf(angle);
        air->samples[n].q += size * sinf(angle);
    }
}

void sarsat_discriminate(sarsat_air *air, double de_emphasis_s)
{
    const float kept = de_emphasis_s > 0 ? (float)exp(-1 / de_emphasis_s / air->rate_hz) : 0;
    beacon_cf32 before = {0, 0};
    float audio = 0;
    for (size_t n = 0; n < air->count; n++) {
        const beacon_cf32 now = air->samples[n];
        const float step =
            atan2f(now.q * before.i - now.i * before.q, now.i * before.i + now.q * before.q);
        audio = kept * audio + (1 - kept) * step / 4;
        air->samples[n] = (beacon_cf32){audio, 0};
        before = now;
    }
}

static void keep(void *user, const beacon_sarsat_burst *burst)
{
    sarsat_heard *heard = user;
    if (heard->count == COUNT_OF(heard->bursts)) {
        abort();
    }
    heard->bursts[heard->count++] = *burst;
}

sarsat_heard sarsat_listen(beacon_sarsat_rx_config config, const sarsat_air *air, size_t block)
{
    sarsat_heard heard = {.count = 0};
    config.rate_hz = air->rate_hz;
    config.sink = keep;
    config.user = &heard;
    const size_t size = beacon_sarsat_rx_size(&config);
    uint8_t *workspace = zeroed(size, 1);
    beacon_sarsat_rx *rx;
    /* At an odd address, since the workspace needs no alignment. */
    if (beacon_sarsat_rx_init(&rx, &config, workspace + 1, size) != BEACON_OK) {
        abort();
    }
    for (size_t done = 0; done < air->count; done += MIN(block, air->count - done)) {
        beacon_sarsat_rx_push(rx, air->samples + done, MIN(block, air->count - done));
    }
    beacon_sarsat_rx_finish(rx);
    free(workspace);
    return heard;
}

void sarsat_check(beacon_capture capture, const sarsat_air *air, const beacon_report *report)
{
    capture.profile = BEACON_PROFILE_EPIRB;
    capture.rate_hz = air->rate_hz;
    const size_t size = beacon_signal_check_size(&capture);
    uint8_t *workspace = zeroed(size, 1);
    beacon_signal_check *check;
    if (beacon_signal_check_init(&check, &capture, workspace + 1, size) != BEACON_OK) {
        abort();
    }
    beacon_signal_check_push(check, air->samples, air->count);
    beacon_signal_check_finish(check, report);
    free(workspace);
}

bool sarsat_same(const beacon_sarsat_message *a, const beacon_sarsat_message *b)
{
    return a->bit_count == b->bit_count && memcmp(a->bytes, b->bytes, sizeof a->bytes) == 0;
}
