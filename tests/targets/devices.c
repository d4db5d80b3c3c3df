/* Runs of every profile. */
#include "runs.h"

int main(void)
{
    for (size_t i = 0; i < run_count; i++) {
        expect("it transmits", run_beacon(&runs[i], runs[i].seconds, NULL) > 0);
        print_digest(runs[i].name);
    }
    return finish();
}
