/* Positions, and what a GNSS receiver knows at one instant. */
#ifndef BEACON_FIX_H
#define BEACON_FIX_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_DEGREES_NONE INT32_MIN
#define BEACON_ALTITUDE_NONE INT16_MIN
#define BEACON_SPEED_NONE UINT16_MAX
#define BEACON_COURSE_NONE UINT16_MAX
#define BEACON_DOP_NONE UINT16_MAX
#define BEACON_TIME_NONE UINT32_MAX
#define BEACON_DAY_NONE 0U

/** WGS 84, in 1e-7 degree; north and east are positive. Unknown: both BEACON_DEGREES_NONE. */
typedef struct {
    int32_t lat_e7, lon_e7;
} beacon_position;

/** True for a place on Earth: within 90 degrees of latitude and 180 of longitude. */
bool beacon_position_known(beacon_position position);

typedef enum {
    BEACON_FIX_VOID, /**< Nothing in the report may be used. */
    BEACON_FIX_TIME, /**< Time from satellites, but no position. */
    BEACON_FIX_2D,   /**< Also a position whose dimension the receiver did not state. */
    BEACON_FIX_3D
} beacon_fix_quality;

typedef enum {
    BEACON_RAIM_NONE,
    BEACON_RAIM_OVER_10_M,
    BEACON_RAIM_WITHIN_10_M
} beacon_raim;

/** One report of a receiver. Start from beacon_fix_clear(), which sets every "none". */
typedef struct {
    beacon_position position;
    uint32_t time_ms;     /**< Since UTC midnight; 86,400,000 and more in a leap second. */
    uint16_t day;         /**< Days since 1970-01-01, as reported: a week rollover is not mended. */
    uint16_t speed_dkn;   /**< Over ground, in 0.1 knot. */
    uint16_t course_ddeg; /**< Over ground, in 0.1 degree, 0 to 3599. */
    int16_t altitude_m;   /**< Above mean sea level. */
    uint16_t hdop_e2;     /**< In hundredths. */
    uint16_t vdop_e2;
    beacon_fix_quality quality;
    beacon_raim raim;
} beacon_fix;

/** Makes `fix` void, with every value not available. */
void beacon_fix_clear(beacon_fix *fix);

#ifdef __cplusplus
}
#endif

#endif
