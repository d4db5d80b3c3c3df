/* Cyclic redundancy checks. */
#ifndef BEACON_CRC_H
#define BEACON_CRC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** CRC-16/X-25, the frame check sequence of HDLC and AIS. "123456789" gives 0x906E. */
uint16_t beacon_crc16_x25(const uint8_t *bytes, size_t count);

#ifdef __cplusplus
}
#endif

#endif
