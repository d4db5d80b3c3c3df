#!/bin/sh
# rx on recordings and waveforms that others made.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

needs_data

payloads() {
    tr -d '\r' | awk -F, '{ print $6 }' | sort -u
}

run 0 rx ais "$data/ais/recordings/swiftais-sentence1.wav" --center 161992000 --nmea
holds out "$(tr -d '\r' <"$data/ais/recordings/swiftais-sentence1.wav.expected.nmea")"
run 0 rx ais "$data/ais/recordings/long-beach-part1.wav" --nmea
payloads <"$data/ais/recordings/long-beach-part1.wav.expected.nmea" >expected
[ "$(payloads <out | wc -l)" -gt "$(wc -l <expected)" ] || fail "no more messages than the reference"

awk -F '\t' '$5 == "clean" { gsub(/ /, ",", $7); print $1, $7 }' "$data/dsc/recordings.tsv" >calls
[ -s calls ] || fail "no clean call is listed"
while read -r name symbols; do
    run 0 rx dsc "$data/dsc/$name"
    holds out "\"symbols\":[$symbols]"
done <calls

while read -r signal name hex options; do
    # shellcheck disable=SC2086
    run 0 rx "$signal" "$data/sarsat/$name" $options
    counts out "\"hex\":\"$hex\"" 1
done <<'END'
fgb fgb_audio_std_test_discri.wav FFFE2F8E3E0425A72AC0626AE5B716C2DB8E --audio
fgb fgb_audio_nat_test_lanester.wav FFFED08E3F33EBCBEF034F439A7709380E08
fgb fgb_audio_std_mmsi.wav FFFED090127B92922BC02B4968F50450220B
fgb fgb_audio_user_location.wav FFFED0DDD6AF7252000C8C236CA570017151
fgb fgb_synth_40k.cf32 FFFED08E3301E240298056CF99F61503780B --rate 40000
sgb sgb_synth_rect_192k.wav 00801D325BA17C546BCAD5A942668A69A00FFFF1000F56826006F1D777358E0
END
run 0 rx fgb "$data/sarsat/fgb_synth_wrong_linecode_40k.cf32" --rate 40000
holds err 'without a biphase-L frame' 'no fgb message'
run 0 rx sgb "$data/sarsat/sgb_synth_faulty_307k2.cf32" --rate 307200
holds err 'no sgb message'
run 1 check epirb "$data/sarsat/fgb_synth_wrong_linecode_40k.cf32" --signal fgb --rate 40000
holds out 'not biphase-L'
run 1 check epirb "$data/sarsat/sgb_synth_faulty_307k2.cf32" --signal sgb --rate 307200
holds out 'Q leads I'
run 0 check homer "$data/sarsat/homing_sweep_audio.wav" --signal homer --json
verdict 8.2.6.4 pass
holds out '"name":"depth of modulation","value":null'

# Each message with a sound first code, and each Hex ID, gives the table's identity.
for table in fgb sgb; do
    awk -F '\t' 'NR > 1 && ($8 == "ok" || $8 == "-")' "$data/sarsat/${table}_vectors.tsv" >rows
    cut -f 1 rows >hex
    run 0 decode hex --strict
    fields hex_id country <out | tr -d '"' >found
    awk -F '\t' '{ print $3, $4 }' rows >expected
    same found expected
done
