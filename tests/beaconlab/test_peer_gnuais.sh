#!/bin/sh
# gnuais decodes our AIS audio.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

needs_program gnuais

run 0 gen ais "$report" --audio --rate 48000 --calls 100 --pad 0.1 -o frames.s16
printf 'SoundChannels mono\nSoundInFile frames.s16\n' >gnuais.conf
HOME=$scratch gnuais -c gnuais.conf -e err -o stderr >out 2>&1 || true
# It drops about one perfect frame in a hundred.
[ "$(grep -cF "($report)" out)" -ge 95 ] || fail "gnuais decoded too few frames"
[ "$(grep -F AIVDM out | grep -vcF "($report)")" -eq 0 ] || fail "gnuais decoded something else"
echo "gnuais decoded $(grep -cF "($report)" out) of 100 frames"
