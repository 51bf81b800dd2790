#!/bin/bash
# Every way to install the Python package, offline, on the system's NumPy and setuptools.
# Usage: python.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

prefix=$(argument "${1-}")
python=${PYTHON:-python3}
"$python" -B "$source/tests/abi/bindings.py" python "$source"

# install NAME REQUIREMENT: makes the environment NAME and installs the package in it.
install() {
    "$python" -m venv --system-site-packages --without-pip "$1"
    "$1/bin/python" -m pip install --no-index --no-build-isolation --no-cache-dir "$2"
}

solve_in() {
    "$1/bin/python" -c 'import anchorpack
print(anchorpack.solve([(.25, .75), (.375, .875)]).area * 64, open("/proc/self/maps").read())'
}

# works NAME LIBRARY: the environment solves a problem, with this library loaded.
works() {
    prints '47.0 ' solve_in "$1"
    prints "$2" solve_in "$1"
}

copy_source tree
git -C tree init -q
git -C tree add .
git -C tree -c user.name=test -c user.email=test@example.org commit -qm 'A copy to install from'
bundled=site-packages/anchorpack/libanchorpack.so

# These two only prove that the sources are found, so they are spared the optimiser.
CFLAGS=-O0 quietly install from-git "git+file://$scratch/tree#subdirectory=examples/python"
works from-git "$bundled"
CFLAGS=-ffast-math refuses 'would break the exact geometry' install inexact tree/examples/python
CFLAGS=-O0 quietly install from-folder tree/examples/python
works from-folder "$bundled"

# The sdist must build with the checkout gone.
quietly "$python" -m build --no-isolation --sdist --outdir dist tree/examples/python
rm -rf tree
quietly "$python" -m pip wheel --no-index --no-build-isolation --no-cache-dir --no-deps \
    --wheel-dir dist dist/anchorpack-*.tar.gz
quietly install from-wheel dist/anchorpack-*-py3-none-*.whl
works from-wheel "$bundled"
tar -xf dist/anchorpack-*.tar.gz
from-wheel/bin/python -m pytest -q anchorpack-*/tests
from-wheel/bin/python -m doctest anchorpack-*/README.md
[ -f "$(echo from-wheel/lib/*/site-packages/anchorpack/py.typed)" ] || fail "py.typed is missing"

ANCHORPACK_SYSTEM_LIBRARY=1 quietly install on-system dist/anchorpack-*.tar.gz
use_prefix "$prefix"
works on-system "$prefix/lib/libanchorpack.so.1"
echo "Python installs from a folder, git, an sdist and a wheel, and on the system's library"
