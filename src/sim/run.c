/* The user, the port's main loop, and the passing of time. */
#include "world.h"

#define TEST_CONTROLS (BEACON_CONTROL_TEST | BEACON_CONTROL_GNSS_TEST)
#define BOOT_US (5 * SIM_SECOND)

static void indicate(void *user, beacon_output output, uint8_t value)
{
    sim_world *world = user;
    beacon_event event = {.kind = BEACON_EVENT_OUTPUT, .as.output = {output, value}};
    if (world->outputs[output] != value) {
        world->outputs[output] = value;
        beacon_sim_emit(world, &event);
    }
}

static bool read_record(void *user, uint8_t copy, uint8_t bytes[BEACON_RECORD_SIZE])
{
    sim_world *world = user;
    memcpy(bytes, world->record[copy], BEACON_RECORD_SIZE);
    if (world->faults & BEACON_FAULT_RECORD_CORRUPT) {
        bytes[beacon_sim_between(world, 0, BEACON_RECORD_SIZE - 1)] ^=
            (uint8_t)beacon_sim_between(world, 1, UINT8_MAX);
    }
    return true;
}

static bool write_record(void *user, uint8_t copy, const uint8_t bytes[BEACON_RECORD_SIZE])
{
    memcpy(((sim_world *)user)->record[copy], bytes, BEACON_RECORD_SIZE);
    return true;
}

static uint32_t entropy(void *user)
{
    return beacon_random_next(&((sim_world *)user)->random);
}

static void set_controls(sim_world *world, unsigned controls)
{
    world->controls = (uint8_t)controls;
    beacon_device_controls(&world->device, world->controls);
    beacon_sim_wake(world);
}

static void power_down(sim_world *world)
{
    beacon_sim_stop(world);
    beacon_sim_listen(world, false);
    beacon_sim_gnss_power(world, false, false);
    for (unsigned output = 0; output < BEACON_OUTPUT_COUNT; output++) {
        indicate(world, (beacon_output)output, 0);
    }
}

static void reset(sim_world *world)
{
    power_down(world);
    world->local_base_us += BOOT_US - (int64_t)beacon_sim_local_us(world, world->now_us);
    (void)beacon_device_init(&world->device, &world->scenario.config, &world->hal, NULL);
    beacon_sim_send_health(world);
    set_controls(world, world->controls);
}

static void act(sim_world *world, const beacon_sim_action *action)
{
    static const sim_sky skies[] = {SKY_LOST, SKY_OPEN, SKY_TIME_ONLY};
    switch (action->kind) {
    case BEACON_SIM_GNSS_LOST:
    case BEACON_SIM_GNSS_BACK:
    case BEACON_SIM_GNSS_TIME_ONLY:
        beacon_sim_set_sky(world, skies[action->kind]);
        break;
    case BEACON_SIM_OFF:
        beacon_sim_emit_switch(world, BEACON_EVENT_OFF, true);
        set_controls(world, BEACON_CONTROL_ARMED | BEACON_CONTROL_OFF);
        break;
    case BEACON_SIM_CANCEL:
        beacon_sim_emit_switch(world, BEACON_EVENT_CANCEL, true);
        set_controls(world, BEACON_CONTROL_ARMED | BEACON_CONTROL_CANCEL |
                                (world->controls & BEACON_CONTROL_OFF));
        break;
    case BEACON_SIM_ACK:
        world->gnss.reply_due = true;
        beacon_sim_peer_acknowledges(world);
        break;
    case BEACON_SIM_PEER_CALL:
        beacon_sim_peer_calls(world, action->call);
        break;
    case BEACON_SIM_BUSY:
    case BEACON_SIM_FREE:
        beacon_sim_hold_channel(world, action->kind == BEACON_SIM_BUSY);
        break;
    case BEACON_SIM_RESET:
        reset(world);
        break;
    case BEACON_SIM_FAULTS:
        world->faults = action->faults;
        break;
    }
}

/* Does the actions of this instant, in the order given, and returns the time of the next. */
static int64_t run_actions(sim_world *world)
{
    int64_t next_us = SIM_NEVER;
    for (size_t i = 0; i < world->scenario.action_count; i++) {
        const beacon_sim_action *action = &world->scenario.actions[i];
        if (action->at_us == world->now_us) {
            act(world, action);
        } else if (action->at_us > world->now_us) {
            next_us = MIN(next_us, action->at_us);
        }
    }
    return next_us;
}

static void step(sim_world *world)
{
    world->totals.wakeups += world->step_asked;
    const uint64_t local_us =
        beacon_device_step(&world->device, beacon_sim_local_us(world, world->now_us));
    world->step_us = beacon_sim_true_us(world, local_us);
    world->step_asked = true;
    if (world->step_us != SIM_NEVER) {
        world->step_us = MAX(world->step_us, world->now_us + 1) + beacon_sim_lateness_us(world);
    }
    if (world->controls & TEST_CONTROLS) { /* a button, which springs back */
        set_controls(world, world->controls & ~(unsigned)TEST_CONTROLS);
    }
}

static void run(sim_world *world)
{
    int64_t action_us = 0;
    while (world->now_us < world->scenario.duration_us) {
        beacon_sim_channel_run(world);
        if (world->now_us >= action_us) {
            action_us = run_actions(world);
        }
        beacon_sim_radio_run(world);
        if (world->now_us >= world->gnss.next_us) {
            (world->scenario.gnss_log != NULL ? beacon_sim_replay_run : beacon_sim_gnss_run)(world);
        }
        beacon_sim_channel_run(world);
        if (world->now_us >= world->step_us) {
            step(world);
            beacon_sim_channel_run(world);
        }
        const int64_t times_us[] = {world->step_us, action_us, world->gnss.next_us,
                                    beacon_sim_radio_next_us(world),
                                    world->channel.calling ? world->channel.end_us : SIM_NEVER};
        world->now_us = world->scenario.duration_us;
        for (size_t i = 0; i < COUNT_OF(times_us); i++) {
            world->now_us = MIN(world->now_us, times_us[i]);
        }
    }
}

static void activate(sim_world *world)
{
    static const uint8_t controls[] = {
        [BEACON_MODE_ACTIVE] = BEACON_CONTROL_ACTIVATE,
        [BEACON_MODE_TRAINING] = BEACON_CONTROL_ACTIVATE,
        [BEACON_MODE_TEST] = BEACON_CONTROL_TEST,
        [BEACON_MODE_GNSS_TEST] = BEACON_CONTROL_GNSS_TEST,
    };
    const beacon_scenario *scenario = &world->scenario;
    const beacon_config *config = &scenario->config;
    const beacon_record record = beacon_device_record(&world->device);
    const bool water = scenario->automatic && controls[scenario->mode] == BEACON_CONTROL_ACTIVATE;
    beacon_event event = {.kind = BEACON_EVENT_ACTIVATE};
    event.as.activate = (beacon_activation){
        .profile = beacon_sim_profile_of(config),
        .mode = scenario->mode,
        .id = record.id,
        .own_mmsi = record.own_mmsi,
        .utc_us = scenario->utc_us,
        .leap_utc_s = scenario->leap_utc_s,
        .generation = (uint8_t)((config->epirb.fgb != NULL) + 2 * (config->epirb.sgb != NULL)),
        .automatic = water,
        .open_loop =
            config->dsc.open_loop || (config->profile == &beacon_dsc_mob && record.own_mmsi == 0),
        .later_edition = config->ais.later_edition,
        .stops_unsynchronised = config->ais.holdover_ppb != 0,
    };
    beacon_sim_emit(world, &event);
    beacon_sim_send_health(world);
    set_controls(world,
                 BEACON_CONTROL_ARMED | (water ? BEACON_CONTROL_WATER : controls[scenario->mode]));
}

static beacon_status prepare(sim_world *world, const char **refused)
{
    world->hal = (beacon_hal){beacon_sim_transmit,   beacon_sim_stop, beacon_sim_listen,
                              beacon_sim_gnss_power, indicate,        read_record,
                              write_record,          entropy,         world};
    world->step_us = world->gnss.next_us = SIM_NEVER;
    beacon_random_seed(&world->random, world->scenario.seed, 0);
    /* Some minutes before 32 bits of microseconds run out. */
    world->local_base_us = UINT32_MAX - beacon_sim_between(world, 0, 600 * SIM_SECOND);
    *refused = beacon_sim_refuses(&world->scenario);
    if (*refused != NULL) {
        return BEACON_E_RANGE;
    }
    if (world->scenario.gnss_log != NULL && !beacon_sim_replay_start(world)) {
        *refused = "gnss_log";
        return BEACON_E_FORMAT;
    }
    beacon_sim_adapt(world);
    (void)beacon_record_store(&world->hal, &world->scenario.record);
    return beacon_device_init(&world->device, &world->scenario.config, &world->hal, refused);
}

static void ignore(void *user, const beacon_event *event)
{
    (void)user;
    (void)event;
}

beacon_status beacon_sim_run(const beacon_scenario *scenario, const beacon_sim_observer *observer,
                             beacon_sim_totals *totals, const char **refused)
{
    static const beacon_sim_observer nobody = {ignore, NULL, NULL};
    sim_world world = {.scenario = *scenario, .observer = observer};
    const char *field = NULL;
    const beacon_status status = prepare(&world, &field);
    if (status == BEACON_OK) {
        activate(&world);
        run(&world);
        beacon_sim_emit_switch(&world, BEACON_EVENT_END, true);
        world.observer = &nobody;
        power_down(&world); /* closes the totals */
    }
    if (totals != NULL) {
        *totals = world.totals;
    }
    if (refused != NULL) {
        *refused = field;
    }
    return status;
}
