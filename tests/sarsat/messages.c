#include "messages.h"
#include "../../src/base/bits.h"
#include <beacon/bch.h>
#include <math.h>

beacon_sarsat_message message_of(const char *hex)
{
    beacon_sarsat_message message;
    assert_int_equal(beacon_sarsat_from_hex(hex, strlen(hex), &message), BEACON_OK);
    return message;
}

void assert_hex(const beacon_sarsat_message *message, beacon_hex_form form, const char *expected)
{
    char text[BEACON_SARSAT_HEX_SIZE];
    assert_int_equal(beacon_sarsat_to_hex(message, form, text), BEACON_OK);
    assert_string_equal(text, expected);
}

void assert_bits(const beacon_sarsat_message *message, unsigned first, const char *binary)
{
    uint8_t bits[32];
    const size_t count = from_binary(binary, bits);
    assert_true(first - 1 + count <= message->bit_count);
    for (size_t i = 0; i < count; i++) {
        if (beacon_bit(message->bytes, first - 1 + i) != beacon_bit(bits, i)) {
            fail_msg("bit %zu differs from %s", first + i, binary);
        }
    }
}

void set_bits(beacon_sarsat_message *message, unsigned first, const char *binary)
{
    uint8_t bits[32];
    const size_t count = from_binary(binary, bits);
    for (size_t i = 0; i < count; i++) {
        beacon_bits_put(message->bytes, first - 1 + i, 1, beacon_bit(bits, i));
    }
    if (message->bit_count > BEACON_FGB_LONG_BITS) {
        beacon_bch_encode(&beacon_bch_250_202, message->bytes, 0);
        return;
    }
    beacon_bch_encode(&beacon_bch_82_61, message->bytes, 24);
    if (message->bit_count == BEACON_FGB_LONG_BITS) {
        beacon_bch_encode(&beacon_bch_38_26, message->bytes, 106);
    }
}

void flip(uint8_t *bytes, unsigned number)
{
    beacon_bits_put(bytes, number - 1, 1, !beacon_bit(bytes, number - 1));
}

beacon_position position_at(double lat_deg, double lon_deg)
{
    return (beacon_position){(int32_t)lround(lat_deg * 1e7), (int32_t)lround(lon_deg * 1e7)};
}

void assert_position(beacon_position position, double lat_deg, double lon_deg)
{
    assert_near(position.lat_e7 / 1e7, lat_deg, 6e-7);
    assert_near(position.lon_e7 / 1e7, lon_deg, 6e-7);
}

static double any_angle(beacon_random *random, double limit_deg, double step_deg)
{
    const double anywhere = limit_deg * uniform(random);
    const double choices[] = {0,
                              limit_deg,
                              step_deg * uniform(random),
                              limit_deg - step_deg * uniform(random),
                              (floor(anywhere / step_deg) + 0.5) * step_deg,
                              ceil(anywhere) - 1e-7,
                              anywhere,
                              anywhere};
    const double size = choices[beacon_random_between(random, 0, COUNT_OF(choices) - 1)];
    return uniform(random) < 0.5 ? -size : size;
}

beacon_position any_position(beacon_random *random, double step_deg)
{
    const double lat_deg = any_angle(random, 90, step_deg);
    return position_at(lat_deg, any_angle(random, 180, step_deg));
}
