/* Runs a man-overboard beacon for a simulated minute, and prints what a plotter would receive. */
#include <beacon/beacon.h>
#include <stdio.h>

static void print_ais(void *user, const beacon_event *event)
{
    if (event->kind == BEACON_EVENT_AIS) {
        const beacon_ais_event *ais = &event->as.ais;
        const beacon_aivdm_envelope envelope = {.channel = "AB"[ais->channel]};
        char text[BEACON_AIVDM_TEXT_SIZE];
        beacon_aivdm_write(ais->bytes, ais->bit_count, &envelope, text, sizeof text);
        fprintf(user, "%6.2f s  %s\n", (double)event->t_us / 1e6, text);
    }
}

int main(void)
{
    beacon_scenario scenario;
    beacon_scenario_init(&scenario, BEACON_PROFILE_AIS_MOB);
    scenario.position = (beacon_position){.lat_e7 = 507500000, .lon_e7 = -12500000};
    scenario.duration_us = 60000000;

    const beacon_sim_observer observer = {.event = print_ais, .user = stdout};
    return beacon_sim_run(&scenario, &observer, NULL, NULL) == BEACON_OK ? 0 : 1;
}
