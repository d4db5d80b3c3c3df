#!/bin/sh
# decode agrees with gpsdecode on every Message 1, 2, 3 and 14 of real feeds.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

needs_program gpsdecode
needs_data

keys='type mmsi status speed course heading second lat lon accuracy raim radio text'
ours() {
    # shellcheck disable=SC2086
    grep -E '"type":([123]|14),' | fields $keys | awk '
        function raw(value, scale, none) {
            return value == "null" ? none : sprintf("%.0f", value * scale) + 0 }
        BEGIN { CONVFMT = OFMT = "%.0f" }
        $1 != 14 { $4 = raw($4, 10, 1023); $5 = raw($5, 10, 3600); $6 = raw($6, 1, 511); $7 = raw($7, 1, 60)
                   $8 = raw($8, 600000, 54600000); $9 = raw($9, 600000, 108600000) }
        { print }'
}
# What cannot be a course, a heading or a place is not known either.
theirs() {
    # shellcheck disable=SC2086
    grep -E '"type":([123]|14),' | fields $keys | awk '
        $1 != 14 { if ($5 > 3600) $5 = 3600
                   if ($6 > 359) $6 = 511
                   if ($8 * $8 > 54000000 ^ 2 || $9 * $9 > 108000000 ^ 2) { $8 = 54600000; $9 = 108600000 } }
        { print }'
}

total=0
for feed in "$data"/ais/aivdm/*.aivdm "$data"/ais/aivdm/*.nmea "$data"/ais/aivdm/*.txt \
    "$data"/ais/beacons/*.nmea; do
    run 0 decode "$feed"
    ours <out >mine
    # gpsdecode needs bare sentences, and gives a radio status even where that was cut off.
    sed -n '/^#/d; s/^[^!]*\(!..VD[MO][^*]*\*..\).*/\1/p' "$feed" | awk 1 | gpsdecode -u 2>/dev/null | theirs |
        awk 'NR == FNR { cut[NR] = $12 == "null"; next } cut[FNR] { $12 = "null" } { print }' mine - >peer
    same mine peer
    total=$((total + $(wc -l <peer)))
done
[ "$total" -gt 700 ] || fail "only $total messages were compared"
echo "gpsdecode agrees on all $total messages"
