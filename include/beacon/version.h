/* The library's version. */
#ifndef BEACON_VERSION_H
#define BEACON_VERSION_H

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_VERSION "0.1.0"

/** The BEACON_VERSION that the library was built with. */
const char *beacon_version(void);

#ifdef __cplusplus
}
#endif

#endif
