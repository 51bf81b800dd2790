#!/bin/sh
# --check and --start.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

# Squares touch in every way, so one misread bit would show.
scatter 500 >many.csv
run 0 --algorithm greedy --label x many.csv -o greedy.csv
run 0 --check greedy.csv --shape square many.csv
has err "valid: 500 squares at any corner"
is out </dev/null
run 0 --check - --label x --format csv many.csv <greedy.csv
is out <greedy.csv

# broken TEXT FIRST_BOX SECOND_BOX [OPTION...]
broken() {
    text=$1
    printf 'x0,y0,x1,y1\n%s\n%s\n' "$2" "$3" >boxes.csv
    shift 3
    refused 1 "$text" --check boxes.csv "$@" points.csv
}
second=0.375,0.875,1,1
broken "line 2: a box is reversed" 0.25,0.75,0,0 $second
broken "line 2: the box -1,0,0.25,0.75 leaves the domain 0,0,1,1" -1,0,0.25,0.75 $second
broken "its point 0.25,0.75 (points.csv, line 2) at an allowed corner" 0,0,0.2,0.2 $second
broken "at an allowed corner" 0,0,0.25,0.75 $second --anchor lower-left
broken "has the point 0.375,0.875 (points.csv, line 3) inside" 0.25,0.75,1,1 0.375,0.875,0.375,0.875
broken "overlaps the box" 0.25,0,1,0.75 0.375,0,1,0.875
broken "line 3: a box is not a square" 0,0.5,0.25,0.75 $second --shape square
broken "the number of boxes is 1, but points.csv has 2 points" 0,0,0.25,0.75 ""
broken "boxes.csv: line 3: y1 is missing" 0,0,0.25,0.75 0,0,1

coverage() {
    sed -n 's/.*coverage \([0-9]*\)\.\([0-9]*\)%.*/\1\2/p' err
}
run 0 --effort 0.05 many.csv -o best.csv
before=$(coverage)
run 0 --effort 1e-9 many.csv
[ "$(coverage)" -lt "$before" ] || fail "the search gained nothing that a start could keep"
run 0 --effort 1e-9 --start best.csv many.csv -o best.csv
[ "$(coverage)" -ge "$before" ] || fail "the start was lost"
refused 1 "a box is not a square" --algorithm ptas --start best.csv many.csv
