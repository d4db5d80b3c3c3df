#!/bin/sh
# On real receivers' logs, gpsdecode reads every sentence, and each position is one that the
# receiver called valid.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

needs_program gpsdecode
needs_data

# The valid positions of a log, in the 1/600000 degree of AIS.
valid_positions() {
    awk -F, 'function units(value, side) {
            return (int(value / 100) * 60 + value % 100) * 10000 * (side ~ /[SW]/ ? -1 : 1) }
        function show(n) { printf "%.3f %.3f\n", units($n, $(n + 1)), units($(n + 2), $(n + 3)) }
        $1 ~ /RMC$/ && $3 == "A" { show(4) }
        $1 ~ /GGA$/ && $7 >= 1 && $7 <= 5 { show(3) }
        $1 ~ /GLL$/ && $7 ~ /^A/ { show(2) }' "$1"
}

for log in "$data"/gnss/*.log; do
    run 0 sim ais-mob --gnss "$log" --minutes 10 --nmea
    gpsdecode -u <out >decoded
    counts decoded '"mmsi":972000001' "$(wc -l <out)"
    valid_positions "$log" >valid
    grep -F '"type":1,' decoded | fields lat lon | awk '
        function near(a, b) { return a - b < 0.6 && b - a < 0.6 }
        NR == FNR { lat[NR] = $1; lon[NR] = $2; count = NR; next }
        { for (n = 1; n <= count && !(near($1, lat[n]) && near($2, lon[n])); n++) {}
          if (n > count) bad = 1
          sent++ }
        END { exit bad || sent < 8 }' valid - || fail "a position that $log never called valid"
    cat decoded >>all
    logs=$((${logs:-0} + 1))
done
echo "gpsdecode read all $(wc -l <all) sentences from $logs logs"
