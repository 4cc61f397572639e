//! Builds, links and lints the example firmware, and builds the drivers for every target.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::LIBRARIES;
use crate::toolchain::{self, Target};

/// A HAL, which has a stand-alone project under `examples/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hal {
    EmbassyRp,
    /// rp2040-hal, of the rp-rs project.
    RpRs,
    EmbassyNrf,
}

impl Hal {
    const ALL: [Self; 3] = [Self::EmbassyRp, Self::RpRs, Self::EmbassyNrf];

    /// The example's folder, and the fixtures' feature.
    pub const fn name(self) -> &'static str {
        match self {
            Self::EmbassyRp => "rp2040",
            Self::RpRs => "rp2040-hal",
            Self::EmbassyNrf => "nrf52840",
        }
    }

    const fn target(self) -> Target {
        match self {
            Self::EmbassyRp | Self::RpRs => Target::CortexM0,
            Self::EmbassyNrf => Target::CortexM4,
        }
    }
}

/// Programs that are built together. Those for one target share a folder, so their names differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Project {
    Example(Hal),
    /// Firmware that only the emulator's scenarios run.
    Fixtures(Hal),
}

impl Project {
    pub const fn hal(self) -> Hal {
        let (Self::Example(hal) | Self::Fixtures(hal)) = self;
        hal
    }

    /// Builds every program as `cargo run --release` does, and returns the folder of ELF files.
    pub fn build(self) -> Result<PathBuf> {
        toolchain::run(&mut self.cargo("build")?)?;
        let triple = self.hal().target().triple();
        Ok(target_folder().join(triple).join("release"))
    }

    fn lint(self) -> Result<()> {
        let mut format = Command::new("cargo");
        toolchain::run(format.args(["fmt", "--check"]).current_dir(self.folder()))?;
        toolchain::run(self.cargo("clippy")?.args(["--", "-D", "warnings"]))
    }

    fn cargo(self, subcommand: &str) -> Result<Command> {
        let mut cargo = cargo(subcommand, self.hal().target())?;
        // The log level is the one in the project's `.cargo/config.toml`.
        cargo.current_dir(self.folder()).env_remove("DEFMT_LOG");
        cargo.arg("--release");
        if let Self::Fixtures(hal) = self {
            cargo.args(["--features", hal.name()]);
        }
        Ok(cargo)
    }

    fn folder(self) -> PathBuf {
        match self {
            Self::Example(hal) => toolchain::root().join("examples").join(hal.name()),
            Self::Fixtures(_) => toolchain::root().join("xtask/src/emulate/fixtures"),
        }
    }
}

pub fn run() -> Result<()> {
    for hal in Hal::ALL {
        for project in [Project::Example(hal), Project::Fixtures(hal)] {
            let folder = project.build()?;
            project.lint()?;
            println!("{project:?}: linked and linted, in {}", folder.display());
        }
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
