/* The encoders without their checks, for the device, whose own messages are in range by
 * construction and whose flash is scarce. */
#ifndef BEACON_AIS_UNCHECKED_H
#define BEACON_AIS_UNCHECKED_H

#include <beacon/ais.h>

/* Returns the bits of any field that did not fit. */
uint32_t beacon_ais_report_pack(const beacon_ais_report *report,
                                uint8_t bytes[BEACON_AIS_REPORT_BYTES]);

/* Needs `bytes` zeroed, and returns their count. */
size_t beacon_ais_text_pack(uint32_t mmsi, const char *text, uint8_t *bytes);

/* Frames `count` whole bytes and returns the count of levels. */
uint16_t beacon_ais_frame_bytes(const uint8_t *bytes, size_t count, uint8_t *levels);

#endif
