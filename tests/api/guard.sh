#!/bin/sh
# Holds the headers to declarations.txt. With "update", adds what is new; it never removes a line.
# private.txt has patterns for what is no part of the promise.
set -eu
cd "$(dirname "$0")"
export LC_ALL=C
now=$(mktemp)
trap 'rm -f "$now"' EXIT

compile() {
    clang -std=c99 -ffreestanding -fno-color-diagnostics -I../../include "$@" -x c ../../include/beacon/beacon.h
}
{
    compile -fsyntax-only -Xclang -ast-dump | awk -f declarations.awk
    compile -E -dM | sed -n 's/^#define BEACON_/macro BEACON_/p'
} | grep -i beacon_ | grep -Evf private.txt |
    awk '{ print $0 ($2 == "field" ? " #" ++place[$1] : "") }' | sort -u >"$now"

gone=$(comm -23 declarations.txt "$now")
new=$(comm -13 declarations.txt "$now")
if [ -n "$gone" ]; then
    printf 'These public declarations have gone or changed, which breaks programs:\n%s\n' "$gone" >&2
    exit 1
elif [ "${1:-}" = update ]; then
    cp "$now" declarations.txt
elif [ -n "$new" ]; then
    printf 'These are new. To promise them for good, run "make api-update":\n%s\n' "$new" >&2
    exit 1
fi
echo "All $(wc -l <declarations.txt) public declarations stand."
