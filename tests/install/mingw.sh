#!/bin/bash
# CMake for 64-bit Windows, run under Wine: the DLL and the archive of a copy that MinGW built,
# and FetchContent's target.
# Usage: mingw.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

cp -a "$(argument "${1-}")" moved
cp "$source/examples/c/04_schemes.c" .
cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(windows C)
if(SOURCES)
  include(FetchContent)
  FetchContent_Declare(anchorpack SOURCE_DIR ${SOURCES} SOURCE_SUBDIR examples/cmake)
  FetchContent_MakeAvailable(anchorpack)
else()
  find_package(anchorpack REQUIRED COMPONENTS shared static)
  install(IMPORTED_RUNTIME_ARTIFACTS anchorpack::anchorpack RUNTIME DESTINATION bin)
endif()
foreach(target anchorpack static)
  add_executable(on-${target} 04_schemes.c)
  target_link_libraries(on-${target} PRIVATE anchorpack::${target})
  install(TARGETS on-${target})
endforeach()
END

# build NAME ARGUMENT: installs the project in the folder NAME.
build() {
    quietly cmake -S . -B "build-$1" -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_FLAGS=-O0 \
        -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc "$2"
    quietly cmake --build "build-$1"
    quietly cmake --install "build-$1" --prefix "$scratch/$1"
}

unset WINEPATH
build found -DCMAKE_PREFIX_PATH="$scratch/moved"
rm -r moved
prints libanchorpack-1.dll x86_64-w64-mingw32-objdump -p found/bin/on-anchorpack.exe
prints 'area 0.734375' wine found/bin/on-anchorpack.exe
rm found/bin/libanchorpack-1.dll
prints 'area 0.734375' wine found/bin/on-static.exe
build fetched -DSOURCES="$source"
prints 'area 0.734375' wine fetched/bin/on-anchorpack.exe
echo "CMake works with MinGW"
