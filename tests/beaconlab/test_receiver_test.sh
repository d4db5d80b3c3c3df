#!/bin/sh
# The DSC receiver tests of EN 303 132 clause 9, from gen to check.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

run 0 gen dsc --receiver-test sensitivity --noise-figure 8 --calls 50 --rate 24000 -o good.cf32
holds err '50 calls at 24000 samples a second' dBuV
run 0 check dsc-mob good.cf32 --rate 24000 --receiver-test sensitivity --calls 50 --json
verdict 9.1.3 pass
run 0 gen dsc --receiver-test co-channel --interferer 0:12 --calls 5 --rate 24000 -o jammed.cf32
run 1 check dsc-mob jammed.cf32 --rate 24000 --receiver-test co-channel --calls 5 --json
verdict 9.2.3 fail
refused '25 kHz either way' gen dsc --receiver-test adjacent-channel --shift 10000 -o x.cf32

# Another receiver's output: 16 symbols count in each call, so 16 of 1600 are the limit.
decoded() {
    awk -v call="$alert" -v bad="$1" 'BEGIN {
        for (n = 0; n < 100; n++) { line = call; if (n < bad) sub(/,97,/, ",?,", line); print line } }'
}
decoded 16 >inside
run 0 check dsc-mob inside --receiver-test blocking --expect "$alert" --json
holds out '"value":1,'
sed 's/[^,][^,]*/"&"/g' inside >quoted
run 0 check dsc-mob quoted --receiver-test blocking --expect "$alert" --json --strict
holds out '"value":1,'
decoded 17 >outside
run 1 check dsc-mob outside --receiver-test blocking --expect "$alert"
