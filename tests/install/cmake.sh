#!/bin/bash
# CMake: the package of an installed copy, and FetchContent with nothing installed.
# Usage: cmake.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/install/recording.sh
. "$source/tests/install/recording.sh"

prefix=$(argument "${1-}")
unset LD_LIBRARY_PATH

# search ARGUMENTS [LINE]...: runs find_package with each of these, in a project without a compiler.
search() {
    rm -rf search
    mkdir search
    printf '%s\n' 'cmake_minimum_required(VERSION 3.13)' 'project(search NONE)' \
        "find_package(anchorpack $1)" "${@:2}" >search/CMakeLists.txt
    cmake -S search -B search/build
}

# The package must work after a move, with no help from the loader's path.
cp -a "$prefix" moved
export CMAKE_PREFIX_PATH=$scratch/moved
cp -R "$source/examples/cpp" .
cat >>cpp/CMakeLists.txt <<'END'
find_package(anchorpack 1.0...<2 REQUIRED COMPONENTS static)
add_executable(archive pack.cpp)
target_compile_features(archive PRIVATE cxx_std_17)
target_link_libraries(archive PRIVATE anchorpack::static)
set_target_properties(pack PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
install(TARGETS pack)
install(IMPORTED_RUNTIME_ARTIFACTS anchorpack::anchorpack LIBRARY DESTINATION lib)
END
quietly cmake -S cpp -B cpp/build
quietly cmake --build cpp/build
prints "$scratch/moved/lib/libanchorpack.so.1" ldd cpp/build/pack
prints 'area 47/64' cpp/build/pack
quietly cmake --install cpp/build --prefix "$scratch/bundle"

refuses 'requested version' search '2.0 REQUIRED'
refuses "no component 'statik'" search 'REQUIRED COMPONENTS statik'
refuses "no component 'statik'" search REQUIRED 'find_package(anchorpack REQUIRED statik)'
# shellcheck disable=SC2016 # CMake's variables.
prints 'found TRUE FALSE' search 'REQUIRED COMPONENTS shared OPTIONAL_COMPONENTS statik' \
    'message("found ${anchorpack_shared_FOUND} ${anchorpack_statik_FOUND}")'
rm moved/lib/libanchorpack.a
refuses "no component 'static'" search 'REQUIRED COMPONENTS static'
rm moved/lib/libanchorpack.so*
# The name that libtool gives on NetBSD and OpenBSD.
bsd_version=$(sed -n 's/.*LT_VERSION\], \[\([0-9]*\):\([0-9]*\):.*/\1.\2/p' "$source/configure.ac")
touch "moved/lib/libanchorpack.so.$bsd_version"
quietly search 'REQUIRED COMPONENTS shared'
rm moved/lib/libanchorpack.so*
refuses 'libanchorpack is missing' search REQUIRED

rm -r moved
prints 'area 47/64' cpp/build/archive
prints 'area 47/64' bundle/bin/pack
prints "$scratch/bundle/" ldd bundle/bin/pack

# The lines of docs/c-and-cpp.md, in a project that has no C of its own and settings to withstand.
commit_source tree
mkdir fetch
cp cpp/pack.cpp fetch
sed "s|<url>|file://$scratch/tree|; s|<commit>|$(git -C tree rev-parse HEAD)|" \
    >fetch/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.18)
project(hello CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_STANDARD 99)
set(CMAKE_UNITY_BUILD ON)
add_compile_options(${OPTIONS})
add_executable(hello pack.cpp)
include(FetchContent)
FetchContent_Declare(anchorpack GIT_REPOSITORY <url> GIT_TAG <commit> SOURCE_SUBDIR examples/cmake)
FetchContent_MakeAvailable(anchorpack)
target_link_libraries(hello PRIVATE anchorpack::anchorpack)
add_library(plugin MODULE pack.cpp)
target_link_libraries(plugin PRIVATE anchorpack::static)
END
quietly cmake -S fetch -B fetch/build -DCMAKE_C_FLAGS='-O0 -pipe' -DCMAKE_RULE_MESSAGES=OFF
quietly cmake --build fetch/build
prints 'area 47/64' fetch/build/hello

# configure FLAGS [ARGUMENT]...: the same project with other flags, writing down its commands.
configure() {
    cmake -S fetch -B fetch/build -DFETCHCONTENT_FULLY_DISCONNECTED=ON -UANCHORPACK_X86_32 \
        -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DCMAKE_BUILD_TYPE= -DOPTIONS= "-DCMAKE_C_FLAGS=$1" "${@:2}" &&
        sed -n 's/ *"command": "\(.*\.c\)",$/\1/p' fetch/build/compile_commands.json >"$RECORDER/commands"
}

quietly configure -g
compiled_with "$(level 2)" '! -mfpmath' '!-std=(gnu|c99)'
quietly configure -m32 -DCMAKE_BUILD_TYPE=MinSizeRel
compiled_with "$(level s)" ' -msse2 -mfpmath=sse '
complaint='would break the exact geometry'
refuses "$complaint" configure -mfpmath=sse,387
refuses "$complaint" configure '' '-DOPTIONS=-g;-ffp-contract=fast'
refuses "$complaint" configure '' -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS_RELEASE=-Ofast
echo "CMake works through find_package and FetchContent"
