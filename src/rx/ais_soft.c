#include "ais_soft.h"

#include <beacon/ais_frame.h>
#include <math.h>

/* Costs are negative natural logarithms of a probability. A sequence at the limit is still four
 * times likelier to be the true one than to pass the check by chance. */
#define MAX_COST 9.0F

#define MAX_FLAG_COST 6.0F
#define NEGLIGIBLE_COST 5.0F

#define WEAKEST 24
#define MAX_PATTERNS 64 /* For each length; most fail before they cost a trial. */
#define FCS_BITS 16
#define LEAST_BITS (40 + FCS_BITS + FLAG_BITS)

/* A flag with the level before it, the earliest in the lowest bit, and its inverse. */
#define FLAG_SPAN (FLAG_BITS + 1)
#define FLAG_LEVELS 0x0FEU
#define FLAG_MASK 0x1FFU

static bool deframe(const uint8_t *levels, size_t first, size_t count, beacon_ais_rx_frame *frame)
{
    beacon_ais_deframer deframer = {0};
    beacon_status status = BEACON_PENDING;
    for (size_t n = 0; n < FLAG_SPAN; n++) {
        beacon_ais_deframer_push(&deframer, (FLAG_LEVELS >> n & 1U) != levels[first - 1]);
    }
    size_t end = first;
    while (end < count && status == BEACON_PENDING) {
        status = beacon_ais_deframer_push(&deframer, levels[end++] != 0);
    }
    if (status != BEACON_OK || deframer.level_count != end - first + FLAG_BITS) {
        return false;
    }
    memset(frame->message.bytes, 0, sizeof frame->message.bytes);
    memcpy(frame->message.bytes, deframer.bytes, deframer.bit_count / 8U);
    frame->message.bit_count = deframer.bit_count;
    frame->message.repaired = false;
    frame->frame_bits = (uint16_t)(PREAMBLE_BITS + end - first);
    return true;
}

bool beacon_ais_decide(const beacon_ais_soft *soft, beacon_ais_rx_frame *frame)
{
    return deframe(soft->levels, soft->first, soft->count, frame);
}

/* Whether the levels could be a message at all: stuffed by the rules, in whole bytes, and as long
 * as its type allows (ITU-R M.1371). What fails here costs no trial. */
static bool plausible(const uint8_t *levels, size_t first, size_t end)
{
    static const uint8_t bytes_by_type[][2] = {
        {0, 0},   {21, 21}, {21, 21}, {21, 21},  {21, 21}, {53, 53}, {11, 126},
        {9, 21},  {7, 126}, {21, 21}, {9, 9},    {21, 21}, {9, 126}, {9, 21},
        {5, 126}, {11, 20}, {12, 18}, {10, 102}, {21, 21}, {39, 39}, {9, 20},
        {34, 45}, {21, 21}, {20, 20}, {20, 21},  {5, 21},  {8, 133}, {12, 21}};
    unsigned ones = 0;
    unsigned first_byte = 0;
    size_t kept = 0;
    for (size_t n = first; n < end && ones < 6; n++) {
        const unsigned bit = levels[n] == levels[n - 1];
        if (kept < 8) {
            first_byte |= bit << kept;
        }
        kept += ones != 5;
        ones = (ones + 1) & (0U - bit);
    }
    const size_t type = first_byte >> 2;
    const size_t bytes = (kept - FCS_BITS) / 8;
    return ones < 5 && kept % 8 == 0 && type < COUNT_OF(bytes_by_type) &&
           bytes >= bytes_by_type[type][0] && bytes <= bytes_by_type[type][1];
}

typedef struct {
    float cost;
    size_t place;
} weakness;

/* Lists the likeliest mistakes that end before `end`, in order. */
static void find_weakest(const beacon_ais_soft *soft, size_t end, weakness *weakest)
{
    for (size_t n = 0; n < WEAKEST; n++) {
        weakest[n] = (weakness){MAX_COST + 1, 0};
    }
    for (size_t place = soft->first; place < end; place++) {
        const float cost = soft->weight * soft->mistakes[place].doubt;
        size_t rank = WEAKEST - 1;
        if (cost < weakest[rank].cost &&
            (uint32_t)soft->mistakes[place].flips >> MIN(end - place, 16) == 0) {
            for (; rank > 0 && cost < weakest[rank - 1].cost; rank--) {
                weakest[rank] = weakest[rank - 1];
            }
            weakest[rank] = (weakness){cost, place};
        }
    }
}

/* A set of the weakest places. */
typedef struct {
    float cost;
    uint32_t members;
    size_t last;
} pattern;

/* Gives every set in the order of cost: each leads to the set with the next place added, and to
 * the one with its last place replaced by the next. */
typedef struct {
    weakness weakest[WEAKEST];
    pattern open[MAX_PATTERNS + 1];
    size_t count;
} patterns;

static pattern next_pattern(patterns *list)
{
    size_t least = 0;
    for (size_t n = 1; n < list->count; n++) {
        least = list->open[n].cost < list->open[least].cost ? n : least;
    }
    const pattern taken = list->open[least];
    list->open[least] = list->open[--list->count];
    const size_t next = taken.members == 0 ? 0 : taken.last + 1;
    if (next < WEAKEST) {
        pattern more = {taken.cost + list->weakest[next].cost, taken.members | UINT32_C(1) << next,
                        next};
        list->open[list->count++] = more;
        if (taken.members != 0) {
            more.cost -= list->weakest[taken.last].cost;
            more.members ^= UINT32_C(1) << taken.last;
            list->open[list->count++] = more;
        }
    }
    return taken;
}

static void undo(const beacon_ais_soft *soft, size_t place, uint8_t *levels)
{
    for (unsigned flips = soft->mistakes[place].flips; flips != 0 && place < soft->count;
         flips >>= 1) {
        levels[place++] ^= (uint8_t)(flips & 1U);
    }
}

static void undo_all(const beacon_ais_soft *soft, const weakness *weakest, uint32_t members,
                     uint8_t *levels)
{
    for (; members != 0; members >>= 1, weakest++) {
        if ((members & 1U) != 0) {
            undo(soft, weakest->place, levels);
        }
    }
}

/* What it takes to have a flag before `end`, where the last levels are `seen`: nothing, for which
 * the place is 0, or one mistake. */
static weakness fit_flag(const beacon_ais_soft *soft, size_t end, unsigned seen)
{
    weakness best = {MAX_COST + 1, 0};
    const unsigned wrong = seen ^ FLAG_LEVELS;
    if (wrong == 0 || wrong == FLAG_MASK) {
        best.cost = 0;
    }
    for (size_t back = 1; back <= FLAG_SPAN + 1; back++) {
        const beacon_ais_mistake *mistake = &soft->mistakes[end - back];
        const unsigned left =
            (wrong ^ (unsigned)((uint32_t)mistake->flips << FLAG_SPAN >> back)) & FLAG_MASK;
        if ((left == 0 || left == FLAG_MASK) && soft->weight * mistake->doubt < best.cost) {
            best = (weakness){soft->weight * mistake->doubt, end - back};
        }
    }
    return best;
}

static bool try_end(const beacon_ais_soft *soft, size_t end, weakness flag, unsigned *trials,
                    beacon_ais_rx_frame *frame)
{
    uint8_t levels[MAX_BITS];
    patterns list;
    memcpy(levels, soft->levels, sizeof levels);
    if (flag.place != 0) {
        undo(soft, flag.place, levels);
    }
    find_weakest(soft, end - FLAG_SPAN, list.weakest);

    /* Every sequence bears the chance that there is no other mistake. */
    list.open[0] = (pattern){flag.cost, 0, 0};
    list.count = 1;
    for (size_t n = 0; n < WEAKEST && list.weakest[n].cost < NEGLIGIBLE_COST; n++) {
        list.open[0].cost += logf(1 + expf(-list.weakest[n].cost));
    }
    for (size_t n = 0; n < MAX_PATTERNS && list.count > 0 && *trials > 0; n++) {
        const pattern next = next_pattern(&list);
        if (next.cost > MAX_COST) {
            break;
        }
        undo_all(soft, list.weakest, next.members, levels);
        if (plausible(levels, soft->first, end - FLAG_BITS)) {
            --*trials;
            if (deframe(levels, soft->first, end, frame)) {
                frame->message.repaired = true;
                return true;
            }
        }
        undo_all(soft, list.weakest, next.members, levels);
    }
    return false;
}

/* Errors make false flags and spoil the true one, so each place that is nearly a flag is tried. */
bool beacon_ais_repair(const beacon_ais_soft *soft, unsigned *trials, beacon_ais_rx_frame *frame)
{
    unsigned seen = 0;
    for (size_t end = soft->first + 1; end <= soft->count && *trials > 0; end++) {
        seen = seen >> 1 | (unsigned)soft->levels[end - 1] << FLAG_BITS;
        if (end >= soft->first + LEAST_BITS) {
            const weakness flag = fit_flag(soft, end, seen);
            if (flag.cost < MAX_FLAG_COST && try_end(soft, end, flag, trials, frame)) {
                return true;
            }
        }
    }
    return false;
}
