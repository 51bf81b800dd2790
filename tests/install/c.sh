#!/bin/bash
# C and C++ against an installed copy, through pkg-config: shared and static.
# Usage: c.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

prefix=$(argument "${1-}")
use_prefix "$prefix"
cp -R "$source/examples/c" "$source/examples/cpp" .
strict=(-Wall -Wextra -Wpedantic -Wconversion -Werror)
read -ra shared <<<"$(pkg-config --cflags --libs anchorpack)"
read -ra static <<<"$(pkg-config --static --cflags --libs anchorpack)"

needed() {
    readelf -d "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'
}

if needed "$prefix/lib/libanchorpack.so" | grep -vE '^(libc|libm|libpthread|ld-linux.*)\.so'; then
    fail "the library must link only libc, libm and pthreads"
fi

for compiler in gcc clang; do
    $compiler -std=c99 "${strict[@]}" c/04_schemes.c "${shared[@]}" -o from-c
    prints 'area 0.734375' ./from-c
done
prints libanchorpack.so.1 needed from-c
cc -static c/04_schemes.c "${static[@]}" -o fully-static
[ -z "$(needed fully-static)" ] || fail "the static program needs shared libraries"
prints 'area 0.734375' ./fully-static
c++ -std=c++17 "${strict[@]}" cpp/pack.cpp "${shared[@]}" -o from-cpp
prints 'area 47/64' ./from-cpp
echo "C and C++ work through pkg-config"
