#include "port.h"

static const uint8_t data[150] = {0xA5, 0x3C};

static void configure(beacon_homer_config *config, uint32_t seed)
{
    static const uint16_t cw_ms[] = {0, 1000, 2500, 5000};
    static const uint8_t duties[] = {0, 25, 50, 99, 100};
    config->cw_ms = cw_ms[seed % 4];
    config->duty_percent = duties[seed % 5];
    if (seed % 3 != 0) {
        config->data = data;
        config->data_bit_hz = 1200;
        config->data_bit_count = seed % 3 == 1 ? 16 : 590;
    }
}

TEST(every_sequence_and_duty_cycle_passes_for_three_hours)
{
    for (uint32_t seed = 0; seed < repeats(240); seed++) {
        trial *run = trial_of(BEACON_PROFILE_HOMER, seed, 3 * 3600);
        configure(&run->scenario.config.homer, seed);
        run->scenario.clock_ppm = seed / 60 % 2 ? 300 : -300;
        run->scenario.mode = seed % 7 == 0 ? BEACON_MODE_TRAINING : BEACON_MODE_ACTIVE;
        trial_pass(run);
        const unsigned duty = run->scenario.config.homer.duty_percent;
        assert_near((double)run->totals.radio_us / 1e6, 3660 + 71.4 * (duty != 0 ? duty : 100),
                    200);
    }
}

TEST(the_parts_follow_each_other_without_a_gap_and_carry_the_data)
{
    port *board = port_of(BEACON_PROFILE_HOMER);
    configure(&board->config.homer, 1);
    port_boot(board);
    port_set(board, ACTIVATED, 100);
    static const beacon_signal order[] = {BEACON_SIGNAL_HOMER, BEACON_SIGNAL_CARRIER,
                                          BEACON_SIGNAL_HOMER_DATA};
    assert_true(board->job_count > 30);
    for (size_t i = 1; i < board->job_count; i++) {
        const beacon_job *job = &board->jobs[i];
        assert_int_equal(job->signal, order[i % 3]);
        assert_int_equal(job->start_us, job[-1].start_us + job[-1].duration_us);
        assert_int_equal(job->frequency_hz, 121500000);
        assert_true(job->follows_on && !job->low_power);
        assert_ptr_equal(job->bits, i % 3 == 2 ? data : NULL);
    }
    assert_int_equal(board->outputs[BEACON_OUTPUT_STATE], BEACON_STATE_ACTIVE);
}

TEST(data_that_take_half_a_second_are_refused)
{
    port *board = port_of(BEACON_PROFILE_HOMER);
    const uint16_t rows[][2] = {{1200, 600}, {1200, 0}, {2400, 1201}, {10, 5}};
    board->config.homer.data = data;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        board->config.homer.data_bit_hz = rows[i][0];
        board->config.homer.data_bit_count = rows[i][1];
        assert_string_equal(port_refusal(board), "homer.data_bit_count");
    }
    board->config.homer.data_bit_hz = 2401;
    assert_string_equal(port_refusal(board), "homer.data_bit_hz");
}

TEST(training_is_never_on_the_distress_frequency)
{
    const uint32_t rows[][2] = {{121524999, false},
                                {121475000, true},
                                {117999999, false},
                                {137000000, true},
                                {137000001, false}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        port *board = port_of(BEACON_PROFILE_HOMER);
        board->config.training = true;
        board->config.homer.frequency_hz = rows[i][0];
        assert_string_equal(port_refusal(board), rows[i][1] ? "" : "homer.frequency_hz");
        port_set(board, ACTIVATED, 1);
        assert_int_equal(board->jobs[0].frequency_hz, rows[i][1] ? rows[i][0] : 0);
        assert_false(beacon_device_record(&board->device).has_been_activated);
    }
}

TEST(the_test_is_one_job_at_low_power)
{
    trial *run = trial_of(BEACON_PROFILE_HOMER, 1, 100);
    run->scenario.mode = BEACON_MODE_TEST;
    trial_pass(run);
    assert_true(trial_next(run, BEACON_EVENT_HOMER, 0)->as.homer.low_power);
    assert_int_equal(trial_count(run, BEACON_EVENT_HOMER, 0, 100), 2);
    assert_int_equal(trial_output(run, BEACON_OUTPUT_STATE, 5), BEACON_STATE_TEST_PASSED);
}

TEST(late_steps_leave_no_gap)
{
    for (uint32_t seed = 0; seed < repeats(50); seed++) {
        trial *run = trial_of(BEACON_PROFILE_HOMER, seed, 3700);
        trial_faults(run, 1, BEACON_FAULT_LATE_STEPS);
        trial_pass(run);
    }
}

TEST(a_failed_job_is_soon_tried_again)
{
    port *board = port_of(BEACON_PROFILE_HOMER);
    board->jobs_fail = true;
    port_set(board, ACTIVATED, 100);
    assert_int_equal(board->job_count, 4);
    board->refuses = true;
    port_wait(board, 100);
    board->refuses = false;
    port_wait(board, 0.2);
    assert_int_equal(board->job_count, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sequence_and_duty_cycle_passes_for_three_hours),
        cmocka_unit_test(the_parts_follow_each_other_without_a_gap_and_carry_the_data),
        cmocka_unit_test(data_that_take_half_a_second_are_refused),
        cmocka_unit_test(training_is_never_on_the_distress_frequency),
        cmocka_unit_test(the_test_is_one_job_at_low_power),
        cmocka_unit_test(late_steps_leave_no_gap),
        cmocka_unit_test(a_failed_job_is_soon_tried_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
