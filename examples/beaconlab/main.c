#include <beacon/version.h>
#include <stdio.h>

int main(void)
{
    printf("beaconlab %s\n", beacon_version());
    return 0;
}
