#!/bin/sh
# Files as people save them, and the domain around their points.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"
files=$root/tests/cli/files

run 0 --algorithm greedy points.csv
has err "the domain is the unit square"
mv out clean.csv
for file in "$files"/good-*; do
    run 0 --algorithm greedy "$file"
    is out <clean.csv
done
run 0 --algorithm greedy - <points.csv
is out <clean.csv

refused 1 "line 1: the columns are ambiguous" "$files/bad-ambiguous-columns.csv"
refused 1 "line 3: y is missing" "$files/bad-missing-y-line-3.csv"
refused 1 "line 3: x is 'nan', which is not a finite number" "$files/bad-nan-line-3.csv"
refused 1 "line 3: y is '0.8o5', which is not a number" "$files/bad-typo-line-3.csv"
refused 1 "missing.csv: cannot open" missing.csv
refused 1 "cannot read" .
refused 1 "line 1: the line is longer" /dev/zero

printf 'a|b|c\n1|2|3\n#|0,75|0,25\nTotal|0,875|0,375\n' >odd.txt
run 0 --algorithm greedy --skip 2 --separator bar --decimal comma --comments no --keep-totals \
    --x 3 --y 2 --encoding UTF-8 odd.txt
is out <clean.csv

printf 'x,y\n\n10,20\n110,70\n' >wide.csv
run 0 wide.csv
has err "the domain is the bounding box with a margin: 8,19,112,71"
run 0 --domain bbox wide.csv
has err "the domain is the bounding box: 10,20,110,70"
refused 1 "line 4: the point 110,70 lies outside the domain 0,0,99,99" --domain 0,0,99,99 wide.csv
refused 1 "line 3: the point 10,20 lies outside" --domain unit wide.csv

for rows in '5,7' '2,1\n2,5' '1e140,-1e140' '-1e-200,0\n0,1e-200' '-1e300,0\n1e300,0'; do
    printf 'x,y\n%b\n' "$rows" >awkward.csv
    run 0 --algorithm greedy --shape rectangle --format svg awkward.csv
    has out "</svg>"
    lacks err "coverage 0.0000%"
done
printf 'x,y\n0,0\n1e200,1e200\n' >vast.csv
refused 1 "too far apart" vast.csv
