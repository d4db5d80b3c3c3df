/* Slot time, and the burst planner of EN 303 098-1 annex B. */
#ifndef BEACON_SOTDMA_H
#define BEACON_SOTDMA_H

#include <beacon/clock.h>
#include <beacon/profile.h>
#include <beacon/random.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_SLOTS_PER_MINUTE 2250U
#define BEACON_BURST_MESSAGES 8U
#define BEACON_BURST_SPACING_SLOTS 75U

/** The length of up to 50,000 slots, rounded down. */
#define BEACON_SLOTS_US(slots) ((uint32_t)(slots)*UINT32_C(80000) / 3)

/** The number of the slot in progress. A leap second repeats the numbers of second 59. */
uint16_t beacon_slot_of(beacon_time_of_day utc);

/** Moves `*at_us` to the nearest start of `slot`, on the port's clock. False, leaving it, if the
 *  clock was never locked or a negative leap second removes that slot. */
bool beacon_slot_start(const beacon_clock *clock, uint16_t slot, uint64_t *at_us);

/** The next message of a beacon. Read the fields; change them only through these functions. */
typedef struct {
    uint16_t slot;
    uint16_t increment; /**< From this set's last burst to the next set, 2025 to 2475 slots. */
    uint8_t index;      /**< In the burst, 0 to 7. */
    uint8_t timeout;    /**< 7 in the first burst of a set, and 0 in its last. */
    bool test;
} beacon_sotdma;

/** Starts a set of bursts (B.1, B.2), or with `test` a single burst (B.3), in `slot` on AIS 1.
 *  Each set's increment is drawn uniformly from `random` as the set begins. */
void beacon_sotdma_start(beacon_sotdma *plan, uint16_t slot, bool test, beacon_random *random);

beacon_ais_channel beacon_sotdma_channel(const beacon_sotdma *plan);

/** Whether Message 14 takes the place of the position report. */
bool beacon_sotdma_is_text(const beacon_sotdma *plan);

/** The report's sub-message. `utc` is the time of sending; NULL gives 24:60, not available. */
uint16_t beacon_sotdma_sub_message(const beacon_sotdma *plan, const beacon_time_of_day *utc);

/** Goes on to the following message and returns the slots to it; 0 after the last of a test. */
uint16_t beacon_sotdma_advance(beacon_sotdma *plan, beacon_random *random);

/** The first message that is `slots` or more after the next one, in slots after the next one;
 *  UINT16_MAX if there is none. It sees 8 minutes ahead. */
uint16_t beacon_sotdma_first_from(const beacon_sotdma *plan, uint16_t slots);

#ifdef __cplusplus
}
#endif

#endif
