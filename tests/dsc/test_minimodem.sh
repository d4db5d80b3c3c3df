#!/bin/sh
# Another program's modem must recover every bit of our audio. The bits that it should give are
# worked out here, from M.493, without the library.
set -eu
beaconlab=$1
command -v minimodem >/dev/null || exit 77
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# From the first phasing character to the last ECC.
air_bits() {
    echo "$1" | awk -F, '
        function character(symbol,    n, zeros, text) {
            for (n = 0; n < 7; n++) {
                text = text symbol % 2
                zeros += 1 - symbol % 2
                symbol = int(symbol / 2)
            }
            return text int(zeros / 4) int(zeros / 2) % 2 zeros % 2
        }
        {
            for (bit = 1; bit < 128; bit *= 2) {
                ones = 0
                for (n = 2; n <= NF; n++) ones += int($n / bit) % 2
                ecc += bit * (ones % 2)
            }
            for (n = 1; n <= NF; n++) list[n] = $n
            list[NF + 1] = ecc
            list[NF + 2] = list[NF + 3] = $NF
            for (pair = 1; pair <= NF + 9; pair++) {
                printf "%s", character(pair <= 6 ? 125 : list[pair - 6])
                printf "%s", character(pair <= 8 ? 112 - pair : list[pair - 8])
            }
        }'
}

device=97,20,1,23,40
vessel=23,50,0,0,10
fix=110,15,4,50,1,17,12,34,126
no_fix=110,99,99,99,99,99,88,88,126
for symbols in \
    "120,120,$vessel,112,$device,112,$device,$no_fix,117" \
    "120,120,$device,112,$vessel,112,$device,$fix,122" \
    "114,114,2,35,0,0,10,112,$device,112,$device,$fix,127" \
    "112,112,$device,$no_fix,127" \
    "112,112,$device,$fix,127" \
    "116,116,112,$device,110,$device,$fix,127" \
    "120,120,$vessel,108,$device,118,126,126,126,126,126,126,126,117"; do
    rm -f "$work/call.wav"
    # minimodem drops the last 30 bits or so of any signal, so an expansion follows each call.
    "$beaconlab" gen dsc "$symbols,100,12,34,56,78,${symbols##*,}" --audio --rate 48000 \
        -o "$work/call.wav"
    heard=$(minimodem --rx -q -f "$work/call.wav" -M 1300 -S 2100 --startbits 0 --stopbits 0 \
        --binary-raw 30 -c 1.0 -l 100 1200 | tr -d '\n')
    wanted=$(air_bits "$symbols")
    case $heard in
    *0101010101"$wanted"*) ;;
    *)
        printf '%s\nwanted %s\nheard  %s\n' "$symbols" "$wanted" "$heard" >&2
        exit 1
        ;;
    esac
done
