#include <beacon/version.h>

const char *beacon_version(void)
{
    return BEACON_VERSION;
}
