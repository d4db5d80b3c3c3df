/* An EPIRB's homer, in the time that 406 MHz and AIS leave: its 5.5 and 8.3. */
#include "internal.h"

#define SECOND_GENERATION_SILENCE_US (30100 * MS) /* C/S T.018 4.5.3 */
#define LONGEST_JOB_US MINUTE
#define SHORTEST_JOB_US (5 * MS)
#define MARGIN_US MS /* keeps a setting that is on its limit inside it, on any oscillator */
#define RETRY_US (100 * MS)

const char *beacon_epirb_homer_refuses(const beacon_device *device)
{
    const beacon_homer_config *config = &device->config.homer;
    if (config->frequency_hz != 0 && !beacon_homer_frequency_valid(device, config->frequency_hz)) {
        return "homer.frequency_hz";
    }
    if (config->on_ms != 0 || config->off_ms != 0) {
        if (config->off_ms < 100 || config->off_ms > 1500) {
            return "homer.off_ms";
        }
        if (config->on_ms < 750) { /* which also gives 33 % */
            return "homer.on_ms";
        }
    }
    return beacon_homer_tone_refuses(device);
}

/* The on time counts only what went on the air, so an interruption makes a cycle longer. */
static void account(beacon_device *device, const beacon_job *job)
{
    const beacon_homer_config *config = &device->config.homer;
    struct beacon_homer_state *homer = &device->parts.homer;
    homer->next_us = job->start_us + job->duration_us;
    homer->left_us -= MIN(homer->left_us, job->duration_us);
    if (homer->left_us == 0 && config->off_ms != 0) {
        homer->next_us += (uint32_t)(config->off_ms * MS - MARGIN_US);
    }
}

void beacon_epirb_homer_run(beacon_device *device)
{
    const beacon_homer_config *config = &device->config.homer;
    struct beacon_homer_state *homer = &device->parts.homer;
    const int32_t notice_us = beacon_radio_notice_us(device);
    if (device->config.epirb.sgb != NULL && !beacon_has_run(device, SECOND_GENERATION_SILENCE_US)) {
        return;
    }
    const bool idle = beacon_radio_idle(device);
    if (idle && device->radio.yields && device->radio.failed) {
        device->parts.epirb.homer_failed = true;
        device->radio.failed = false;
        homer->next_us = beacon_after(device, notice_us + RETRY_US);
    } else if (!device->radio.yields &&
               beacon_until(device, homer->next_us) > config->off_ms * MS) {
        homer->next_us = device->now_us; /* another transmission has cut the last job short */
    }
    if (!beacon_radio_due(device, homer->next_us)) {
        return;
    }
    const int32_t in_us = beacon_homer_start_us(device);
    const int32_t ais_us = beacon_ais_next_us(device, 0);
    const int32_t burst_us = beacon_until(device, device->parts.epirb.burst_us);
    const int32_t room_us = MIN(ais_us, burst_us) - notice_us - MARGIN_US - in_us;
    beacon_job job = {.signal = BEACON_SIGNAL_HOMER, .follows_on = !idle};
    job.start_us = beacon_after(device, in_us);
    /* In each of these cases the end of a job brings the next step. */
    if ((!idle && (!device->radio.yields || device->radio.open_jobs > 1 ||
                   job.start_us != device->newest_end_us)) ||
        room_us < SHORTEST_JOB_US) {
        return;
    }
    if (homer->left_us == 0) {
        homer->left_us =
            (uint32_t)(config->on_ms != 0 ? config->on_ms * MS + MARGIN_US : LONGEST_JOB_US);
    }
    job.duration_us = MIN(MAX(homer->left_us, SHORTEST_JOB_US), (uint32_t)room_us);
    device->parts.epirb.homer_failed = !beacon_homer_send(device, &job);
    if (device->parts.epirb.homer_failed) {
        homer->next_us = beacon_after(device, notice_us + RETRY_US);
    } else {
        account(device, &job);
    }
    (void)beacon_radio_due(device, homer->next_us);
}
