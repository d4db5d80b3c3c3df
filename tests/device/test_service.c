#include "port.h"
#include <beacon/ais_frame.h>

#define SIGNAL(name) BEACON_SIGNAL_##name

TEST(each_profile_has_its_own_signals_bands_and_durations)
{
    const struct {
        beacon_profile profile;
        beacon_service service;
        beacon_status status;
    } rows[] = {
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(AIS_TEST_1), BEACON_AIS_2_HZ, 0, 0}, BEACON_OK},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(CARRIER), 160380000, 2000, 0}, BEACON_OK},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(CARRIER), 160379999, 2000, 0}, BEACON_E_RANGE},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(CARRIER), BEACON_AIS_1_HZ, 2001, 0}, BEACON_E_RANGE},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(CARRIER), BEACON_AIS_1_HZ, 4, 0}, BEACON_E_RANGE},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(CARRIER), BEACON_AIS_1_HZ, 5, 5000000}, BEACON_E_RANGE},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(CARRIER), BEACON_DSC_HZ, 100, 0}, BEACON_E_RANGE},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(AIS), BEACON_AIS_1_HZ, 100, 0}, BEACON_E_UNSUPPORTED},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(DSC_B), BEACON_DSC_HZ, 100, 0}, BEACON_E_UNSUPPORTED},
        {BEACON_PROFILE_AIS_MOB, {SIGNAL(HOMER), BEACON_HOMER_HZ, 9, 0}, BEACON_E_UNSUPPORTED},
        {BEACON_PROFILE_DSC_MOB, {SIGNAL(DSC_B), BEACON_DSC_HZ, 2000, 0}, BEACON_OK},
        {BEACON_PROFILE_DSC_MOB, {SIGNAL(DSC_1KHZ), BEACON_DSC_HZ, 100, 0}, BEACON_OK},
        {BEACON_PROFILE_DSC_MOB, {SIGNAL(CARRIER), BEACON_DSC_HZ, 100, 0}, BEACON_OK},
        {BEACON_PROFILE_DSC_MOB, {SIGNAL(AIS_TEST_2), BEACON_AIS_1_HZ, 0, 0}, BEACON_OK},
        {BEACON_PROFILE_DSC_MOB, {SIGNAL(DSC_Y), BEACON_AIS_1_HZ, 100, 0}, BEACON_E_RANGE},
        {BEACON_PROFILE_DSC_MOB, {SIGNAL(DSC), BEACON_DSC_HZ, 100, 0}, BEACON_E_UNSUPPORTED},
        {BEACON_PROFILE_HOMER, {SIGNAL(HOMER), BEACON_HOMER_HZ, 600000, 0}, BEACON_OK},
        {BEACON_PROFILE_HOMER, {SIGNAL(AIS_TEST_1), BEACON_AIS_1_HZ, 0, 0}, BEACON_E_UNSUPPORTED},
        {BEACON_PROFILE_EPIRB, {SIGNAL(CARRIER), 121650000, 1800000, 0}, BEACON_OK},
        {BEACON_PROFILE_EPIRB, {SIGNAL(HOMER), 121800000, 100, 0}, BEACON_E_RANGE},
        {BEACON_PROFILE_EPIRB, {SIGNAL(AIS_TEST_3), BEACON_AIS_1_HZ, 0, 0}, BEACON_OK},
        {BEACON_PROFILE_EPIRB, {SIGNAL(FGB), 406076000, 100, 0}, BEACON_E_UNSUPPORTED},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        port *board = port_of(rows[i].profile);
        const beacon_service *service = &rows[i].service;
        assert_int_equal(beacon_device_service(&board->device, service), rows[i].status);
        port_wait(board, 1801);
        assert_int_equal(board->job_count, rows[i].status == BEACON_OK);
        assert_int_equal(beacon_device_mode(&board->device), BEACON_MODE_OFF);
        if (board->job_count > 0) {
            assert_int_equal(board->jobs[0].signal, service->signal);
            assert_int_equal(board->jobs[0].frequency_hz, service->frequency_hz);
            assert_int_equal(board->jobs[0].duration_us,
                             service->duration_ms != 0 ? service->duration_ms * 1000 : 24792);
        }
    }
}

TEST(a_signal_repeats_until_off_and_the_sequence_runs_on)
{
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    const beacon_service service = {SIGNAL(AIS_TEST_3), BEACON_AIS_1_HZ, 0, 500};
    assert_int_equal(beacon_device_service(&board->device, &service), BEACON_OK);
    port_wait(board, 4.9);
    port_set(board, BEACON_CONTROL_OFF, 10);
    assert_int_equal(board->job_count, 10);
    uint16_t prbs = 0;
    for (size_t i = 0; i < board->job_count; i++) {
        uint8_t levels[BEACON_AIS_TEST_BYTES];
        assert_int_equal(beacon_ais_test_frame(service.signal, &prbs, levels), BEACON_OK);
        assert_memory_equal(board->bits[i], levels, sizeof levels);
        assert_int_equal(board->jobs[i].start_us - board->jobs[0].start_us, i * 500000);
    }
}

TEST(an_activation_ends_it_and_keeps_it_out)
{
    port *board = port_of(BEACON_PROFILE_AIS_MOB);
    const beacon_service carrier = {SIGNAL(CARRIER), BEACON_AIS_1_HZ, 2000, 3000};
    assert_int_equal(beacon_device_service(&board->device, &carrier), BEACON_OK);
    port_wait(board, 1);
    port_set(board, ACTIVATED, 30);
    assert_int_equal(board->stops, 1);
    assert_int_equal(port_count(board, SIGNAL(CARRIER)), 1);
    assert_int_equal(port_count(board, SIGNAL(AIS)), 8);
    assert_int_equal(beacon_device_service(&board->device, &carrier), BEACON_E_STATE);
}

TEST(no_signal_keeps_the_receiver_on_and_a_refusal_ends_the_mode)
{
    port *board = port_of(BEACON_PROFILE_EPIRB);
    beacon_service service = {.signal = SIGNAL(NONE)};
    assert_int_equal(beacon_device_service(&board->device, &service), BEACON_OK);
    port_wait(board, 3000);
    assert_true(board->gnss_on && board->job_count == 0);
    service = (beacon_service){SIGNAL(HOMER), BEACON_HOMER_HZ, 100, 200};
    board->refuses = true;
    assert_int_equal(beacon_device_service(&board->device, &service), BEACON_OK);
    port_wait(board, 1);
    assert_int_equal(board->outputs[BEACON_OUTPUT_STATE], BEACON_STATE_TEST_FAILED);
    assert_false(board->gnss_on);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_profile_has_its_own_signals_bands_and_durations),
        cmocka_unit_test(a_signal_repeats_until_off_and_the_sequence_runs_on),
        cmocka_unit_test(an_activation_ends_it_and_keeps_it_out),
        cmocka_unit_test(no_signal_keeps_the_receiver_on_and_a_refusal_ends_the_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
