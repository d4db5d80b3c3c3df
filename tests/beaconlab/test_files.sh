#!/bin/sh
# Files as people have them give the clean file's result, and no failed write leaves half a file.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

# reads_alike CLEAN ARGUMENT...: the file comes last on the command line.
reads_alike() {
    clean=$1
    shift
    run 0 "$@" "$clean"
    mv out expected
    awk '{ printf "%s\r\n", $0 }' "$clean" >crlf
    tr '\n' '\r' <"$clean" >old-mac
    { printf '\357\273\277'; cat "$clean"; } >marked
    { printf '\377\376'; iconv -f UTF-8 -t UTF-16LE crlf; } >utf16
    iconv -f UTF-8 -t UTF-16BE "$clean" >utf16-unmarked
    awk '{ print "# a remark"; print "  " $0 "\t"; print "" }' "$clean" >spaced
    printf '%s' "$(cat "$clean")" >unended
    for form in crlf old-mac marked utf16 utf16-unmarked spaced unended; do
        run 0 "$@" "$form" --strict
        same out expected
    done
    { echo 'Bench 2, Monday'; cat "$clean"; head -n 1 "$clean" | cut -c 1-20 | tr -d '\n'; } >ragged
    run 0 "$@" ragged
    same out expected
    holds err 'ragged:1:' 'ragged: 2 lines skipped' 'the file ends inside this line'
}

printf '%s\n' "$report" "$alert" "$fgb" >messages
reads_alike messages decode
reads_alike "$fixtures/ais-mob.jsonl" check ais-mob --json

{ head -c 20000 /dev/zero | tr '\0' x; echo; echo "$text"; } >long
run 0 decode long
holds out 'MOB TEST'
holds err 'long:1: the line is longer than 16384 bytes'
refused 'this is not a text file' decode /dev/zero

run 0 gen ais "$report" --rate 48000 --pad 0.01 -o frame.cf32
run 0 gen ais "$report" --rate 48000 --pad 0.01 --format wav -o -
"$lab" rx ais - <out >piped
holds piped "$report"
{ printf '\377\377\377\177\0\0\0\0'; cat frame.cf32; printf 'odd'; } >spoilt.cf32
run 0 rx ais spoilt.cf32 --rate 48000
holds out "$report"
holds err '1 of 2241 samples are NaN' 'cut short'
run 0 gen ais "$report" --rate 96000 --offset 25k -o tuned.sigmf-data
describe() {
    printf '{"global":{"core:datatype":"cf32_le","core:sample_rate":"96000"},%s}' \
        "\"captures\":[{\"core:frequency\":\"$1\"}]" >tuned.sigmf-meta
}
describe 162e6
run 0 rx ais tuned.sigmf-meta
holds out '"channel":"B"'
describe '162 MHz'
refused 'core:frequency is not a number' rx ais tuned.sigmf-meta
: >empty.wav
refused 'empty.wav: the file is empty' rx ais empty.wav
cp messages words.wav
refused 'words.wav: not a WAV file' rx ais words.wav

# The limit on file size stands in for a full disk.
mkdir place
echo older >place/kept.wav
for name in kept.wav pair.sigmf-data; do
    (ulimit -f 8 && refused 'cannot write' gen carrier -o "place/$name")
done
(ulimit -f 2 && run 2 check ais-mob "$fixtures/ais-mob.jsonl" --html place/report.html)
[ "$(ls place)" = kept.wav ] || fail "a failed write left $(ls place)"
holds place/kept.wav older
refused 'nowhere/x.wav: cannot write' gen carrier -o nowhere/x.wav
if [ -w /dev/full ]; then
    ! "$lab" sim ais-mob >/dev/full 2>err || fail "a full standard output went unnoticed"
    holds err 'standard output: cannot write'
fi
