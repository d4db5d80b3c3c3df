#!/bin/sh
# decode, on each kind of line.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

decode() {
    printf '%s\n' "$@" >lines
    run 0 decode lines
}

decode "$report" "$text"
holds out '"type":1,"repeat":0,"mmsi":972000001,"beacon":"mob","status":14' \
    '"lat":48.2500000,"lon":-4.5000000' '"second":37' '"hour":14,"minute":35' '"text":"MOB TEST"'
[ ! -s err ] || fail "clean sentences gave a diagnostic"
cp out clean
run 0 decode <lines
same out clean

# Off the standard, but unambiguous.
decode '!AIVDM,1,1,,,>>Nv;0@lt:1@E=@,2*7d'
holds out '"text":"MOB TEST"' '"channel":null' '"warning":'
holds err 'lines:1: warning:'
decode '!AIVDM,1,1,,A,1>Nv;0NP0<wcIa0KVut8kgw:073h,0*3D'
holds out '"hour":null,"minute":null'
decode "2026-12-21 11:00:00.5+01:00;$text"
holds out '"utc":"2026-12-21T10:00:00.500000Z"'

decode "$alert,$expansion" "$(echo "$alert,83" | tr , ' ')"
counts out '"from":972001234,"to":null,"casualty":972001234,"nature":110' 2
holds out '"lat":50.7520567,"lon":-1.2927967' '"lat":50.7500000'
# shellcheck disable=SC2016
decode '$CDDSC,16,0023200010,12,12,00,1504500117,1234,2350000010,05,S,*2F' \
    '$CDDSC,12,9720012340,,10,26,9999999999,8888,,,S,*22'
holds out '"from":2320001,"to":null,"casualty":235000001,"nature":105' '"nature":110,"lat":null'
# The expansion that this call announces never comes.
# shellcheck disable=SC2016
decode '$CDDSC,12,2350000010,,05,00,1504500117,1234,,,S,E*6C'
counts out '"from":235000001' 1

decode "$fgb" "${fgb#FFFE2F}" '56e6 8040 0220 2009 6552 50' ADCD00800440401 FFFE2F56E6804002202009655251
counts out '"hex_id":"ADCD00800440401","country":366' 5
decode 57E6804002202009655250
holds out '"hex_id":"ADCD00800440401"' '"repaired":true'
decode "$sgb" 9934039823D000000000000
counts out '"hex_id":"9934039823D000000000000","country":201' 2
holds out '"lat":48.79315'

# One bad line loses nothing else.
decode "$report" "${text%C}D" 'hello' "$alert,84" FFFED056E68040022021A52B5275 "$text"
same out clean
holds err 'lines:2: the sentence' 'lines:3: not an NMEA' 'lines:4: the DSC error-check' \
    'lines:5: the 406 MHz message has more errors' '4 lines skipped'
refused 'allows no skipped line' decode --strict lines
echo hello >lines
refused 'lines: holds no message' decode lines

run 0 decode "$fixtures/epirb-1.jsonl"
holds out '"hex_id":' '"mmsi":974000001'
