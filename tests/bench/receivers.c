/* Receivers and instruments, from init to finish, on samples that are already in memory. */
#include "bench.h"
#include "recording.h"
#include <beacon/ais_meter.h>
#include <beacon/carrier_meter.h>
#include <beacon/dsc_rx.h>
#include <beacon/homer_meter.h>
#include <beacon/sarsat_rx.h>
#include <beacon/signal_check.h>
#include <beacon/spectrum.h>

/* What `beaconlab gen` is asked for. */
#define AIS "ais !AIVDM,1,1,,A,1>Nv;0NP0<wcIa0KVut8kgw:05j<,0*32 --interval 0.08"
#define DSC "dsc 112,112,97,20,0,0,10,110,99,99,99,99,99,88,88,126,127 --interval 1"
#define FGB "fgb FFFED08E3301E240298056CF99F61503780B --interval 2 --pad 0.1"
#define SGB                                                                                        \
    "sgb 0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49 --interval 2 --pad 0.1"
#define AUDIO " --audio"
#define WAV_FILE "bench.wav"

typedef struct {
    const char *name;
    void (*run)(void *work);
    const char *source; /* NULL is AIS traffic on both channels. */
    uint32_t rate_hz;
    beacon_signal signal;
    beacon_profile profile;
} subject;

typedef struct {
    const subject *what;
    const beacon_cf32 *samples;
    size_t count;
    bool audio;
    size_t found, workspace_size;
} job;

static void *workspace(job *work, size_t size)
{
    static uint8_t memory[1 << 26];
    require(size > 0 && size <= sizeof memory, work->what->name);
    work->workspace_size = size;
    return memory;
}

#define PUSH_ALL(push, object, work)                                                               \
    for (size_t done = 0; done < (work)->count; done += BLOCK) {                                   \
        push(object, (work)->samples + done, MIN(BLOCK, (work)->count - done));                    \
    }

/* Every receiver and instrument has the same life, under its own prefix. */
#define FEED(prefix, object, config, work)                                                         \
    const size_t size = prefix##_size(config);                                                     \
    require(prefix##_init(&(object), config, workspace(work, size), size) == BEACON_OK,            \
            (work)->what->name);                                                                   \
    PUSH_ALL(prefix##_push, object, work)

static void on_frame(void *user, const beacon_ais_rx_frame *frame)
{
    (void)frame;
    ((job *)user)->found++;
}

static void on_call(void *user, const beacon_dsc_rx_call *call)
{
    ((job *)user)->found += !call->damaged;
}

static void on_burst(void *user, const beacon_sarsat_burst *burst)
{
    ((job *)user)->found += burst->status == BEACON_OK;
}

static void on_found(void *user, const beacon_found_burst *burst)
{
    ((job *)user)->found += !burst->cut_end;
}

static void on_measurement(void *user, const beacon_ais_measurement *burst)
{
    ((job *)user)->found += burst->frame_good;
}

static void on_result(void *user, const beacon_result *result)
{
    ((job *)user)->found += result->verdict == BEACON_PASS;
}

static void ais(void *user)
{
    job *work = user;
    const beacon_ais_rx_config config = {.rate_hz = work->what->rate_hz,
                                         .both_channels = work->what->source == NULL,
                                         .audio = work->audio,
                                         .sink = on_frame,
                                         .user = work};
    beacon_ais_rx *rx;
    FEED(beacon_ais_rx, rx, &config, work)
    beacon_ais_rx_finish(rx);
}

static void dsc(void *user)
{
    job *work = user;
    const beacon_dsc_rx_config config = {
        .rate_hz = work->what->rate_hz, .audio = work->audio, .sink = on_call, .user = work};
    beacon_dsc_rx *rx;
    FEED(beacon_dsc_rx, rx, &config, work)
    beacon_dsc_rx_finish(rx);
}

static void sarsat(void *user)
{
    job *work = user;
    const beacon_sarsat_rx_config config = {.signal = work->what->signal,
                                            .rate_hz = work->what->rate_hz,
                                            .audio = work->audio,
                                            .sink = on_burst,
                                            .user = work};
    beacon_sarsat_rx *rx;
    FEED(beacon_sarsat_rx, rx, &config, work)
    beacon_sarsat_rx_finish(rx);
}

static void spectrum(void *user)
{
    job *work = user;
    const beacon_spectrum_config config = {.rate_hz = work->what->rate_hz, .rbw_hz = 300};
    beacon_spectrum *analyser;
    FEED(beacon_spectrum, analyser, &config, work)
    work->found += beacon_spectrum_covers(analyser).seconds > 0;
}

static void carrier_meter(void *user)
{
    job *work = user;
    const beacon_spectrum_config config = {
        .rate_hz = work->what->rate_hz, .span_hz = 10000, .rbw_hz = 100};
    beacon_carrier_meter *meter;
    FEED(beacon_carrier_meter, meter, &config, work)
    work->found += fabs(beacon_carrier_meter_read(meter).error_hz.most.value) < 1;
}

static void burst_finder(void *user)
{
    job *work = user;
    const beacon_burst_finder_config config = {.rate_hz = work->what->rate_hz,
                                               .least_s = 0.005,
                                               .most_s = 0.2,
                                               .margin_s = 0.005,
                                               .sink = on_found,
                                               .user = work};
    beacon_burst_finder *finder;
    FEED(beacon_burst_finder, finder, &config, work)
    beacon_burst_finder_finish(finder);
}

static void ais_meter(void *user)
{
    job *work = user;
    const beacon_ais_meter_config config = {
        .rate_hz = work->what->rate_hz, .span_hz = 100000, .sink = on_measurement, .user = work};
    beacon_ais_meter *meter;
    FEED(beacon_ais_meter, meter, &config, work)
    beacon_ais_meter_finish(meter);
}

static void homer_meter(void *user)
{
    job *work = user;
    const beacon_homer_meter_config config = {.rate_hz = work->what->rate_hz, .audio = work->audio};
    beacon_homer_meter *meter;
    FEED(beacon_homer_meter, meter, &config, work)
    work->found += beacon_homer_meter_finish(meter).ends_seen;
}

static void check(void *user)
{
    job *work = user;
    const beacon_capture capture = {.profile = work->what->profile,
                                    .signal = work->what->signal,
                                    .rate_hz = work->what->rate_hz};
    const beacon_report report = {.result = on_result, .user = work};
    beacon_signal_check *checker;
    FEED(beacon_signal_check, checker, &capture, work)
    beacon_signal_check_finish(checker, &report);
}

static void print_speed(const char *name, const job *work, double cpu_s)
{
    printf("| %s | %g |", name, work->what->rate_hz / 1e3);
    cell(cpu_s * 1e3 * work->what->rate_hz / (double)work->count, 2);
    cell((double)work->count / cpu_s / 1e6, 1);
}

static void measure(const subject *what, const beacon_cf32 *samples, size_t count, bool audio)
{
    job work = {what, samples, count, audio, 0, 0};
    const double cpu_s = time_call(what->run, &work);
    require(work.found > 0, what->name);
    print_speed(what->name, &work, cpu_s);
    printf(" %.0f |\n", (double)work.workspace_size / 1024);
    if (what->run == spectrum) {
        print_speed("liquid-dsp `spgramcf`, the same transforms", &work,
                    liquid_spectrum_s(samples, count));
        puts(" - |");
    }
}

static void measure_all(const char *title, const subject *all, size_t count, int snr_db)
{
    table(title, "Subject | Rate, kS/s | CPU for 1 s of signal, ms | Speed, MS/s | Workspace, KiB");
    for (const subject *what = all; what < all + count; what++) {
        if (what->source == NULL) {
            const ais_traffic traffic = {.rate_hz = what->rate_hz,
                                         .frames = 100,
                                         .ebn0_db = 20,
                                         .spread_hz = 1000,
                                         .both_channels = true};
            ais_scene scene = ais_scene_make(&traffic);
            measure(what, scene.samples, scene.count, false);
            ais_scene_free(&scene);
            continue;
        }
        const bool audio = strstr(what->source, AUDIO) != NULL;
        const char *path = audio ? WAV_FILE : SAMPLES_FILE;
        char arguments[256];
        snprintf(arguments, sizeof arguments, "gen %s --rate %lu --seconds 4 --snr %d -o %s",
                 what->source, (unsigned long)what->rate_hz, snr_db, path);
        require(run_program(BEACONLAB, NULL, arguments).status == 0, what->source);
        recording loaded = recording_load(path, what->rate_hz, audio);
        measure(what, loaded.iq, loaded.count, audio);
        recording_free(&loaded);
    }
    remove(WAV_FILE);
}

void bench_receivers(void)
{
    static const subject receivers[] = {
        {"AIS, both channels", ais, .rate_hz = 96000},
        {"AIS, both channels", ais, .rate_hz = 288000},
        {"AIS, both channels", ais, .rate_hz = 2400000},
        {"AIS, one channel", ais, AIS, .rate_hz = 48000},
        {"AIS audio", ais, AIS AUDIO, .rate_hz = 48000},
        {"DSC I/Q", dsc, DSC, .rate_hz = 48000},
        {"DSC audio", dsc, DSC AUDIO, .rate_hz = 48000},
        {"406 MHz first generation I/Q", sarsat, FGB, 48000, .signal = BEACON_SIGNAL_FGB},
        {"406 MHz first generation audio", sarsat, FGB AUDIO, 48000, .signal = BEACON_SIGNAL_FGB},
        {"406 MHz second generation", sarsat, SGB, 307200, .signal = BEACON_SIGNAL_SGB}};
    static const subject instruments[] = {
        {"Spectrum analyser, 300 Hz resolution", spectrum, "homer", .rate_hz = 192000},
        {"Carrier meter, 100 Hz resolution", carrier_meter, "carrier", .rate_hz = 192000},
        {"Burst finder", burst_finder, AIS, .rate_hz = 192000},
        {"AIS meter", ais_meter, AIS, .rate_hz = 192000},
        {"Homer meter", homer_meter, "homer", .rate_hz = 192000},
        {"Homer meter, audio", homer_meter, "homer" AUDIO, .rate_hz = 48000},
        {"AIS signal check", check, AIS, 192000, BEACON_SIGNAL_AIS, BEACON_PROFILE_AIS_MOB},
        {"Carrier check", check, "carrier", 192000, BEACON_SIGNAL_CARRIER, BEACON_PROFILE_AIS_MOB},
        {"DSC signal check", check, DSC, 192000, BEACON_SIGNAL_DSC, BEACON_PROFILE_DSC_MOB},
        {"Homer signal check", check, "homer", 192000, BEACON_SIGNAL_HOMER, BEACON_PROFILE_HOMER},
        {"406 MHz first generation check", check, FGB, 192000, BEACON_SIGNAL_FGB,
         BEACON_PROFILE_EPIRB},
        {"406 MHz second generation check", check, SGB, 307200, BEACON_SIGNAL_SGB,
         BEACON_PROFILE_EPIRB}};
    measure_all("Receivers", receivers, COUNT_OF(receivers), 20);
    measure_all("Instruments", instruments, COUNT_OF(instruments), 60);
}
