/* Off-air recordings, from the folder that BEACON_FIELD_DATA names. */
#include "bench.h"
#include "recording.h"
#include <unistd.h>

#define STEREO_FILE "bench.cs16"

/* AIS-catcher takes audio as 16-bit stereo, one channel on each side. */
static double catcher_audio(const recording *loaded)
{
    FILE *file = fopen(STEREO_FILE, "wb");
    require(file != NULL, "writing " STEREO_FILE);
    const size_t lead = loaded->rate_hz / 10;
    for (size_t n = 0; n < lead + loaded->count + (size_t)2 * loaded->rate_hz; n++) {
        const float sample = n >= lead && n - lead < loaded->count ? loaded->audio[n - lead] : 0;
        const int16_t pair[2] = {(int16_t)lrintf(sample * BEACON_FULL_SCALE), 0};
        fwrite(pair, sizeof pair, 1, file);
    }
    require(fclose(file) == 0, "writing " STEREO_FILE);
    const usage used = run_catcher("cs16", STEREO_FILE, loaded->rate_hz, "-m 3");
    remove(STEREO_FILE);
    return isnan(used.cpu_s) ? NOT_MEASURED : (double)count_messages(NULL);
}

/* And I/Q at 96 kS/s or more, about 162 MHz: so samples are repeated, and moved to AIS 2. */
static double catcher_iq(const recording *loaded, double offset_hz)
{
    const uint32_t repeat = 96000 / loaded->rate_hz + 1;
    const uint32_t rate_hz = repeat * loaded->rate_hz;
    ais_scene scene = {.count = repeat * loaded->count + (size_t)3 * rate_hz};
    scene.samples = calloc(scene.count, sizeof *scene.samples);
    require(scene.samples != NULL, "memory");
    for (size_t n = 0; n < repeat * loaded->count; n++) {
        const double angle = 2 * PI * (25000 - offset_hz) * (double)n / rate_hz;
        const beacon_cf32 turn = {(float)cos(angle), (float)sin(angle)};
        const beacon_cf32 from = loaded->iq[n / repeat];
        scene.samples[rate_hz / 10 + n] =
            (beacon_cf32){from.i * turn.i - from.q * turn.q, from.i * turn.q + from.q * turn.i};
    }
    write_samples(&scene, 1);
    ais_scene_free(&scene);
    const usage used = run_catcher("cf32", SAMPLES_FILE, rate_hz, "");
    return isnan(used.cpu_s) ? NOT_MEASURED : (double)count_messages(NULL);
}

void bench_recordings(void)
{
    static const struct {
        const char *name;
        uint32_t rate_hz;
        bool audio;
        double offset_hz;
    } all[] = {{"long-beach-part1.wav", 48000, true, 0},
               {"gnuais-1.num", 48000, true, 0},
               {"gnuais-3.num", 48000, true, 0},
               {"ouessant-burst34.iq.txt", 31250, false, 0},
               {"swiftais-sentence1.wav", 240000, false, 33000}};
    const char *folder = getenv("BEACON_FIELD_DATA");
    double long_beach = NOT_MEASURED;
    if (folder != NULL) {
        table("Messages from off-air recordings",
              "Recording | libbeacon | Without repair | AIS-catcher");
    }
    for (size_t n = 0; folder != NULL && n < COUNT_OF(all); n++) {
        char path[1024];
        snprintf(path, sizeof path, "%s/ais/recordings/%s", folder, all[n].name);
        require(access(path, R_OK) == 0, path);
        recording loaded = recording_load(path, all[n].rate_hz, all[n].audio);
        printf("| %s, %s |", all[n].name, all[n].audio ? "audio" : "I/Q");
        for (int plain = 0; plain < 2; plain++) {
            const beacon_ais_rx_config config = {.rate_hz = all[n].rate_hz,
                                                 .offset_hz = all[n].offset_hz,
                                                 .audio = all[n].audio,
                                                 .no_repair = plain != 0};
            const ais_heard heard = ais_listen(config, loaded.iq, loaded.count, BLOCK);
            cell((double)heard.count, 0);
            long_beach = n == 0 ? (double)heard.count : long_beach;
            free(heard.frames);
        }
        cell(all[n].audio ? catcher_audio(&loaded) : catcher_iq(&loaded, all[n].offset_hz), 0);
        puts("");
        recording_free(&loaded);
    }
    target("Messages from Long Beach without repair", long_beach, OVER, 68);
}
