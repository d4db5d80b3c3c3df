#include "mask.h"
#include "support.h"
#include <beacon/spectrum.h>
#include <math.h>
#include <stdlib.h>

static double held_db(const beacon_spectrum *spectrum, double offset_hz, double within_hz)
{
    const double level = beacon_spectrum_peak(spectrum, BEACON_DETECTOR_PEAK, offset_hz - within_hz,
                                              offset_hz + within_hz)
                             .level_db;
    assert_true(!isnan(level));
    return level;
}

double room_under_mask(const beacon_iq *samples, size_t count, uint32_t rate_hz, double rbw_hz,
                       beacon_curve mask)
{
    const beacon_spectrum_config config = {.rate_hz = rate_hz, .rbw_hz = rbw_hz};
    const size_t size = beacon_spectrum_size(&config);
    const size_t silence = (size_t)(3 * rate_hz / rbw_hz);
    void *workspace = test_malloc(size);
    beacon_spectrum *spectrum = NULL;
    assert_int_equal(beacon_spectrum_init(&spectrum, &config, workspace, size), BEACON_OK);
    for (size_t n = 0; n < count + 2 * silence; n++) {
        const beacon_iq word = n - silence < count ? samples[n - silence] : (beacon_iq){0, 0};
        const beacon_cf32 sample = {(float)word.i / BEACON_FULL_SCALE,
                                    (float)word.q / BEACON_FULL_SCALE};
        beacon_spectrum_push(spectrum, &sample, 1);
    }
    const double reference = held_db(spectrum, 0, 500);
    double room = HUGE_VAL;
    for (const beacon_point *from = mask.points; from + 1 < mask.points + mask.count; from++) {
        for (int step = 0; step <= 400; step++) {
            const double offset = (double)from->x + (double)(from[1].x - from->x) * step / 400;
            const double limit = (double)from->y + (double)(from[1].y - from->y) * step / 400;
            const double level = fmax(held_db(spectrum, offset, 0), held_db(spectrum, -offset, 0));
            room = fmin(room, limit - (level - reference));
        }
    }
    test_free(workspace);
    return room;
}
