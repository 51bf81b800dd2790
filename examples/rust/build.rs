//! Finds libanchorpack with pkg-config, run directly so that the crate builds offline.

use std::env;
use std::process::{exit, Command};

const MODULE: &str = "anchorpack >= 1.0 anchorpack < 2";

fn linker_flags(statically: bool) -> Result<String, String> {
    let program = env::var("PKG_CONFIG").unwrap_or_else(|_| "pkg-config".into());
    let output = Command::new(&program)
        // rustc does not search the system's folders for a static library.
        .env("PKG_CONFIG_ALLOW_SYSTEM_LIBS", "1")
        .args(statically.then_some("--static"))
        .args(["--libs", MODULE])
        .output()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into_owned())
    }
}

fn main() {
    for suffix in ["", "_PATH", "_LIBDIR", "_SYSROOT_DIR"] {
        println!("cargo:rerun-if-env-changed=PKG_CONFIG{suffix}");
    }
    let statically = env::var_os("CARGO_FEATURE_STATIC").is_some();
    let flags = linker_flags(statically).unwrap_or_else(|cause| {
        eprintln!(
            "{cause}\nInstall libanchorpack, or add its pkgconfig folder to PKG_CONFIG_PATH."
        );
        exit(1)
    });
    // pkg-config puts a backslash before a space that is part of a path.
    for flag in flags.replace("\\ ", "\0").split_whitespace() {
        if let Some(folder) = flag.strip_prefix("-L") {
            let folder = folder.replace('\0', " ");
            println!("cargo:rustc-link-search=native={folder}");
        } else if statically && flag == "-lanchorpack" {
            println!("cargo:rustc-link-lib=static=anchorpack");
        } else if let Some(library) = flag.strip_prefix("-l") {
            println!("cargo:rustc-link-lib={library}");
        }
    }
}
