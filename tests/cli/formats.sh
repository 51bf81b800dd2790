#!/bin/sh
# The four formats, and labels within them.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

run 0 --algorithm tile points.csv
is out <<'END'
x,y,x0,y0,x1,y1
0.25,0.75,0.25,0.75,1,0.875
0.375,0.875,0.375,0.875,1,1
END

run 0 --algorithm tile points.csv -o packing.JSON
is out </dev/null
is packing.JSON <<'END'
{"algorithm": "tile", "shape": "rectangle", "anchor": "lower-left", "domain": [0, 0, 1, 1],
 "area": 0.171875, "coverage": 0.171875, "upper_bound": 1, "gap": 0.828125, "stop_reason": "complete",
 "boxes": [
  [0.25, 0.75, 1, 0.875],
  [0.375, 0.875, 1, 1]]}
END

run 0 --algorithm tile points.csv -o packing.geojson
has packing.geojson '{"type": "FeatureCollection",'
has packing.geojson '"properties": {"index": 1, "x": 0.375, "y": 0.875, "area": 0.078125}'
has packing.geojson '[[[0.375, 0.875], [1, 0.875], [1, 1], [0.375, 1], [0.375, 0.875]]]}}]}'

# The unit square is 720 pixels wide, within a margin of 24, and y points up.
run 0 --algorithm tile points.csv -o packing.svg
has packing.svg '<rect x="204" y="114" width="540" height="90"/>'
has packing.svg '<circle cx="204" cy="204"'
has packing.svg "2 anchored rectangles cover 17.2%"
run 0 --algorithm tile --domain 0,0,1000,1 --format svg points.csv
has out "(not to scale)"

scatter 10001 >many.csv
run 0 --algorithm tile --format svg many.csv
lacks out "<circle"
dots=$(tr M '\n' <out | grep -c '[0-9]h0\("/>\)\{0,1\}$')
[ "$dots" -eq 10001 ] || fail "the merged picture has $dots dots"

echo x,y >none.csv
run 0 --format json none.csv
has out '"boxes": []}'
run 0 --format svg none.csv
has out "0 anchored rectangles cover 0.0%"

printf 'x,y,name\n0,0,=1+1\n0.2,0,"<b>""\\&"\n0.4,0,-2\n0.6,0,\033a\n0.8,0,"@a\nb"\n' >named.csv
run 0 --algorithm tile --label name named.csv
has out 'label,x,y,x0,y0,x1,y1'
has out "\"'=1+1\",0,0,"
has out '"<b>""\&",0.2,0,'
has out "\"'-2\",0.4,0,"
has out "\"'@a"
for format in json geojson; do
    run 0 --algorithm tile --label name --format "$format" named.csv
    has out '"=1+1"'
    has out '"\u003cb>\"\\&"'
    has out '"\u001ba"'
    has out '"@a\u000ab"'
done
run 0 --algorithm tile --label name --format svg named.csv
has out '<title>&lt;b&gt;"\&amp;</title></rect>'
has out '<title>=1+1</title></circle>'
lacks out "$(printf '\033')"
