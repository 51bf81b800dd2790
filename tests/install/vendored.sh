#!/bin/bash
# The Rust crate's feature "vendored", with nothing installed: from git, a package and a tree without links.
# Usage: vendored.sh
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/install/recording.sh
. "$source/tests/install/recording.sh"

# A home of its own keeps the clone out of the user's. The only repository is a local one.
export CARGO_HOME=$scratch/cargo CARGO_TARGET_DIR=$scratch/target RUSTFLAGS=-Dwarnings PKG_CONFIG=false
unset LD_LIBRARY_PATH CARGO_NET_OFFLINE
commit_source tree
url=file://$scratch/tree

cmp tree/COPYING tree/examples/rust/LICENSE
quietly cargo package --no-verify --manifest-path tree/examples/rust/Cargo.toml
tar -xf target/package/anchorpack-*.crate
mv anchorpack-* package
cmp tree/COPYING package/LICENSE
cmp tree/examples/rust/README.md package/README.md

quietly cargo new --vcs none user
cd user
quietly cargo add anchorpack --git "$url" --features vendored
CC=$recorder CFLAGS=-g quietly cargo check
compiled_with " -g( .*)?$(level 2)" ' -fPIC ' '! -mfpmath'
prints 'Fresh anchorpack' env CC="$recorder" CFLAGS=-g cargo check --verbose
CC=$recorder CFLAGS=-Os quietly cargo check
compiled_with "$(level s)"

# The one real compilation, which only has to prove the sources complete.
sed -i '/^anchorpack/d' Cargo.toml
quietly cargo add anchorpack --path ../package --features vendored,static
cat >src/main.rs <<'END'
fn main() -> anchorpack::Result<()> {
    let points = anchorpack::Points::new(&[[0.25, 0.75], [0.375, 0.875]])?;
    let packing = anchorpack::solve(&points, anchorpack::Options::new().threads(2))?;
    println!("area {}", packing.area());
    Ok(())
}
END
CFLAGS='-O0 -pipe' prints 'area 0.734375' cargo run
cd ..

# Other targets need no toolchain if the build script is run by hand. A tarball has no links,
# and on Windows git makes them plain files.
for link in tree/examples/rust/libanchorpack/*; do
    rm "$link"
    touch "$link"
done
mkdir out
scripts=(target/debug/build/anchorpack-*/build-script-main)
for_i686() {
    env CARGO_FEATURE_VENDORED=1 CARGO_MANIFEST_DIR="$scratch/tree/examples/rust" OUT_DIR=out \
        HOST=x86_64-unknown-linux-gnu TARGET=i686-unknown-linux-gnu CARGO_CFG_TARGET_ARCH=x86 \
        CARGO_CFG_TARGET_OS=linux "$@" "${scripts[0]}"
}

refuses 'set CC_i686_unknown_linux_gnu' for_i686 HOST_CC=cc
quietly for_i686 CC=false TARGET_CC=false CC_i686_unknown_linux_gnu="$recorder -m32" \
    CFLAGS=-Ofast CFLAGS_i686-unknown-linux-gnu=-DUSERS AR=false TARGET_AR=ar
compiled_with "^ -m32 .* -DUSERS( .*)?$(level 2)" ' -msse2 -mfpmath=sse '
refuses 'cannot run no-such-ar' for_i686 CC="$recorder" AR=no-such-ar
refuses 'cannot run no-such-cc' for_i686 CC=no-such-cc
complaint='would break the exact geometry'
refuses "$complaint" for_i686 CC=cc CFLAGS='-O2 -mfpmath=sse,387'
refuses "$complaint" for_i686 CC='cc -ffast-math'
echo "Rust compiles the library from git, a package and a tree without links"
