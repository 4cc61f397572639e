//! Builds and lints the firmware crate in bench/.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use serde::Deserialize;

use super::elf::Elf;
use crate::toolchain::{self, Target, root};

/// The ELF files of one build, by program name.
pub struct Built(BTreeMap<String, PathBuf>);

impl Built {
    pub fn elf(&self, program: &str) -> Result<Elf> {
        let path = self.0.get(program);
        Elf::read(path.with_context(|| format!("{program} was not built"))?)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

pub fn target_dir() -> PathBuf {
    root().join("target/bench")
}

pub fn lint() -> Result<()> {
    toolchain::run(
        Command::new("cargo")
            .args(["fmt", "--check"])
            .current_dir(root().join("bench")),
    )?;
    toolchain::run(cargo("clippy")?.args(["--", "-D", "warnings"]))
}

/// Builds the programs whose names match `patterns`.
pub fn build(patterns: &[&str]) -> Result<Built> {
    build_by(cargo("build")?, patterns)
}

/// As [`build`], with pins, PWMs and DACs that cannot fail. The files replace those of other builds.
pub fn build_infallible(patterns: &[&str]) -> Result<Built> {
    let mut cargo = cargo("build")?;
    cargo.args(["--features", "infallible"]);
    build_by(cargo, patterns)
}

/// As [`build`], with overflow checks on in `packages`.
pub fn build_with_overflow_checks(patterns: &[&str], packages: &[&str]) -> Result<Built> {
    let mut cargo = cargo("build")?;
    for package in packages {
        let setting = format!("profile.release.package.{package}.overflow-checks=true");
        cargo.args(["--config", &setting]);
    }
    build_by(cargo, patterns)
}

fn build_by(mut cargo: Command, patterns: &[&str]) -> Result<Built> {
    #[derive(Deserialize)]
    struct Message {
        executable: Option<PathBuf>,
    }

    for pattern in patterns {
        cargo.args(["--bin", pattern]);
    }
    cargo
        .arg("--message-format=json-render-diagnostics")
        .stderr(Stdio::inherit());

    let mut built = BTreeMap::new();
    for line in toolchain::output(&mut cargo)?.lines() {
        if let Some(path) = serde_json::from_str::<Message>(line)?.executable {
            let name = path.file_name().context("a program has no name")?;
            built.insert(name.to_string_lossy().into_owned(), path);
        }
    }
    Ok(Built(built))
}

fn cargo(subcommand: &str) -> Result<Command> {
    let mut cargo = toolchain::cargo(subcommand, Target::CortexM0)?;
    cargo
        .args(["--release", "--locked"])
        .current_dir(root().join("bench"))
        .env("CARGO_TARGET_DIR", target_dir())
        // The caller's flags would change the figures.
        .env("CARGO_ENCODED_RUSTFLAGS", "");
    Ok(cargo)
}
