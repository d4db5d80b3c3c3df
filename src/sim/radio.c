/* The beacon's transmitter, and an observer who decodes the bits that it is given. */
#include "world.h"
#include <beacon/ais_frame.h>

static bool bit_of(const beacon_job *job, unsigned index)
{
    return (job->bits[index / 8] >> (7 - index % 8) & 1) != 0;
}

static size_t copied_bytes(const beacon_job *job)
{
    return job->bits != NULL ? MIN((job->bit_count + 7U) / 8U, BEACON_DSC_CALL_BYTES) : 0;
}

static void observe_ais(sim_world *world, const beacon_job *job, beacon_event *event)
{
    const uint32_t alternative_hz = world->scenario.config.ais.frequency_hz;
    const uint32_t ais_1_hz = alternative_hz != 0 ? alternative_hz : BEACON_AIS_1_HZ;
    beacon_ais_deframer deframer = {0};
    for (unsigned i = 0; i < job->bit_count; i++) {
        if (beacon_ais_deframer_push(&deframer, bit_of(job, i)) == BEACON_OK) {
            event->kind = BEACON_EVENT_AIS;
            memcpy(event->as.ais.bytes, deframer.bytes, (deframer.bit_count + 7U) / 8U);
            event->as.ais.bit_count = deframer.bit_count;
            event->as.ais.channel = job->frequency_hz == ais_1_hz ? BEACON_AIS_1 : BEACON_AIS_2;
            beacon_sim_emit(world, event);
        }
    }
}

static void observe_dsc(sim_world *world, const beacon_job *job, beacon_event *event)
{
    beacon_dsc_decoder decoder;
    beacon_dsc_decoder_init(&decoder);
    beacon_status status = BEACON_PENDING;
    for (unsigned i = 0; i < job->bit_count && status == BEACON_PENDING; i++) {
        status = beacon_dsc_decoder_push(&decoder, bit_of(job, i) ? BEACON_DSC_SOFT_UNIT
                                                                  : -BEACON_DSC_SOFT_UNIT);
    }
    if (status == BEACON_OK || beacon_dsc_decoder_flush(&decoder) == BEACON_OK) {
        event->kind = BEACON_EVENT_DSC;
        event->as.dsc = world->radio.last_call = decoder.reception.symbols;
        beacon_sim_emit(world, event);
    }
}

static void observe_406(sim_world *world, const beacon_job *job, beacon_event *event)
{
    beacon_sarsat_message *message = &event->as.sarsat;
    event->kind = BEACON_EVENT_SARSAT;
    memcpy(message->bytes, job->bits, MIN(copied_bytes(job), sizeof message->bytes));
    message->bit_count = job->bit_count;
    message->self_test = job->signal == BEACON_SIGNAL_SGB_SELF_TEST;
    (void)beacon_sarsat_hex_id(message, world->radio.hex_id);
    beacon_sim_emit(world, event);
}

/* With NULL, the carrier stops. */
static void observe_homer(sim_world *world, const beacon_job *job)
{
    beacon_event event = {.kind = BEACON_EVENT_HOMER};
    if (job != NULL) {
        event.as.homer = (beacon_homer_event){job->signal, job->frequency_hz, job->low_power};
    }
    if (world->radio.homer != event.as.homer.signal) {
        world->radio.homer = event.as.homer.signal;
        beacon_sim_emit(world, &event);
    }
}

static void start_job(sim_world *world, const sim_job *current)
{
    const beacon_job *job = &current->job;
    beacon_event event;
    memset(&event, 0, sizeof event);
    event.duration_us = (uint32_t)(current->end_us - current->start_us);
    world->radio.on_air = true;
    world->radio.stuck = (world->faults & BEACON_FAULT_RADIO_STICKS) != 0;
    if (job->signal == BEACON_SIGNAL_AIS) {
        observe_ais(world, job, &event);
    } else if (job->signal == BEACON_SIGNAL_DSC) {
        observe_dsc(world, job, &event);
    } else if (job->signal >= BEACON_SIGNAL_FGB) {
        observe_406(world, job, &event);
    } else {
        observe_homer(world, job);
    }
    if (world->observer->job != NULL) {
        world->observer->job(world->observer->user, world->now_us, job);
    }
}

static void leave_the_air(sim_world *world)
{
    const sim_job *current = &world->radio.jobs[0];
    const int64_t overrun_us = MIN(world->now_us - current->end_us, UINT32_MAX);
    world->totals.radio_us += world->now_us - current->start_us;
    if (overrun_us > world->totals.longest_keyed_us) {
        world->totals.longest_keyed_us = (uint32_t)overrun_us;
    }
    world->radio.on_air = false;
}

void beacon_sim_send_health(sim_world *world)
{
    const beacon_health health = {100, true, !(world->faults & BEACON_FAULT_BAD_HEALTH), true};
    beacon_device_health(&world->device, &health);
}

static void end_job(sim_world *world)
{
    sim_radio *radio = &world->radio;
    const beacon_job *job = &radio->jobs[0].job;
    leave_the_air(world);
    if (job->bits != NULL && memcmp(job->bits, radio->jobs[0].bits, copied_bytes(job)) != 0) {
        world->totals.broken_promises++;
    }
    if (job->signal >= BEACON_SIGNAL_FGB) {
        beacon_sim_send_health(world);
    }
    radio->jobs[0] = radio->jobs[1];
    if (--radio->count == 0) {
        observe_homer(world, NULL);
    }
    beacon_device_job_ended(&world->device, true);
    beacon_sim_wake(world);
    world->step_asked = true;
}

bool beacon_sim_transmit(void *user, const beacon_job *job)
{
    sim_world *world = user;
    sim_radio *radio = &world->radio;
    const beacon_job *before = &radio->jobs[0].job;
    const bool overlaps =
        radio->count > 1 ||
        (radio->count == 1 &&
         (!job->follows_on || job->start_us != before->start_us + before->duration_us));
    if (overlaps || job->start_us < beacon_sim_local_us(world, world->now_us) +
                                        world->scenario.config.lead_us) {
        world->totals.broken_promises++;
        return false;
    }
    if ((world->faults & BEACON_FAULT_RADIO_REFUSES) && beacon_sim_between(world, 0, 2) == 0) {
        return false;
    }
    sim_job *taken = &radio->jobs[radio->count++];
    taken->job = *job;
    taken->start_us = MAX(beacon_sim_true_us(world, job->start_us), world->now_us);
    taken->end_us = beacon_sim_true_us(world, job->start_us + job->duration_us);
    if (job->bits != NULL) {
        memcpy(taken->bits, job->bits, copied_bytes(job));
    }
    return true;
}

void beacon_sim_stop(void *user)
{
    sim_world *world = user;
    if (world->radio.on_air) {
        leave_the_air(world);
    }
    world->radio.count = 0;
    observe_homer(world, NULL);
}

int64_t beacon_sim_radio_next_us(const sim_world *world)
{
    const sim_radio *radio = &world->radio;
    if (radio->count == 0 || (radio->on_air && radio->stuck)) {
        return SIM_NEVER;
    }
    return radio->on_air ? radio->jobs[0].end_us : radio->jobs[0].start_us;
}

void beacon_sim_radio_run(sim_world *world)
{
    while (beacon_sim_radio_next_us(world) <= world->now_us) {
        if (world->radio.on_air) {
            end_job(world);
        } else {
            start_job(world, &world->radio.jobs[0]);
        }
    }
}
