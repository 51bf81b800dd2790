//! Links libanchorpack: an installed copy, or one compiled here. Tools are run directly, without
//! helper crates, so that the crate builds offline.

mod installed;
mod vendored;

use std::env;
use std::path::Path;
use std::process::{exit, Command};

type Result<T> = std::result::Result<T, String>;

/// A variable of the user's. A change to it repeats the build.
fn setting(name: &str) -> Option<String> {
    println!("cargo:rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.trim().is_empty())
}

/// A variable that cargo sets.
fn from_cargo(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Repeats the build after a change to this file, or to anything in this folder.
fn watch(path: &Path) {
    // For a missing path, cargo would repeat every build.
    if path.exists() {
        println!("cargo:rerun-if-changed={}", path.display());
    }
}

/// What the command prints, or else its complaint.
fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command
        .output()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        let complaint = String::from_utf8_lossy(&output.stderr);
        Err(format!("{program} failed: {complaint}"))
    }
}

fn main() {
    // docs.rs has no library, and documentation links nothing.
    if setting("DOCS_RS").is_some() {
        return;
    }
    let has_feature = |name| env::var_os(format!("CARGO_FEATURE_{name}")).is_some();
    let outcome = if has_feature("VENDORED") {
        vendored::link()
    } else {
        installed::link(has_feature("STATIC"))
    };
    if let Err(cause) = outcome {
        eprintln!("{cause}");
        exit(1);
    }
}
