/* The two clocks, and what every part of the simulator does. */
#include "world.h"

#define MAX_LATENESS_US 100000U

uint64_t beacon_sim_local_us(const sim_world *world, int64_t true_us)
{
    const int64_t gained_us = (int64_t)((double)true_us * world->scenario.clock_ppm * 1e-6);
    return (uint64_t)(world->local_base_us + true_us + gained_us);
}

int64_t beacon_sim_true_us(const sim_world *world, uint64_t local_us)
{
    if (local_us == BEACON_NEVER) {
        return SIM_NEVER;
    }
    const double elapsed_us = (double)((int64_t)local_us - world->local_base_us);
    int64_t true_us = (int64_t)(elapsed_us / (1 + world->scenario.clock_ppm * 1e-6)) - 2;
    while ((int64_t)beacon_sim_local_us(world, true_us) < (int64_t)local_us) {
        true_us++;
    }
    return true_us;
}

uint32_t beacon_sim_between(sim_world *world, uint32_t low, uint32_t high)
{
    return beacon_random_between(&world->random, low, high);
}

void beacon_sim_emit(const sim_world *world, beacon_event *event)
{
    event->t_us = world->now_us;
    world->observer->event(world->observer->user, event);
}

void beacon_sim_emit_switch(const sim_world *world, beacon_event_kind kind, bool on)
{
    beacon_event event = {.kind = kind, .as.on = on};
    beacon_sim_emit(world, &event);
}

int64_t beacon_sim_lateness_us(sim_world *world)
{
    return (world->faults & BEACON_FAULT_LATE_STEPS) ? beacon_sim_between(world, 0, MAX_LATENESS_US)
                                                     : 0;
}

void beacon_sim_wake(sim_world *world)
{
    const int64_t step_us = world->now_us + beacon_sim_lateness_us(world);
    if (step_us < world->step_us) {
        world->step_us = step_us;
        world->step_asked = false;
    }
}
