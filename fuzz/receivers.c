/* "RECEIVER RATE OFFSET FLAGS BLOCK", and then a script of air.h. The receivers are 0 AIS, 1 DSC,
 * 2 and 3 the 406 MHz generations. Flags: 1 audio, 2 both channels, 4 no repair. */
#include "air.h"
#include <beacon/ais_rx.h>
#include <beacon/dsc_rx.h>
#include <beacon/sarsat_rx.h>
#include <math.h>

typedef struct {
    uint32_t rate_hz, flags;
    double offset_hz;
    const beacon_cf32 *samples;
    size_t count, block;
    uint64_t digest;
    double last_s;
} hearing;

static void note(hearing *so_far, double start_s, const void *message, size_t size)
{
    REQUIRE(start_s > -2 && start_s < (double)so_far->count / so_far->rate_hz + 1);
    digest_add(&so_far->digest, &start_s, sizeof start_s);
    digest_add(&so_far->digest, message, size);
    so_far->last_s = start_s;
}

static void take_frame(void *user, const beacon_ais_rx_frame *frame)
{
    hearing *so_far = user;
    const beacon_ais_event *message = &frame->message;
    REQUIRE(message->bit_count % 8 == 0 && message->bit_count / 8U <= sizeof message->bytes);
    REQUIRE(!(message->repaired && (so_far->flags & 4)));
    REQUIRE(frame->t0_s >= so_far->last_s && frame->frame_bits > message->bit_count);
    note(so_far, frame->t0_s, message->bytes, message->bit_count / 8U);
}

static void take_call(void *user, const beacon_dsc_rx_call *heard)
{
    const beacon_dsc_symbols *symbols = &heard->reception.symbols;
    beacon_dsc_call call;
    REQUIRE(symbols->symbol_count <= sizeof symbols->symbols);
    REQUIRE(heard->damaged || beacon_dsc_decode(symbols, &call) != BEACON_E_LENGTH);
    note(user, heard->start_s, symbols->symbols, symbols->symbol_count);
}

static void take_burst(void *user, const beacon_sarsat_burst *burst)
{
    beacon_sarsat_message message = burst->message;
    beacon_sarsat_checks checks;
    if (burst->status == BEACON_OK) {
        REQUIRE(beacon_sarsat_correct(&message, &checks) == BEACON_OK);
        REQUIRE(checks.first.state == BEACON_CODE_INTACT);
    }
    note(user, burst->start_s, burst->received.bytes, sizeof burst->received.bytes);
}

/* The receivers share a life cycle but no type. The workspace is misaligned on purpose. */
#define RECEIVE(family, config, so_far)                                                            \
    const size_t size = family##_size(&(config));                                                  \
    char *workspace = allocate(size + 1);                                                          \
    struct family *rx;                                                                             \
    REQUIRE((family##_init(&rx, &(config), workspace + 1, size) == BEACON_OK) == (size > 0));      \
    for (size_t n = 0; size > 0 && n < (so_far)->count; n += (so_far)->block) {                    \
        family##_push(rx, (so_far)->samples + n, LESSER((so_far)->block, (so_far)->count - n));    \
    }                                                                                              \
    if (size > 0) {                                                                                \
        family##_finish(rx);                                                                       \
    }                                                                                              \
    free(workspace)

static void hear_ais(hearing *so_far)
{
    const beacon_ais_rx_config config = {.rate_hz = so_far->rate_hz,
                                         .offset_hz = so_far->offset_hz,
                                         .audio = so_far->flags & 1,
                                         .both_channels = so_far->flags & 2,
                                         .no_repair = so_far->flags & 4,
                                         .sink = take_frame,
                                         .user = so_far};
    RECEIVE(beacon_ais_rx, config, so_far);
}

static void hear_dsc(hearing *so_far)
{
    const beacon_dsc_rx_config config = {.rate_hz = so_far->rate_hz,
                                         .offset_hz = so_far->offset_hz,
                                         .audio = so_far->flags & 1,
                                         .report_damaged = true,
                                         .sink = take_call,
                                         .user = so_far};
    RECEIVE(beacon_dsc_rx, config, so_far);
}

static void hear_sarsat(hearing *so_far, beacon_signal signal)
{
    const beacon_sarsat_rx_config config = {.signal = signal,
                                            .rate_hz = so_far->rate_hz,
                                            .offset_hz = so_far->offset_hz,
                                            .audio = so_far->flags & 1,
                                            .sink = take_burst,
                                            .user = so_far};
    RECEIVE(beacon_sarsat_rx, config, so_far);
}

static uint64_t hear(uint32_t receiver, hearing so_far)
{
    if (receiver == 0) {
        hear_ais(&so_far);
    } else if (receiver == 1) {
        hear_dsc(&so_far);
    } else {
        hear_sarsat(&so_far, receiver == 2 ? BEACON_SIGNAL_FGB : BEACON_SIGNAL_SGB);
    }
    return so_far.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input script = {data, data + size};
    hearing setup = {.digest = DIGEST_START, .last_s = -HUGE_VAL};
    beacon_cf32 *samples;
    const uint32_t receiver = script_below(&script, 4);
    setup.rate_hz = (uint32_t)script_number(&script);
    setup.offset_hz = (int32_t)script_number(&script);
    setup.flags = script_below(&script, 8);
    const size_t block = script_below(&script, 65536);
    setup.count = air_render(script, setup.rate_hz % 200000000, setup.flags & 1, &samples);
    setup.samples = samples;
    setup.block = setup.count;
    const uint64_t digest = hear(receiver, setup);
    setup.block = block;
    REQUIRE(block == 0 || hear(receiver, setup) == digest);
    free(samples);
    return 0;
}
