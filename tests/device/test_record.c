#include "port.h"
#include <beacon/crc.h>

static const beacon_record first = {972000123, 227000001, {20990, 20819, 18, -1}, 7, true,
                                    false,     true};
static const beacon_record second = {972000124, 0, {0, 0, -3, 0}, 8, false, true, false};
static const beacon_record third = {.id = 972000125};

static bool same(const beacon_record *a, const beacon_record *b)
{
    return a->id == b->id && a->own_mmsi == b->own_mmsi && a->gnss_tests == b->gnss_tests &&
           memcmp(&a->leap, &b->leap, sizeof a->leap) == 0 && a->activated == b->activated &&
           a->has_been_activated == b->has_been_activated && a->alerted == b->alerted;
}

/* Every later release must read these bytes. Never change them. */
TEST(a_record_of_version_1_opens_whole)
{
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    (void)from_hex("01 05 39EF8B7B 0D87BEC1 51FE 5153 12 FF 07 00000000000000000000000000 5C95",
                   board->record[1]);
    beacon_record record;
    assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_OK);
    assert_true(same(&record, &first));
}

TEST(power_may_fail_at_any_byte_of_two_stores_in_a_row)
{
    const size_t whole = 2 * (BEACON_RECORD_SIZE + (size_t)1);
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    for (size_t cuts = 0; cuts < (whole + 1) * (whole + 1); cuts++) {
        beacon_record before = first;
        board->bytes_until_power_fails = whole;
        assert_int_equal(beacon_record_store(&board->hal, &first), BEACON_OK);
        for (unsigned round = 0; round < 2; round++) {
            const beacon_record *wanted = round == 0 ? &second : &third;
            const size_t cut = round == 0 ? cuts % (whole + 1) : cuts / (whole + 1);
            board->bytes_until_power_fails = cut;
            assert_int_equal(beacon_record_store(&board->hal, wanted),
                             cut == whole ? BEACON_OK : BEACON_E_PORT);
            beacon_record after;
            assert_int_equal(beacon_record_load(&board->hal, &after), BEACON_OK);
            assert_true(same(&after, wanted) || (cut < whole && same(&after, &before)));
            before = after;
        }
    }
}

/* With this identity, six bytes and an erased remainder have the CRC FFFF. */
TEST(a_cut_write_is_refused_even_if_its_crc_holds)
{
    const beacon_record wanted = {.id = 972014992, .has_been_activated = true, .activated = true};
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    beacon_record record;
    assert_int_equal(beacon_record_store(&board->hal, &wanted), BEACON_OK);
    memset(board->record[0] + 6, 0xFF, BEACON_RECORD_SIZE - 6);
    assert_int_equal(beacon_crc16_x25(board->record[0], BEACON_RECORD_SIZE - 2), 0xFFFF);
    assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_OK);
    assert_true(same(&record, &wanted));
}

TEST(a_flipped_bit_costs_only_that_copy)
{
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    const beacon_record empty = {0};
    for (unsigned bit = 0; bit < BEACON_RECORD_SIZE * 8; bit++) {
        beacon_record record;
        assert_int_equal(beacon_record_store(&board->hal, &first), BEACON_OK);
        board->record[bit % 2][bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_OK);
        assert_true(same(&record, &first));
        board->record[1 - bit % 2][bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_E_CHECK);
        assert_true(same(&record, &empty));
    }
}

TEST(blank_storage_a_later_version_and_no_storage_are_told_apart)
{
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    const beacon_hal none = {0};
    beacon_record record;
    assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_E_CHECK);
    memset(board->record, 0xFF, sizeof board->record);
    assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_E_CHECK);
    const uint16_t crc = beacon_crc16_x25(board->record[0], BEACON_RECORD_SIZE - 2);
    board->record[0][BEACON_RECORD_SIZE - 2] = (uint8_t)(crc >> 8);
    board->record[0][BEACON_RECORD_SIZE - 1] = (uint8_t)crc;
    assert_int_equal(beacon_record_load(&board->hal, &record), BEACON_E_UNSUPPORTED);
    assert_int_equal(beacon_record_load(&none, &record), BEACON_E_CHECK);
    assert_int_equal(beacon_record_store(&none, &first), BEACON_E_PORT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_of_version_1_opens_whole),
        cmocka_unit_test(power_may_fail_at_any_byte_of_two_stores_in_a_row),
        cmocka_unit_test(a_cut_write_is_refused_even_if_its_crc_holds),
        cmocka_unit_test(a_flipped_bit_costs_only_that_copy),
        cmocka_unit_test(blank_storage_a_later_version_and_no_storage_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
