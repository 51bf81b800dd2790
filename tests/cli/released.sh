#!/bin/sh
# The packings that earlier releases wrote can be checked and continued; see released/README.md.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

folder=$root/tests/cli/released
formats='csv json geojson'
! lacks_library JANSSON || formats=csv

# area FILE: that of a result in JSON.
area() {
    sed -n 's/^ "area": \([^,]*\),.*/\1/p' "$1" | grep . || fail "$1 has no area"
}

# is_below A B
is_below() {
    awk -v a="$1" -v b="$2" 'BEGIN { exit !(a + 0 < b + 0) }'
}

# takes STEM ARGUMENT...: each format gives back every bit of every box, and loses no area as a start.
takes() {
    stem=$1
    shift
    released=$(area "$stem.json")
    for format in $formats; do
        run 0 "$@" --check "$stem.$format" --format csv
        is out <"$stem.csv"
        run 0 "$@" --start "$stem.$format" --effort 1e-9 --format json
        continued=$(area out)
        ! is_below "$continued" "$released" || fail "the area fell from $released to $continued"
    done
    run 0 "$@" --effort 1e-9 --format json
    afresh=$(area out)
    ! is_below "$afresh" "$released" || needed=$((needed + 1))
}

for release in "$folder"/*/; do
    needed=0
    while read -r name points _ shape anchor options; do
        # shellcheck disable=SC2086 # several words, or none
        takes "$release$name" "$folder/$points.csv" --shape "$shape" --anchor "$anchor" $options
    done <"$folder/cases.txt"
    [ "$needed" -gt 0 ] || fail "no start in $release is better than none, so losing one would not show"
    echo "$needed starts in $release are better than none"
done
