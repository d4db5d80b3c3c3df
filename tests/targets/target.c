#include "target.h"

static uint32_t digest, mixed;
static beacon_random source;

size_t length_of(const char *text)
{
    size_t length = 0;
    while (text[length] != '\0') {
        length++;
    }
    return length;
}

void print(const char *text)
{
    target_write(text, length_of(text));
}

void print_number(uint32_t value, unsigned width)
{
    char text[] = "                ";
    size_t at = sizeof text - 1;
    do {
        text[--at] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    print(text + MIN(at, sizeof text - 1 - width));
}

int finish(void)
{
    print("end\n");
    target_exit();
    return 0;
}

void expect(const char *name, bool good)
{
    print(good ? "ok " : "WRONG ");
    print(name);
    print("\n");
}

bool same_text(const char *text, const char *expected)
{
    return length_of(text) == length_of(expected) && memcmp(text, expected, length_of(text)) == 0;
}

void mix(uint32_t value)
{
    digest = ((digest << 8 | digest >> 24) ^ value) * UINT32_C(0x9E3779B1) + 1;
    mixed++;
}

void mix_all(const int64_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        mix((uint32_t)values[i]);
        mix((uint32_t)((uint64_t)values[i] >> 32));
    }
}

void mix_bytes(const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        mix(((const uint8_t *)bytes)[i]);
    }
}

void mix_text(const char *text)
{
    mix_bytes(text, length_of(text));
}

bool succeeds(beacon_status status)
{
    mix(status);
    return status == BEACON_OK;
}

void print_digest(const char *name)
{
    print("digest");
    print_number(digest, 11);
    print_number(mixed, 8);
    print(" ");
    print(name);
    print("\n");
    digest = mixed = 0;
    beacon_random_seed(&source, 1, 1);
}

uint32_t draw(uint32_t low, uint32_t high)
{
    return beacon_random_between(&source, low, high);
}

void draw_bytes(uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)beacon_random_next(&source);
    }
}

beacon_position draw_position(void)
{
    beacon_position position = {BEACON_DEGREES_NONE, BEACON_DEGREES_NONE};
    if (draw(0, 9) > 0) {
        position.lat_e7 = (int32_t)draw(0, 1800000000) - 900000000;
        position.lon_e7 = (int32_t)((int64_t)draw(0, 3600000000) - 1800000000);
    }
    return position;
}
