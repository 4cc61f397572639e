//! Finds a compiler for the microcontroller targets, and the emulators' interpreters.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

const DEBIAN_BIN: &str = "/usr/bin";
const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src rust-web-clippy";

/// A target that the drivers are built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    CortexM0,
    CortexM4,
    RiscV32,
}

impl Target {
    pub const fn triple(self) -> &'static str {
        match self {
            Self::CortexM0 => "thumbv6m-none-eabi",
            Self::CortexM4 => "thumbv7em-none-eabihf",
            Self::RiscV32 => "riscv32imc-unknown-none-elf",
        }
    }
}

/// The root of the checkout.
pub fn root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_owned()
}

/// `cargo <subcommand> --target <target>`: rustup's if it has the target, else Debian's, which
/// builds `core` from source.
pub fn cargo(subcommand: &str, target: Target) -> Result<Command> {
    let triple = target.triple();
    let libraries =
        output(Command::new("rustc").args(["--print", "target-libdir", "--target", triple]))?;
    if Path::new(&libraries).is_dir() {
        let mut cargo = Command::new("cargo");
        cargo.args([subcommand, "--target", triple]);
        return Ok(cargo);
    }

    let debian = Path::new(DEBIAN_BIN);
    let sources = output(Command::new(debian.join("rustc")).args(["--print", "sysroot"]))
        .map(|sysroot| Path::new(&sysroot).join("lib/rustlib/src/rust/library"));
    if !sources.is_ok_and(|sources| sources.is_dir()) {
        bail!(
            "no compiler for {triple}: run `rustup target add {triple}`, \
             or on Debian `apt-get install {DEBIAN_PACKAGES}`"
        );
    }
    // Cargo would look for `cargo-clippy` in rustup's folder first.
    let mut cargo = Command::new(debian.join(if subcommand == "clippy" {
        "cargo-clippy"
    } else {
        "cargo"
    }));
    let variable = triple.to_uppercase().replace('-', "_");
    cargo
        .args([subcommand, "--target", triple, "-Zbuild-std=core"])
        .env("CARGO", debian.join("cargo"))
        .env("RUSTC", debian.join("rustc"))
        .env("RUSTC_BOOTSTRAP", "1")
        // Rustup points this at its own compiler's libraries.
        .env_remove("LD_LIBRARY_PATH")
        // Debian ships no rust-lld.
        .env(
            format!("CARGO_TARGET_{variable}_LINKER"),
            llvm_tool("rust-lld")?,
        );
    Ok(cargo)
}

/// A tool that comes with rustup's compiler.
fn llvm_tool(name: &str) -> Result<PathBuf> {
    let libraries = output(Command::new("rustc").args(["--print", "target-libdir"]))?;
    Ok(Path::new(&libraries).with_file_name("bin").join(name))
}

/// Runs `command`, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Runs `command`, and returns what it printed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} ended with {}:\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// `node`, in the folder that has the pinned rp2040js. Installs that on first use.
pub fn node() -> Result<Command> {
    let folder = root().join("xtask");
    if !folder.join("node_modules/rp2040js").is_dir() {
        run(Command::new("npm").arg("ci").current_dir(&folder))
            .context("the emulator needs Node.js 20 or later, with npm")?;
    }
    let mut node = Command::new("node");
    node.current_dir(folder);
    Ok(node)
}

/// `python`, in a virtual environment with the packages of `xtask/requirements.txt`. Installs those
/// on first use, and when that file changes.
pub fn python() -> Result<Command> {
    let (folder, venv) = (root().join("xtask"), root().join("target/xtask-venv"));
    let python = || {
        let mut python = Command::new(venv.join("bin/python"));
        // No `__pycache__` among the sources.
        python.arg("-B").current_dir(&folder);
        python
    };
    let wanted = fs::read(folder.join("requirements.txt"))?;
    let record = venv.join("installed.txt");
    if !fs::read(&record).is_ok_and(|installed| installed == wanted) {
        let mut create = Command::new("python3");
        run(create.args(["-m", "venv", "--clear"]).arg(&venv))
            .context("the nRF52840 emulator needs Python 3.11 or later, with venv")?;
        run(python().args(["-m", "pip", "install", "--quiet", "-r", "requirements.txt"]))?;
        fs::write(record, wanted)?;
    }
    Ok(python())
}
