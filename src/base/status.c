#include "common.h"
#include <beacon/status.h>

const char *beacon_status_name(beacon_status status)
{
    static const char *const names[] = {
        [BEACON_OK] = "ok",
        [BEACON_PENDING] = "more input needed",
        [BEACON_E_RANGE] = "value out of range",
        [BEACON_E_SPACE] = "buffer too small",
        [BEACON_E_FORMAT] = "malformed input",
        [BEACON_E_LENGTH] = "wrong length",
        [BEACON_E_CHECK] = "checksum does not match",
        [BEACON_E_UNSUPPORTED] = "unsupported kind",
        [BEACON_E_STATE] = "not possible in this state",
        [BEACON_E_PORT] = "port failure",
    };
    return (size_t)status < COUNT_OF(names) ? names[status] : "unknown status";
}
