//! Builds the libraries with the Rust that they declare, for the host and for a 16-bit target.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::LIBRARIES;
use crate::toolchain::{self, output, root};

/// The workspace's `rust-version`.
const VERSION: &str = env!("CARGO_PKG_RUST_VERSION");
/// Its `usize` has 16 bits. No `core` is shipped for it, so that is built from source.
const SMALL_TARGET: &str = "msp430-none-elf";
const SOURCES: &str = "lib/rustlib/src/rust/library/core";

pub fn run() -> Result<()> {
    let sysroot = sysroot()?;
    let version = output(Command::new(sysroot.join("bin/rustc")).arg("--version"))?;
    ensure!(
        version.starts_with(&format!("rustc {VERSION}.")),
        "{} holds {version}, and not {VERSION}",
        sysroot.display()
    );
    for features in ["--no-default-features", "--all-features"] {
        let mut host = cargo(&sysroot, "build");
        toolchain::run(host.args([features, "--package=backlight-sim"]))?;
        println!("{version}: built for the host with {features}");

        // Building for it would need TI's assembler. A check still works out every table and constant.
        let mut small = cargo(&sysroot, "check");
        small.args([features, "--target", SMALL_TARGET, "-Zbuild-std=core"]);
        toolchain::run(small.env("RUSTC_BOOTSTRAP", "1"))?;
        println!("{version}: checked for {SMALL_TARGET} with {features}");
    }
    Ok(())
}

/// `cargo <subcommand>` for the `no_std` libraries, with nothing of the compiler that runs this job.
fn cargo(sysroot: &Path, subcommand: &str) -> Command {
    let mut cargo = Command::new(sysroot.join("bin/cargo"));
    cargo
        .current_dir(root())
        .args([subcommand, "--locked", "--target-dir", "target/min-rust"])
        .args(LIBRARIES.map(|name| format!("--package={name}")))
        .env("RUSTC", sysroot.join("bin/rustc"))
        .env_remove("CARGO")
        .env_remove("LD_LIBRARY_PATH");
    cargo
}

/// That Rust, with its sources: rustup's if it has one, else conda-forge's if micromamba is there to
/// install it, else one that rustup installs.
fn sysroot() -> Result<PathBuf> {
    let toolchains = output(Command::new("rustup").args(["toolchain", "list"])).unwrap_or_default();
    let mut names = toolchains.split_whitespace();
    let installed = names.find(|name| {
        let rest = name.strip_prefix(VERSION);
        rest.is_some_and(|rest| rest.starts_with(['.', '-']))
    });
    match installed {
        Some(name) => from_rustup(name),
        None if output(Command::new("micromamba").arg("--version")).is_ok() => from_conda_forge(),
        None => {
            let install = ["toolchain", "install", VERSION, "--profile", "minimal"];
            toolchain::run(Command::new("rustup").args(install))
                .with_context(|| format!("getting Rust {VERSION} needs rustup or micromamba"))?;
            from_rustup(VERSION)
        }
    }
}

fn from_rustup(name: &str) -> Result<PathBuf> {
    let print = ["run", name, "rustc", "--print", "sysroot"];
    let sysroot = PathBuf::from(output(Command::new("rustup").args(print))?);
    if !sysroot.join(SOURCES).is_dir() {
        let add = ["component", "add", "rust-src", "--toolchain", name];
        toolchain::run(Command::new("rustup").args(add))?;
    }
    Ok(sysroot)
}

fn from_conda_forge() -> Result<PathBuf> {
    let prefix = root().join(format!("target/rust-{VERSION}"));
    if !(prefix.join("bin/cargo").is_file() && prefix.join(SOURCES).is_dir()) {
        let mut create = Command::new("micromamba");
        create
            .args(["create", "--yes", "--quiet", "--prefix"])
            .arg(&prefix)
            .args(["--override-channels", "--channel", "conda-forge"])
            .args(["rust", "rust-src"].map(|package| format!("{package}={VERSION}")));
        toolchain::run(&mut create)?;
    }
    Ok(prefix)
}
