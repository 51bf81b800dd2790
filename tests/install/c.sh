#!/bin/bash
# C and C++ against an installed copy: pkg-config and CMake, shared and static.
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

# cmake_project NAME REQUEST TARGET: builds the C++ example with another request or target.
cmake_project() {
    cp -R cpp "$1"
    sed -i "s/anchorpack 1.0 /anchorpack $2 /; s/anchorpack::anchorpack/$3/" "$1/CMakeLists.txt"
    cmake -S "$1" -B "$1/build" && cmake --build "$1/build"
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

# CMake must find a copy that has been moved, with no help from the loader's path.
cp -a "$prefix" moved
export CMAKE_PREFIX_PATH=$scratch/moved
unset LD_LIBRARY_PATH
quietly cmake_project dynamic 1.0 anchorpack::anchorpack
prints "$scratch/moved/lib/libanchorpack.so.1" ldd dynamic/build/pack
prints 'area 47/64' dynamic/build/pack
refuses 'requested version' cmake_project future 2.0 anchorpack::anchorpack
quietly cmake_project archive '1.0...<2' anchorpack::static
rm -r moved
prints 'area 47/64' archive/build/pack
echo "C and C++ work through pkg-config and CMake"
