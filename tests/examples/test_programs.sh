#!/bin/sh
# The example programs, which the build puts beside beaconlab.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/../beaconlab/common.sh"

# example NAME STATUS ARGUMENT...
example() {
    program=${lab%/*}/examples/example_$1 expected=$2 status=0
    shift 2
    "$program" "$@" >out 2>err || status=$?
    [ "$status" -eq "$expected" ] || fail "$program gave exit status $status, not $expected"
}

example first 0
sed 's/.* s  //' out >sentences
run 0 decode sentences
counts out '"lat":50.75' 6
counts out '"text":"MOB ACTIVE"' 2

example vendor 0
holds out 'GNSS on, from cold'
counts out 'on 161975000 Hz' 4
counts out 'on 162025000 Hz' 4

example tester 0
holds out '8.9.3, modulation rate error' ', pass'
lacks out FAIL

example decode 0
holds out 'AIS report from 972000001 at 48.25000, -4.50000' \
    'DSC distress alert from 972001234 at 50.75000, -1.28333' '406 MHz beacon 1C7BF6A000BFDFF'
example decode 1 "${report%2}3" "$fgb" "$sgb"
holds out 'ADCD00800440401, position unknown' '9934039823D000000000000 at 48.79315, 69.00876'
counts err '!AIVDM' 1
