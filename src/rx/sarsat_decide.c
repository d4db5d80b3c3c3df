/* From soft bits to a message that can be trusted. */
#include "../base/bits.h"
#include "sarsat_search.h"

#define LEAST_ODDS 1000 /* on a codeword, against all the others */
#define MOST_LOG_ODDS 9 /* on one bit: interference turns strong bits too */
#define MOST_LOG_ODDS_IN_CLICKS 4
#define MOST_DISTANCE 13U
#define LEAST_BITS_TO_WEIGH 24

typedef struct {
    size_t first, end;
    int parity_bits;
    unsigned distance;
} codeword;

static const codeword bch_1 = {FGB_SYNC_BITS, 106, 21, 7};
static const codeword bch_2 = {106, BEACON_FGB_LONG_BITS, 12, 5};
static const codeword bch_sgb = {0, BEACON_SGB_BITS, 48, MOST_DISTANCE};

typedef struct {
    const float *values;
    double mean, variance; /* Of their sizes. */
    double most_log_odds;
} soft_bits;

beacon_sarsat_burst beacon_sarsat_no_burst(void)
{
    const beacon_sarsat_burst burst = {.status = BEACON_E_FORMAT,
                                       .start_s = UNKNOWN,
                                       .carrier_error_hz = UNKNOWN,
                                       .rate_error_ppm = UNKNOWN,
                                       .q_delay_chips = UNKNOWN,
                                       .cn0_dbhz = UNKNOWN};
    return burst;
}

/* A word with too many errors often lies near a wrong codeword, which would be a wrong identity or
 * position. This weighs the chance of the errors that were corrected against that of enough errors
 * to come from another codeword, of which patterns one in 2^parity_bits does. */
static bool believable(const beacon_sarsat_message *message, const soft_bits *soft,
                       const codeword *word)
{
    double errors[MOST_DISTANCE + 1] = {1}; /* The chance of each count; the last, of any more. */
    double chosen = 1;
    unsigned changed = 0;
    for (size_t n = word->first; n < word->end; n++) {
        const double log_odds = 2 * soft->mean * fabs((double)soft->values[n]) / soft->variance;
        const double wrong = 1 / (1 + exp(fmin(log_odds, soft->most_log_odds)));
        const bool turned = beacon_bit(message->bytes, n) != (soft->values[n] > 0);
        chosen *= turned ? wrong : 1 - wrong;
        changed += turned;
        for (size_t count = MOST_DISTANCE; count > 0; count--) {
            errors[count] += wrong * errors[count - 1];
            errors[count - 1] *= 1 - wrong;
        }
    }
    double rivals = 0;
    for (size_t count = word->distance - changed; count <= MOST_DISTANCE; count++) {
        rivals += errors[count];
    }
    return chosen > LEAST_ODDS * ldexp(rivals, -word->parity_bits);
}

static bool correct(beacon_sarsat_burst *burst, const soft_bits *soft)
{
    beacon_sarsat_message *message = &burst->message;
    beacon_sarsat_checks checks;
    if (beacon_sarsat_correct(message, &checks) != BEACON_OK ||
        !believable(message, soft, message->bit_count == BEACON_SGB_BITS ? &bch_sgb : &bch_1)) {
        return false;
    }
    burst->corrected_bits = checks.first.corrected;
    if (checks.second.state != BEACON_CODE_INTACT && checks.second.state != BEACON_CODE_CORRECTED) {
        return true;
    }
    if (believable(message, soft, &bch_2)) {
        burst->corrected_bits = (uint8_t)(burst->corrected_bits + checks.second.corrected);
    } else {
        message->bit_count = BEACON_FGB_SHORT_BITS;
        beacon_bits_put(message->bytes, BEACON_FGB_SHORT_BITS, 32, 0);
    }
    return true;
}

static soft_bits weigh(const float *values, uint16_t count)
{
    double mean = 0;
    double square = 0;
    for (size_t n = 0; n < count; n++) {
        mean += fabs((double)values[n]) / count;
        square += (double)values[n] * (double)values[n] / count;
    }
    return (soft_bits){values, mean, fmax(square - mean * mean, 1e-9 * square + 1e-100),
                       MOST_LOG_ODDS};
}

static double cn0_dbhz(const soft_bits *soft, const beacon_sarsat_message *message)
{
    /* The first generation's bits carry sin^2 1.1 of the power. */
    const double bits_per_power = message->bit_count == BEACON_SGB_BITS ? 300 : 400 / 0.794;
    return beacon_db(bits_per_power * soft->mean * soft->mean / (2 * soft->variance));
}

void beacon_sarsat_cut_off(beacon_sarsat_burst *burst, const float *values, double held_bits)
{
    burst->status = BEACON_E_LENGTH;
    burst->cn0_dbhz = UNKNOWN;
    if (held_bits >= LEAST_BITS_TO_WEIGH) {
        const soft_bits soft = weigh(values, (uint16_t)fmin(held_bits, burst->received.bit_count));
        burst->cn0_dbhz = cn0_dbhz(&soft, &burst->received);
    }
}

void beacon_sarsat_decide(beacon_sarsat_burst *burst, const float *values, uint16_t count,
                          bool clicks)
{
    soft_bits soft = weigh(values, count);
    soft.most_log_odds = clicks ? MOST_LOG_ODDS_IN_CLICKS : MOST_LOG_ODDS;
    burst->received = (beacon_sarsat_message){{0}, count, burst->message.self_test};
    burst->cn0_dbhz = cn0_dbhz(&soft, &burst->received);
    for (size_t n = 0; n < count; n++) {
        beacon_bits_put(burst->received.bytes, n, 1, values[n] > 0);
    }
    burst->message = burst->received;
    burst->status = BEACON_OK;
    if (!correct(burst, &soft)) {
        burst->message = burst->received;
        burst->corrected_bits = 0;
        burst->status = BEACON_E_CHECK;
    }
}
