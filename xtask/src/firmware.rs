//! Builds, links and lints the example firmware, and builds the drivers for every target.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::toolchain::{self, Target};

const LIBRARIES: [&str; 7] = [
    "backlight-core",
    "backlight-zones",
    "bd9202",
    "bd9420-ctl",
    "m62295-ctl",
    "ml4876-ctl",
    "tb62771-ctl",
];

/// A stand-alone project under `examples/`.
#[derive(Clone, Copy, Debug)]
pub enum Example {
    Rp2040,
    Nrf52840,
}

impl Example {
    /// Builds every program as `cargo run --release` does, and returns the folder of ELF files.
    pub fn build(self) -> Result<PathBuf> {
        toolchain::run(&mut self.cargo("build")?)?;
        Ok(target_folder().join(self.target().triple()).join("release"))
    }

    fn lint(self) -> Result<()> {
        let mut format = Command::new("cargo");
        toolchain::run(format.args(["fmt", "--check"]).current_dir(self.folder()))?;
        toolchain::run(self.cargo("clippy")?.args(["--", "-D", "warnings"]))
    }

    fn cargo(self, subcommand: &str) -> Result<Command> {
        let mut cargo = cargo(subcommand, self.target())?;
        // The log level is the one in the example's `.cargo/config.toml`.
        cargo.current_dir(self.folder()).env_remove("DEFMT_LOG");
        cargo.arg("--release");
        Ok(cargo)
    }

    fn folder(self) -> PathBuf {
        toolchain::root().join(match self {
            Self::Rp2040 => "examples/rp2040",
            Self::Nrf52840 => "examples/nrf52840",
        })
    }

    const fn target(self) -> Target {
        match self {
            Self::Rp2040 => Target::CortexM0,
            Self::Nrf52840 => Target::CortexM4,
        }
    }
}

pub fn run() -> Result<()> {
    for example in [Example::Rp2040, Example::Nrf52840] {
        let folder = example.build()?;
        example.lint()?;
        println!("{example:?}: linked and linted, in {}", folder.display());
    }
    for target in [Target::CortexM0, Target::CortexM4, Target::RiscV32] {
        build_libraries(target)?;
        println!("drivers: built for {} with all features", target.triple());
    }
    Ok(())
}

fn build_libraries(target: Target) -> Result<()> {
    let mut cargo = cargo("build", target)?;
    cargo
        .current_dir(toolchain::root())
        .args(["--release", "--all-features"])
        .args(LIBRARIES.map(|name| format!("--package={name}")))
        // The examples' settings, so that nothing they share with this build is built twice.
        .env("DEFMT_LOG", "info")
        .env("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "1")
        .env("CARGO_PROFILE_RELEASE_DEBUG", "true")
        .env("CARGO_PROFILE_RELEASE_LTO", "true")
        .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "s");
    toolchain::run(&mut cargo)
}

fn cargo(subcommand: &str, target: Target) -> Result<Command> {
    let mut cargo = toolchain::cargo(subcommand, target)?;
    cargo
        .arg("--locked")
        .arg("--target-dir")
        .arg(target_folder());
    Ok(cargo)
}

fn target_folder() -> PathBuf {
    toolchain::root().join("target/firmware")
}
