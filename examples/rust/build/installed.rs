//! Finds an installed libanchorpack with pkg-config.

use crate::{run, setting, watch, Result};
use std::path::Path;
use std::process::Command;

const MAJOR: &str = env!("CARGO_PKG_VERSION_MAJOR");
const MINOR: &str = env!("CARGO_PKG_VERSION_MINOR");

fn pkg_config(arguments: &[&str]) -> Result<String> {
    let program = setting("PKG_CONFIG").unwrap_or_else(|| "pkg-config".into());
    // rustc does not search the system's folders for a static library.
    run(Command::new(program)
        .env("PKG_CONFIG_ALLOW_SYSTEM_LIBS", "1")
        .args(arguments))
}

/// pkg-config puts a backslash before a space that is part of a path.
fn words(text: &str) -> Vec<String> {
    text.replace("\\ ", "\0")
        .split_whitespace()
        .map(|word| word.replace('\0', " "))
        .collect()
}

fn linker_flags(statically: bool) -> Result<Vec<String>> {
    // The crate declares every function of its own minor version.
    let next_major = MAJOR.parse::<u32>().expect("a version is a number") + 1;
    let module = format!("anchorpack >= {MAJOR}.{MINOR} anchorpack < {next_major}");
    let mut arguments = vec!["--libs", &module];
    arguments.extend(statically.then_some("--static"));
    let flags = pkg_config(&arguments).map_err(|cause| {
        format!(
            "{cause}\nInstall libanchorpack {MAJOR}.{MINOR} or later, add its pkgconfig folder to \
             PKG_CONFIG_PATH, or turn on this crate's feature \"vendored\"."
        )
    })?;
    Ok(words(&flags))
}

pub fn link(statically: bool) -> Result<()> {
    for suffix in ["PATH", "LIBDIR", "SYSROOT_DIR"] {
        setting(&format!("PKG_CONFIG_{suffix}"));
    }
    for flag in linker_flags(statically)? {
        if let Some(folder) = flag.strip_prefix("-L") {
            println!("cargo:rustc-link-search=native={folder}");
            if statically {
                watch(&Path::new(folder).join("libanchorpack.a"));
            }
        } else if statically && flag == "-lanchorpack" {
            println!("cargo:rustc-link-lib=static=anchorpack");
        } else if let Some(library) = flag.strip_prefix("-l") {
            println!("cargo:rustc-link-lib={library}");
        }
    }
    if statically {
        // cargo notices only times later than its last build, and a package manager gives the
        // archive the time of packaging. The folder of the .pc file has the time of the upgrade.
        let folder = pkg_config(&["--variable=pcfiledir", "anchorpack"])?;
        watch(Path::new(&words(&folder).join(" ")));
    }
    Ok(())
}
