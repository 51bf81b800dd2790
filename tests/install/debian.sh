#!/bin/bash
# Builds the Debian packages from a release tarball, installs them, uses them and removes them.
# Usage: debian.sh TARBALL
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

tarball=$(argument "${1-}")
packages=(anchorpack-tools libanchorpack-dev libanchorpack-doc libanchorpack1)
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
for package in "${packages[@]}"; do
    if dpkg -s "$package" >/dev/null 2>&1; then fail "$package is installed; it would be lost"; fi
done

# The tests have their own stage. Level 4 makes any difference from the symbols file an error.
export DEB_BUILD_OPTIONS='nocheck noopt noautodbgsym' DPKG_GENSYMBOLS_CHECK_LEVEL=4
unset MAKEFLAGS
cp "$tarball" .
cp libanchorpack-1.1.0.tar.gz libanchorpack_1.1.0.orig.tar.gz
tar -xf libanchorpack_1.1.0.orig.tar.gz
cd libanchorpack-1.1.0
cp -R examples/debian debian
quietly dpkg-buildpackage --no-sign
cd ..
lintian --fail-on error --allow-root ./*.changes

trap '"${as_root[@]}" dpkg --purge "${packages[@]}" >/dev/null; rm -rf "$scratch"' EXIT
quietly "${as_root[@]}" dpkg --install ./*.deb
prints '"area": 0.734375' /usr/bin/anchorpack --format json - <<<$'0.25,0.75\n0.375,0.875'
prints '>Paris</text>' /usr/bin/anchorpack-label --weight population --markers drop --format svg \
    libanchorpack-1.1.0/examples/data/european_cities.csv
prints /man1/anchorpack-label.1.gz dpkg --listfiles anchorpack-tools
prints libpango dpkg --field anchorpack-tools_*.deb Depends
depends=$(dpkg --field libanchorpack1_*.deb Depends)
[[ $depends =~ ^libc6[^,]*$ ]] || fail "the library depends on more than libc: $depends"
prints BIND_NOW readelf -d /usr/bin/anchorpack
prints /man1/anchorpack.1.gz dpkg --listfiles anchorpack-tools
prints packaging.html dpkg --listfiles libanchorpack-doc
quietly cmake -S libanchorpack-1.1.0/examples/cpp -B cpp
quietly cmake --build cpp
prints 'area 47/64' cpp/pack
echo "The Debian packages build, install and work"
