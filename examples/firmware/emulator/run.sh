#!/bin/sh
# usage: run.sh FOLDER BEACONLAB
# Runs FOLDER/firmware.elf under QEMU, then receives and judges what it sent.
set -eu
lab=$(cd "$(dirname "$2")" && pwd)/${2##*/}
cd "$1"
trap 'rm -f air.cs16' EXIT # 224 MB, where the file system has no holes

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# An instruction takes 64 ns, and sleep takes no time on the host.
timeout 300 qemu-system-arm -M microbit -display none -serial none -monitor none -seed 1 \
    -semihosting-config enable=on,target=native -icount shift=6,sleep=off -kernel firmware.elf ||
    fail "the firmware did not finish"

set -- air.cs16 --rate 100k --center 162M
"$lab" rx ais "$@" --no-repair >messages.jsonl
reports=$(grep -c '"mmsi":972000123,.*"lat":48.2500000,"lon":-4.5000000,' messages.jsonl) || true
texts=$(grep -c '"mmsi":972000123,.*"text":"MOB ACTIVE"' messages.jsonl) || true
echo "received $reports position reports and $texts texts"
[ "$reports $texts" = "66 6" ] || fail "nine bursts hold 66 reports and 6 texts"

"$lab" check ais-mob "$@" --start 2026-12-21T10:00:00Z --activated 0 --html report.html \
    >report.txt || { cat report.txt; fail "a clause is not met"; }
for words in 'synchronisation error under UTC' 'time to the first message' \
    'increment to a new set' 'peak deviation, bits 4 to 31'; do
    grep "^ *pass .*$words" report.txt || fail "not measured: $words"
done
echo "$(tail -n 1 report.txt); see $PWD/report.html"
