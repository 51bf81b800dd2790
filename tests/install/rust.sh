#!/bin/bash
# The Rust crate against an installed copy, offline.
# Usage: rust.sh PREFIX
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

prefix=$(argument "${1-}")
"${PYTHON:-python3}" -B "$source/tests/abi/bindings.py" rust "$source"
copy_source tree
cp -a "$prefix" own
archive=$scratch/own/lib/libanchorpack.a
description=$scratch/own/lib/pkgconfig/anchorpack.pc
sed -i "s|^prefix=.*|prefix=$scratch/own|" "$description"
cd tree/examples/rust
export CARGO_NET_OFFLINE=true RUSTFLAGS=-Dwarnings RUSTDOCFLAGS=-Dwarnings

(
    export PKG_CONFIG_LIBDIR=$scratch/elsewhere PKG_CONFIG_PATH=''
    DOCS_RS=1 cargo doc --quiet
    refuses 'Install libanchorpack' cargo build
    mkdir "$scratch/elsewhere"
    sed 's/^Version:.*/Version: 1.0.0/' "$description" >"$scratch/elsewhere/anchorpack.pc"
    refuses 'Install libanchorpack' cargo build
)
use_prefix "$scratch/own"
cargo fmt --check
cargo clippy --quiet --all-targets
cargo test --quiet
prints coverage cargo run --example capitals
prints Montpelier cargo run --example labels

unset LD_LIBRARY_PATH
cat >examples/version.rs <<'END'
fn main() {
    println!("version {}", anchorpack::library_version());
}
END
build_static() {
    cargo build --verbose --features static --example version && target/debug/examples/version
}

# upgrade FROM TO: replaces the archive by one whose version has another first digit.
upgrade() {
    LC_ALL=C sed -i "s/$1${version:1}\x00/$2${version:1}\x00/g" "$archive"
}

version=$(pkg-config --modversion anchorpack)
prints "version $version" build_static
prints 'Fresh anchorpack' build_static
upgrade "${version:0:1}" 8
prints 'version 8' build_static
# As a package manager does it: by renaming files that keep the time of packaging.
upgrade 8 9
sed -i '' "$description"
touch -d 2001-01-01 "$archive" "$description"
prints 'version 9' build_static
echo "Rust works, shared and static"
