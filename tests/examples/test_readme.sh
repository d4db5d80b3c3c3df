#!/bin/sh
# The README's program is examples/first.c, and prints what the README says.
set -eu
root=$(dirname "$0")/../..
block() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$root/README.md" | sed '1d;$d'; }
block c | diff - "$root/examples/first.c"
[ "$(block console | sed '1d;$d')" = "$("$(dirname "$1")/examples/example_first" | head -n 2)" ]
