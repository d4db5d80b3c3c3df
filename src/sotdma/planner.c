#include "../base/common.h"
#include "../gnss/day.h"
#include <beacon/ais.h>
#include <beacon/sotdma.h>

#define LAST (BEACON_BURST_MESSAGES - 1U)
#define BURST_SLOTS (LAST * BEACON_BURST_SPACING_SLOTS)

void beacon_sotdma_start(beacon_sotdma *plan, uint16_t slot, bool test, beacon_random *random)
{
    plan->slot = slot % BEACON_SLOTS_PER_MINUTE;
    plan->increment = test ? 0 : (uint16_t)beacon_random_between(random, 2025, 2475);
    plan->index = 0;
    plan->timeout = test ? 0 : 7;
    plan->test = test;
}

beacon_ais_channel beacon_sotdma_channel(const beacon_sotdma *plan)
{
    return plan->index % 2 == 0 ? BEACON_AIS_1 : BEACON_AIS_2;
}

bool beacon_sotdma_is_text(const beacon_sotdma *plan)
{
    if (plan->test) {
        return plan->index == 0 || plan->index == LAST;
    }
    return plan->timeout % 4 == 3 && plan->index / 2 == 2;
}

uint16_t beacon_sotdma_sub_message(const beacon_sotdma *plan, const beacon_time_of_day *utc)
{
    if (plan->timeout == 0) {
        return plan->increment;
    }
    if (plan->timeout == 1) {
        const uint32_t minute = utc != NULL ? MIN(utc->second, DAY_S - 1) / 60 : 0;
        return utc != NULL ? BEACON_AIS_SUB_MESSAGE_UTC(minute / 60, minute % 60)
                           : BEACON_AIS_SUB_MESSAGE_UTC(24, 60);
    }
    return plan->timeout % 2 == 0 ? plan->slot : 0; /* a beacon hears no stations */
}

uint16_t beacon_sotdma_advance(beacon_sotdma *plan, beacon_random *random)
{
    uint16_t slots = BEACON_BURST_SPACING_SLOTS;
    if (plan->index == LAST) {
        if (plan->test) {
            return 0;
        }
        slots = (uint16_t)((plan->timeout == 0 ? plan->increment : BEACON_SLOTS_PER_MINUTE) -
                           BURST_SLOTS);
    }
    plan->slot = (uint16_t)((plan->slot + slots) % BEACON_SLOTS_PER_MINUTE);
    if (plan->index < LAST) {
        plan->index++;
    } else if (plan->timeout > 0) {
        plan->index = 0;
        plan->timeout--;
    } else {
        beacon_sotdma_start(plan, plan->slot, false, random);
    }
    return slots;
}

uint16_t beacon_sotdma_first_from(const beacon_sotdma *plan, uint16_t slots)
{
    /* Counted here from the start of the present burst. */
    const unsigned next = plan->index * BEACON_BURST_SPACING_SLOTS;
    const unsigned from = next + slots;
    unsigned message = 0;
    for (unsigned burst = 0; message + BURST_SLOTS < from; burst++) {
        if (plan->test || burst == 8) {
            return UINT16_MAX;
        }
        message += burst == plan->timeout ? plan->increment : BEACON_SLOTS_PER_MINUTE;
    }
    while (message < from) {
        message += BEACON_BURST_SPACING_SLOTS;
    }
    return (uint16_t)(message - next);
}
