/* What the parts of the simulator share. `_us` is true time since activation unless it is called
 * local, which is what the beacon's own oscillator shows. */
#ifndef BEACON_SIM_WORLD_H
#define BEACON_SIM_WORLD_H

#include "../base/common.h"
#include <beacon/dsc_decoder.h>
#include <beacon/dsc_fsk.h>
#include <beacon/sim.h>

#define SIM_NEVER INT64_MAX
#define SIM_SECOND INT64_C(1000000)
#define SIM_DAY_S 86400

typedef struct {
    beacon_job job;
    int64_t start_us, end_us;
    uint8_t bits[BEACON_DSC_CALL_BYTES]; /* as they were when the job was handed over */
} sim_job;

typedef struct {
    sim_job jobs[2];
    unsigned count;
    bool on_air, stuck;
    beacon_signal homer;
    beacon_dsc_symbols last_call;
    char hex_id[BEACON_HEX_ID_SIZE];
} sim_radio;

/* A place in a receiver's log, just after a report. */
typedef struct {
    beacon_nmea reader;
    size_t offset;
    int64_t at_us, valid_us;
    uint32_t time_ms, valid_ms;
    char timeless_type[3];
    bool ended;
} sim_cursor;

typedef enum {
    SKY_OPEN,
    SKY_TIME_ONLY,
    SKY_LOST
} sim_sky;

typedef struct {
    int64_t on_since_us, ready_us, almanac_us, next_us, edge_us;
    sim_sky sky;
    bool on, tracked, confirmed, has_fix, reply_due;
    sim_cursor cursor;
    size_t delivered;
} sim_gnss;

typedef struct {
    int64_t listening_since_us, start_us, end_us;
    uint32_t heard; /* bits, or samples */
    uint16_t bit_count;
    unsigned holders;
    bool listening, calling, told_busy;
    uint8_t bits[BEACON_DSC_MAX_BYTES];
    beacon_dsc_fsk fsk;
    beacon_dsc_demodulator demodulator;
    beacon_dsc_decoder decoder;
} sim_channel;

typedef struct {
    beacon_scenario scenario;
    const beacon_sim_observer *observer;
    beacon_sim_totals totals;
    beacon_device device;
    beacon_hal hal;
    beacon_random random;
    int64_t now_us, step_us, local_base_us;
    bool step_asked;
    uint16_t faults;
    uint8_t controls, outputs[BEACON_OUTPUT_COUNT];
    uint8_t record[2][BEACON_RECORD_SIZE];
    sim_radio radio;
    sim_gnss gnss;
    sim_channel channel;
} sim_world;

/* world.c */

uint64_t beacon_sim_local_us(const sim_world *world, int64_t true_us);
/* The first true time at which the beacon's clock shows `local_us`. */
int64_t beacon_sim_true_us(const sim_world *world, uint64_t local_us);
uint32_t beacon_sim_between(sim_world *world, uint32_t low, uint32_t high);
/* Stamps `event` with the time and reports it. */
void beacon_sim_emit(const sim_world *world, beacon_event *event);
void beacon_sim_emit_switch(const sim_world *world, beacon_event_kind kind, bool on);
/* Has the port call the step function, as it does after each push. */
void beacon_sim_wake(sim_world *world);
/* How late the port's next step is. */
int64_t beacon_sim_lateness_us(sim_world *world);

/* scenario.c */

/* The name of a field that is out of range, or NULL. */
const char *beacon_sim_refuses(const beacon_scenario *scenario);
beacon_profile beacon_sim_profile_of(const beacon_config *config);
/* Makes the world's copy of the configuration fit the mode. */
void beacon_sim_adapt(sim_world *world);

/* radio.c */

bool beacon_sim_transmit(void *user, const beacon_job *job);
void beacon_sim_stop(void *user);
int64_t beacon_sim_radio_next_us(const sim_world *world);
void beacon_sim_radio_run(sim_world *world);
void beacon_sim_send_health(sim_world *world);

/* receiver.c */

void beacon_sim_gnss_power(void *user, bool on, bool cold_start);
void beacon_sim_set_sky(sim_world *world, sim_sky sky);
void beacon_sim_gnss_run(sim_world *world);

/* gnss_port.c */

/* These give the device an edge and bytes, through any faults of the wiring. */
void beacon_sim_send_edge(sim_world *world, int64_t edge_us);
void beacon_sim_send_bytes(sim_world *world, const char *text, size_t length);
/* Reports a valid fix, or with NULL that there is none; a return-link reply rides on a fix. */
void beacon_sim_observe_fix(sim_world *world, const beacon_fix *fix);

/* replay.c */

/* Takes the scenario's UTC from its log. False if the log has no report. */
bool beacon_sim_replay_start(sim_world *world);
void beacon_sim_replay_run(sim_world *world);

/* channel.c */

void beacon_sim_listen(void *user, bool on);
void beacon_sim_hold_channel(sim_world *world, bool busy);
void beacon_sim_peer_calls(sim_world *world, const beacon_dsc_symbols *symbols);
void beacon_sim_peer_acknowledges(sim_world *world);
/* Gives the beacon what its receiver has heard up to now. */
void beacon_sim_channel_run(sim_world *world);

#endif
