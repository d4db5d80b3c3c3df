# shellcheck shell=sh disable=SC2034
# What the command tests share. Each gets beaconlab's path, and runs in a scratch folder.
set -eu
export LC_ALL=C
case $1 in /*) lab=$1 ;; *) lab=$PWD/$1 ;; esac
fixtures=$(cd "$(dirname "$0")/../fixtures" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
data=$(cd "${BEACON_FIELD_DATA:-/nonexistent}" 2>/dev/null && pwd) || data=
cd "$scratch"

# A MOB at 48.25 N 4.5 W, and its text; a DSC alert; the examples of C/S T.001 and T.018.
report='!AIVDM,1,1,,A,1>Nv;0NP0<wcIa0KVut8kgw:05j<,0*32'
text='!AIVDM,1,1,,A,>>Nv;0@lt:1@E=@,2*3C'
alert=112,112,97,20,1,23,40,110,15,4,50,1,17,12,34,126,127
expansion=100,12,34,56,78,127
fgb=FFFE2F56E6804002202009655250
sgb=0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49

fail() {
    printf 'FAILED: %s\nafter: beaconlab %s\n' "$*" "${last:-}"
    head -n 40 out err 2>/dev/null || true
    exit 1
}

# run STATUS ARGUMENT...: leaves the output in the files out and err.
run() {
    expected=$1
    shift
    last=$*
    status=0
    "$lab" "$@" >out 2>err || status=$?
    [ "$status" -eq "$expected" ] || fail "exit status $status, not $expected"
}

# holds FILE TEXT...
holds() {
    file=$1
    shift
    for words; do
        grep -qF -- "$words" "$file" || fail "$file lacks $words"
    done
}

lacks() {
    ! grep -qF -- "$2" "$1" || fail "$1 holds $2"
}

# counts FILE TEXT N: that many lines hold the text.
counts() {
    found=$(grep -cF -- "$2" "$1") || true
    [ "$found" -eq "$3" ] || fail "$1 has $found lines with $2, not $3"
}

same() {
    cmp -s "$1" "$2" || fail "$1 and $2 differ: $(diff "$1" "$2" | head -n 8)"
}

# refused TEXT ARGUMENT...: exit status 2, and a message with the text.
refused() {
    cause=$1
    shift
    run 2 "$@"
    holds err "$cause"
}

# verdict CLAUSE VERDICT: in the output of check --json.
verdict() {
    grep -F "\"clause\":\"$1\"" out | grep -qF "\"verdict\":\"$2\"" || fail "$1 is not $2"
}

# fields KEY...: for each JSON line of standard input, those values, with - for one that is absent.
fields() {
    awk -v keys="$*" 'BEGIN { count = split(keys, key, " ") }
    { for (n = 1; n <= count; n++) {
          found = match($0, "\"" key[n] "\":(\"([^\"\\\\]|\\\\.)*\"|[^,}]*)")
          skip = length(key[n]) + 3
          printf "%s%s", found ? substr($0, RSTART + skip, RLENGTH - skip) : "-", n < count ? " " : "\n"
    } }'
}

needs_program() {
    command -v "$1" >/dev/null || { echo "skipped: $1 is not installed"; exit 77; }
}

needs_data() {
    [ -n "$data" ] || { echo "skipped: BEACON_FIELD_DATA is not set"; exit 77; }
}
