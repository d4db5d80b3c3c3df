#!/bin/sh
# check, on a CSV of readings as spreadsheets save it.
# shellcheck source=tests/beaconlab/common.sh
. "$(dirname "$0")/common.sh"

cat >clean.csv <<'END'
quantity,value,unit,conditions,channel,frequency_mhz
ais-frequency-error,-120.5,Hz,normal,1,
ais-frequency-error,310.25,Hz,normal,2,
ais-erp,0.25,W,normal,,
ais-spurious,-52.5,dBm,normal,,323.95
operating-life,26.5,h,cold,,
END
run 0 check ais-mob clean.csv --json
holds out '"value":250,"unit":"mW","verdict":"pass"' '"value":26.5'
mv out clean

tr ',.' ';,' <clean.csv >semicolons
tr , '\t' <clean.csv >tabbed
sed 's/[^,][^,]*/"&"/g' clean.csv >quoted
sed '1s/.*/Quantity, Value, Unit, Condition, Channel, Frequency (MHz)/' clean.csv >capitals
awk -F, '{ print $6 "," $2 "," $1 "," $4 "," $3 "," $5 "," (NR == 1 ? "Notes" : "\"a, b\"") }' clean.csv >reordered
sed 's/0.25,W/0.25 W,/' clean.csv >unit-beside
{ printf '\377\376'; awk '{ printf "%s\r\n;;;;;\r\n", $0 }' semicolons | iconv -f UTF-8 -t UTF-16LE; } >exported
for form in semicolons tabbed quoted capitals reordered unit-beside exported; do
    run 0 check ais-mob "$form" --json --strict
    same out clean
done
{ echo 'Bench 2, Monday'; cat clean.csv; } >titled
run 0 check ais-mob titled --json
same out clean

sed 's/310.25/501/' clean.csv >breach.csv
run 1 check ais-mob breach.csv
holds out FAIL

# A row that cannot be read may be the breach, so the others are judged but nothing passes whole.
spoilt() {
    sed "$1" clean.csv >spoilt.csv
    refused "spoilt.csv:$2" check ais-mob spoilt.csv --html page.html
    holds out 'Lines skipped: 1' 26.5
    holds page.html '<b>Incomplete</b>'
}
spoilt 's/0.25,W/0.25,Hz/' '4: ais-erp:'
spoilt 's/0.25,W/n\/a,W/' "4: value: 'n/a' is not a number"
spoilt 's/0.25,W/"1,250",mW/' "4: value: '1,250' may have a decimal comma"
spoilt 's/ais-erp/ais-epr/' "4: ais-mob has no quantity 'ais-epr'"
spoilt 's/normal,2/warm,2/' "3: conditions: 'warm'"
spoilt 's/323.95/323,95/' '5: more cells than columns'

run 0 check epirb --template
mv out template.csv
refused 'readings with a quantity and a value' check epirb template.csv
cut -d, -f2- clean.csv >nameless.csv
refused 'readings with a quantity and a value' check ais-mob nameless.csv
sed 's/^strobe-rate,/&25/' template.csv >filled.csv
run 0 check epirb filled.csv --json --strict
holds out '"value":25,'

run 0 check ais-mob "$fixtures/ais-mob.jsonl" --readings clean.csv
holds out '5 supplied readings' 'messages in a burst' 26.5
