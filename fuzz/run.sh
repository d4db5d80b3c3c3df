#!/bin/sh
# Runs fuzz targets one after another; see docs/fuzzing.md. Usage: run.sh FOLDER [NAME]...
set -eu
seeds=$(cd "$(dirname "$0")/corpus" && pwd)
cd "$1"
shift
# shellcheck disable=SC2046
[ $# -gt 0 ] || set -- $(ls "$seeds")
limit=-max_total_time=${FUZZ_SECONDS:-5}
[ -z "${FUZZ_RUNS:-}" ] || limit=-runs=$FUZZ_RUNS
status=0
for name; do
    [ -n "${FUZZ_KEEP:-}" ] || rm -rf "found/$name"
    mkdir -p "found/$name"
    if "./fuzz_$name" "$limit" -seed="${FUZZ_SEED:-1}" -reload=0 -print_funcs=0 -timeout=120 -close_fd_mask=3 \
        -artifact_prefix="$PWD/$name-" "found/$name" "$seeds/$name" >"$name.log" 2>&1; then
        printf '%-13s %s\n' "$name" "$(grep '^Done' "$name.log")"
    else
        echo "$name FAILED"
        grep -v -e '^#[0-9]*	' -e '^0x' -e ' in fuzzer::' "$name.log"
        status=1
    fi
done
exit $status
