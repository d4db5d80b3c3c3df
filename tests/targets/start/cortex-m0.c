/* With the start-up code of examples/firmware. */
#include "../../../examples/firmware/emulator/emulator.h"
#include "../../../examples/firmware/nrf51.h"
#include "../target.h"

void target_write(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        (void)semihost(HOST_PRINT, (const char[]){text[i], '\0'});
    }
}

void target_exit(void)
{
    host_exit(0);
}

void on_fault(void)
{
    host_exit(1);
}
