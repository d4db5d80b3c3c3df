/* A unit's first start, in the factory's fixture. */
#include "port.h"
#include <beacon/port_check.h>

static beacon_port_check check;

static void print_number(int32_t value)
{
    char text[12] = "";
    char *digit = text + sizeof text - 1;
    uint32_t size = value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
    do {
        *--digit = (char)('0' + size % 10);
        size /= 10;
    } while (size > 0);
    board_print(value < 0 ? "-" : "");
    board_print(digit);
}

static bool print_findings(void)
{
    bool passed = true;
    for (unsigned item = 0; item < BEACON_PORT_ITEM_COUNT; item++) {
        const beacon_port_finding finding =
            beacon_port_check_finding(&check, (beacon_port_item)item);
        passed &= finding.status == BEACON_OK;
        board_print(finding.status == BEACON_OK        ? "pass        "
                    : finding.status == BEACON_PENDING ? "not judged  "
                                                       : "FAIL        ");
        board_print(finding.name);
        board_print(": ");
        print_number(finding.value);
        board_print(finding.mend[0] != '\0' ? ". " : "");
        board_print(finding.mend);
        board_print("\n");
    }
    return passed;
}

static uint64_t step(uint64_t wake_us)
{
    uint64_t edge_us = 0;
    uint8_t byte = 0;
    bool sent = false;
    if (gnss_take_edge(&edge_us)) {
        beacon_port_check_pps(&check, edge_us);
    }
    while (gnss_take_byte(&byte, wake_us)) {
        beacon_port_check_gnss_bytes(&check, clock_now_us(), &byte, 1);
    }
    if (radio_take_end(&sent)) {
        beacon_port_check_job_ended(&check, sent);
    }
    return beacon_port_check_step(&check, clock_now_us());
}

bool factory_commission(const beacon_hal *hal)
{
    const beacon_job carrier = {
        .signal = BEACON_SIGNAL_CARRIER, .frequency_hz = BEACON_AIS_1_HZ, .duration_us = 25000};
    (void)beacon_port_check_init(&check, hal, &carrier, LEAD_US); /* or nothing is judged */
    for (uint64_t wake_us = step(0); wake_us != BEACON_NEVER; wake_us = step(wake_us)) {
        clock_sleep_until(wake_us);
    }
    const beacon_record record = {.id = board_factory_id()};
    return print_findings() && beacon_record_store(hal, &record) == BEACON_OK;
}
