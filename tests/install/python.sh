#!/bin/bash
# Every way to install the Python package, offline, on the system's NumPy and setuptools.
# To try another setuptools, put its folder in PYTHONPATH.
# Usage: python.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/install/recording.sh
. "$source/tests/install/recording.sh"

prefix=$(argument "${1-}")
python=${PYTHON:-python3}
"$python" -B "$source/tests/abi/bindings.py" python "$source"
cmp "$source/COPYING" "$source/examples/python/LICENSE"
cp "$prefix/lib/libanchorpack.so" "$RECORDER/library"
# pip reads the second variable backwards.
export PIP_NO_INDEX=1 PIP_NO_BUILD_ISOLATION=0 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

# install NAME ARGUMENT...: makes the environment NAME and runs pip install in it.
install() {
    "$python" -m venv --system-site-packages --without-pip "$1"
    "$1/bin/python" -m pip install "${@:2}"
}

solve_in() {
    "$1/bin/python" -c 'import anchorpack
print(anchorpack.solve([(.25, .75), (.375, .875)]).area * 64, open("/proc/self/maps").read())'
}

# works NAME LIBRARY: the environment solves a problem, with this library loaded.
works() {
    prints '47.0 ' solve_in "$1"
    grep -qF "$2" "$scratch/output" || fail "$1 does not load $2"
}

# The commands of docs/python.md. The system lends the packages that pip would download.
as_documented() (
    lent=$("$python" -c 'import site; print(*site.getsitepackages(), sep=":")')
    python3() { command "$python" "$@"; }
    cd tree
    HOME=$scratch
    python3 -m venv ~/venv
    # shellcheck source=/dev/null
    . ~/venv/bin/activate
    export PYTHONPATH=${PYTHONPATH:+$PYTHONPATH:}$lent
    pip install ./examples/python && works ~/venv "$bundled"
)

commit_source tree
bundled=site-packages/anchorpack/libanchorpack.so

# Newer setuptools drop Python's own flags, which come before the user's.
CC=$recorder CFLAGS='-g -DUSERS' as_documented >documented.log || fail "$(cat documented.log)"
compiled_with " -DUSERS( .*)?$(level 2)" '! -mfpmath'
# In the same folder, so over what that build left.
CC=$recorder CFLAGS='-Os -m32' quietly install again tree/examples/python
compiled_with "$(level s)" ' -msse2 -mfpmath=sse '
CFLAGS=-ffast-math refuses 'would break the exact geometry' install inexact tree/examples/python

CC=$recorder quietly install from-git "git+file://$scratch/tree#subdirectory=examples/python"
compiled_with "$(level 2)"
works from-git "$bundled"

CC=$recorder quietly install editable -e tree/examples/python
compiled_with "$(level 2)"
works editable "$scratch/tree/examples/python/src/anchorpack/libanchorpack.so"
mapfile -t shipped < <(sed -n '/^EXTRA_DIST/,$s,.*\(examples/python[^ ]*\).*,\1,p' tree/examples/local.am)
# make dist drops the bytecode itself.
if git -C tree ls-files --others -- "${shipped[@]}" | grep -v __pycache__; then
    fail "make dist would ship these files, which pip left"
fi

# The sdist must build with the checkout gone. This is the one real compilation.
quietly "$python" -m build --no-isolation --sdist --outdir dist tree/examples/python
rm -rf tree
CFLAGS='-O0 -pipe' quietly "$python" -m pip wheel --no-deps --wheel-dir dist \
    dist/anchorpack-*.tar.gz
quietly install from-wheel dist/anchorpack-*-py3-none-*.whl
works from-wheel "$bundled"
packages=$(echo from-wheel/lib/*/site-packages)
[ -f "$packages/anchorpack/py.typed" ] || fail "py.typed is missing"
licence=$(grep -h 'License' "$packages"/anchorpack-*.dist-info/METADATA | xargs)
[[ $licence =~ ^License(-Expression)?:\ MIT\ License-File:\ LICENSE$ ]] ||
    fail "the licence is given as '$licence'"

ANCHORPACK_SYSTEM_LIBRARY=1 quietly install on-system dist/anchorpack-*.tar.gz
use_prefix "$prefix"
works on-system "$prefix/lib/libanchorpack.so.1"
# The package's own tests run here, where the library is optimised.
tar -xf dist/anchorpack-*.tar.gz
on-system/bin/python -m pytest -q anchorpack-*/tests
on-system/bin/python -m doctest anchorpack-*/README.md
echo "Python installs from a folder, git, an sdist and a wheel, editable, and on the system's library"
