/* Lab tier. Runs a real beacon_device in virtual time, where it sees only its own clock. */
#ifndef BEACON_SIM_H
#define BEACON_SIM_H

#include <beacon/device.h>
#include <beacon/event.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    BEACON_SIM_GNSS_LOST,
    BEACON_SIM_GNSS_BACK,
    BEACON_SIM_GNSS_TIME_ONLY, /**< Too few satellites for a position. */
    BEACON_SIM_OFF,            /**< The user switches off, and takes an EPIRB out of the water. */
    BEACON_SIM_CANCEL,
    /** The peer acknowledges the last DSC call. For an EPIRB, a return-link reply arrives when its
     *  receiver next has a fix. */
    BEACON_SIM_ACK,
    BEACON_SIM_PEER_CALL, /**< The peer sends `call`, whatever it is. */
    BEACON_SIM_BUSY,      /**< Channel 70 is busy until as many FREE as BUSY have come. */
    BEACON_SIM_FREE,
    BEACON_SIM_RESET, /**< The processor restarts; controls and record stay as they are. */
    BEACON_SIM_FAULTS /**< `faults` are in force from now on, in place of any before. */
} beacon_sim_action_kind;

enum {
    BEACON_FAULT_PPS_STOPS = 0x001,
    BEACON_FAULT_PPS_DOUBLES = 0x002,    /**< A second edge, anywhere in each second. */
    BEACON_FAULT_PPS_JITTERS = 0x004,    /**< By up to 50 us. */
    BEACON_FAULT_GARBAGE = 0x008,        /**< Noise and torn lines spoil one sentence in four. */
    BEACON_FAULT_TIME_JUMPS = 0x010,     /**< The receiver's time is 17 s ahead. */
    BEACON_FAULT_LATE_STEPS = 0x020,     /**< By up to 100 ms. */
    BEACON_FAULT_RADIO_REFUSES = 0x040,  /**< One job in three. */
    BEACON_FAULT_RADIO_STICKS = 0x080,   /**< It stays keyed until it is stopped. */
    BEACON_FAULT_RECORD_CORRUPT = 0x100, /**< Both copies read back damaged. */
    BEACON_FAULT_BAD_HEALTH = 0x200,     /**< The 406 MHz stage reads as faulty. */
    BEACON_FAULT_WEEK_ROLLOVER = 0x400   /**< The receiver's date is 1024 weeks behind. */
};

typedef struct {
    int64_t at_us; /**< Since activation. Actions may come in any order. */
    beacon_sim_action_kind kind;
    uint16_t faults;
    const beacon_dsc_symbols *call;
} beacon_sim_action;

/** Start from beacon_scenario_init(). Nothing that it points to is copied. */
typedef struct {
    beacon_config config;
    beacon_record record; /**< What the beacon has stored at the start. */
    /** The control that the user works at time 0. OFF only arms the beacon. */
    beacon_mode mode;
    bool automatic; /**< Activation is by water. */
    uint32_t seed;
    int64_t duration_us; /**< Up to 30 days. */
    int64_t utc_us;      /**< POSIX time of the activation, from 1980 to 2079. */
    int64_t leap_utc_s;  /**< POSIX time of a midnight that a leap second precedes; or 0. */
    double clock_ppm;    /**< How fast the beacon's oscillator is, within 300. */
    beacon_position position;
    uint16_t speed_dkn, course_ddeg; /**< The drift from there. */
    /** From a cold start to the first fix; 0 draws it from 30 to 45 s. A hot start takes 1 s. */
    uint32_t first_fix_ms;
    /** With `config.gnss.utc_unconfirmed`: from the first fix to the almanac. 0 is 750 s. */
    uint32_t almanac_s;
    /** A real receiver's NMEA, replayed from time 0 by its own time stamps, with a PPS for each
     *  second that has a fix. It replaces the simulated receiver, `utc_us` and `position`. */
    const char *gnss_log;
    size_t gnss_log_size;
    /** If set, the peer's calls reach the beacon as audio, through the generator, white noise at
     *  this Eb/N0 and the demodulator. Otherwise as a modem's bits. */
    double peer_ebn0_db;
    const beacon_sim_action *actions;
    size_t action_count;
} beacon_scenario;

/** An hour in active mode, from 2026-12-21T10:00:00Z at 48.25 N 4.5 W, with the test identities
 *  and for an EPIRB the first generation. BEACON_E_RANGE for no such profile. */
beacon_status beacon_scenario_init(beacon_scenario *scenario, beacon_profile profile);

/** The test identities that a simulated EPIRB can have; the last two ask for a return link. */
extern const beacon_fgb_identity beacon_sim_fgb;
extern const beacon_sgb_identity beacon_sim_sgb;
extern const beacon_fgb_identity beacon_sim_fgb_rls;
extern const beacon_sgb_identity beacon_sim_sgb_rls;

typedef struct {
    beacon_event_sink event;
    /** May be NULL. Gets each of the beacon's jobs as it goes on the air, at true time `t_us`. */
    void (*job)(void *user, int64_t t_us, const beacon_job *job);
    void *user;
} beacon_sim_observer;

/** How the device used its port. */
typedef struct {
    int64_t radio_us, gnss_us, listen_us; /**< Time that each was on. */
    uint32_t wakeups;                     /**< Steps that it asked for, and ends of jobs. */
    uint32_t longest_keyed_us;            /**< Past the end of a job. */
    uint32_t broken_promises; /**< Jobs that overlapped, or came with less than the lead time. */
} beacon_sim_totals;

/** Runs from ACTIVATE to END. `totals` and `refused` may be NULL. Nothing is reported after an
 *  error: BEACON_E_RANGE with `*refused` naming a field of the scenario or its configuration, or
 *  BEACON_E_FORMAT for a `gnss_log` without one sentence that can be read. */
beacon_status beacon_sim_run(const beacon_scenario *scenario, const beacon_sim_observer *observer,
                             beacon_sim_totals *totals, const char **refused);

#ifdef __cplusplus
}
#endif

#endif
