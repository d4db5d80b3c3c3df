/* The one status type. */
#ifndef BEACON_STATUS_H
#define BEACON_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    BEACON_OK,
    BEACON_PENDING,       /**< Not an error: the result needs more input. */
    BEACON_E_RANGE,       /**< An argument or a field is outside its range. */
    BEACON_E_SPACE,       /**< The caller's buffer or workspace is too small. */
    BEACON_E_FORMAT,      /**< The input is not of the expected form. */
    BEACON_E_LENGTH,      /**< The input is too short or too long for what it claims to be. */
    BEACON_E_CHECK,       /**< A checksum, CRC, ECC or BCH code does not hold. */
    BEACON_E_UNSUPPORTED, /**< Well formed, but of a kind that this function does not handle. */
    BEACON_E_STATE,       /**< Not possible in the object's present state. */
    BEACON_E_PORT         /**< A HAL callback failed or is missing. */
} beacon_status;

/** A short phrase for a message; never NULL. */
const char *beacon_status_name(beacon_status status);

#ifdef __cplusplus
}
#endif

#endif
