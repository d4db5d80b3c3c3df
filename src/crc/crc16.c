#include <beacon/crc.h>

uint16_t beacon_crc16_x25(const uint8_t *bytes, size_t count)
{
    uint16_t crc = 0xFFFFU;
    for (size_t i = 0; i < count; i++) {
        /* Eight steps of x^16 + x^12 + x^5 + 1, reflected, at once. */
        unsigned x = (crc ^ bytes[i]) & 0xFFU;
        x = (x ^ (x << 4)) & 0xFFU;
        crc = (uint16_t)(((unsigned)crc >> 8) ^ (x << 8) ^ (x << 3) ^ (x >> 4));
    }
    return (uint16_t)~crc;
}
