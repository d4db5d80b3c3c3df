/* Uses the core tier alone, from C and, through consumer.cpp, from C++. */
#include <beacon/beacon.h>
#include <string.h>

int main(void)
{
    static beacon_device device;
    static beacon_config config;
    static beacon_hal hal;
    config.profile = &beacon_epirb;
    const bool good = strcmp(beacon_version(), BEACON_VERSION) == 0 &&
                      beacon_crc16_x25((const uint8_t *)"123456789", 9) == 0x906E &&
                      beacon_device_init(&device, &config, &hal, NULL) == BEACON_E_RANGE;
    return good ? 0 : 1;
}
