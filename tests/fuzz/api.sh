#!/bin/sh
# Fuzzes the public API under ASan and UBSan, from a fixed seed. Needs clang with libFuzzer.
# The corpus and any finding stay in BUILD_DIR/api, so a second run carries on from the first.
set -eu

if [ $# -ne 2 ]; then
    echo "usage: $0 BUILD_DIR SECONDS" >&2
    exit 2
fi
top=$(cd "$(dirname "$0")/../.." && pwd)
seconds=$2
mkdir -p "$1/api/corpus"
cd "$1/api"

compile() {
    "${CLANG:-clang}" -std=c11 -O1 -g -ffp-contract=off -pthread -D_DEFAULT_SOURCE \
        -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
        -I"$top/include" "$@"
}

if [ ! -x fuzzer ] || [ -n "$(find "$top/include" "$top/lib" "$top/tests" -name '*.[ch]' -newer fuzzer)" ]; then
    # The judges are not instrumented, so that only new paths in the library count as progress.
    for name in checker free_boxes generate judge optimum point_set reference variants; do
        compile -c "$top/tests/support/$name.c"
    done
    compile -fsanitize=fuzzer -I"$top/lib" -o fuzzer "$top/tests/fuzz/api.c" "$top"/lib/*/*.c ./*.o -lm
fi

exec ./fuzzer -seed=1 -max_len=400 -len_control=0 -timeout=30 -max_total_time="$seconds" \
    -print_final_stats=1 -verbosity=0 corpus
