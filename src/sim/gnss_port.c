/* The wires from a GNSS receiver, simulated or replayed, to the beacon. */
#include "world.h"

#define JITTER_US 50U

void beacon_sim_send_edge(sim_world *world, int64_t edge_us)
{
    if (world->faults & BEACON_FAULT_PPS_STOPS) {
        return;
    }
    uint64_t local_us = beacon_sim_local_us(world, edge_us);
    if (world->faults & BEACON_FAULT_PPS_JITTERS) {
        local_us = local_us + beacon_sim_between(world, 0, 2 * JITTER_US) - JITTER_US;
    }
    if (!(world->faults & BEACON_FAULT_PPS_DOUBLES)) {
        beacon_device_pps(&world->device, local_us);
        return;
    }
    const uint64_t stray_us =
        beacon_sim_local_us(world, world->now_us) - beacon_sim_between(world, 0, 999999);
    beacon_device_pps(&world->device, MIN(local_us, stray_us));
    beacon_device_pps(&world->device, MAX(local_us, stray_us));
}

void beacon_sim_send_bytes(sim_world *world, const char *text, size_t length)
{
    const uint64_t local_us = beacon_sim_local_us(world, world->now_us);
    uint8_t noise[16];
    size_t noise_count = 0;
    if ((world->faults & BEACON_FAULT_GARBAGE) && beacon_sim_between(world, 0, 3) == 0) {
        length = beacon_sim_between(world, 0, (uint32_t)MIN(length, UINT16_MAX));
        for (noise_count = 0; noise_count < sizeof noise; noise_count++) {
            noise[noise_count] = (uint8_t)beacon_sim_between(world, 0, UINT8_MAX);
        }
    }
    beacon_device_gnss_bytes(&world->device, local_us, (const uint8_t *)text, length);
    beacon_device_gnss_bytes(&world->device, local_us, noise, noise_count);
    beacon_sim_wake(world);
}

static void send_reply(sim_world *world)
{
    beacon_rlm rlm;
    char text[BEACON_RLM_SENTENCE_SIZE];
    if (beacon_rlm_make_acknowledgement(world->radio.hex_id, &rlm) == BEACON_OK &&
        beacon_rlm_to_sentence(&rlm, text) == BEACON_OK) {
        world->gnss.reply_due = false;
        beacon_sim_emit_switch(world, BEACON_EVENT_RLM, true);
        beacon_sim_send_bytes(world, text, strlen(text));
    }
}

void beacon_sim_observe_fix(sim_world *world, const beacon_fix *fix)
{
    if (world->gnss.has_fix != (fix != NULL)) {
        world->gnss.has_fix = fix != NULL;
        beacon_sim_emit_switch(world, BEACON_EVENT_GNSS, fix != NULL);
    }
    if (fix != NULL) {
        beacon_event event = {.kind = BEACON_EVENT_FIX, .as.fix = *fix};
        beacon_sim_emit(world, &event);
        if (world->gnss.reply_due && world->radio.hex_id[0] != '\0') {
            send_reply(world);
        }
    }
}
