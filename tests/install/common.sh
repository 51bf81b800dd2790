# shellcheck shell=bash
# Sourced by each test of an installed copy. Sets $source, and moves to a scratch folder, $scratch.
set -euo pipefail

source=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
caller=$PWD
cd "$scratch"

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# argument PATH: the script's argument as an absolute path.
argument() {
    [ -n "${1-}" ] || fail "an argument is missing; see the top of $0"
    (cd "$caller" && realpath -m "$1")
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    "$@" >"$scratch/output" 2>&1 || {
        cat "$scratch/output" >&2
        fail "failed: $*"
    }
}

# prints TEXT COMMAND...: the command must succeed and print the text.
prints() {
    quietly "${@:2}"
    grep -qF -- "$1" "$scratch/output" || fail "no '$1' from ${*:2}: $(cat "$scratch/output")"
}

# refuses TEXT COMMAND...: the command must fail and print the text.
refuses() {
    if "${@:2}" >"$scratch/output" 2>&1; then fail "must fail: ${*:2}"; fi
    grep -qF -- "$1" "$scratch/output" || fail "no '$1' from ${*:2}: $(cat "$scratch/output")"
}

# use_prefix PREFIX: lets compilers and programs find the copy installed there.
use_prefix() {
    [ -f "$1/include/anchorpack.h" ] || fail "libanchorpack is not installed in $1"
    export PATH=$1/bin:$PATH PKG_CONFIG_PATH=$1/lib/pkgconfig CMAKE_PREFIX_PATH=$1
    export LD_LIBRARY_PATH=$1/lib
}

# copy_source FOLDER: the tree as a fresh clone would have it, with uncommitted work.
copy_source() {
    mkdir -p "$1"
    git -C "$source" ls-files -z --cached --others --exclude-standard |
        tar -C "$source" -c --null --ignore-failed-read -T - | tar -C "$1" -x
}

# commit_source FOLDER: the same as a git repository.
commit_source() {
    copy_source "$1"
    git -C "$1" init -q
    git -C "$1" add .
    git -C "$1" -c user.name=test -c user.email=test@example.org commit -qm 'A copy to install from'
}
