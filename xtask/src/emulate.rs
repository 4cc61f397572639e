//! Runs the examples' ELF files in emulators, with their pins wired to the chip models.
//! xtask/README.md says what is asserted, and what is emulated.

mod board;
mod display;
mod eye;
mod image;
mod light;
mod mcu;
mod meter;
mod pwm;
mod retries;
mod rig;
mod scenarios;
mod spi;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::firmware::Hal;
use crate::toolchain;
use board::Board;
use image::Image;

/// Runs the scenarios that have all of `words` in their names, and builds only what they need.
pub fn run(words: &[&str]) -> Result<()> {
    let chosen: Vec<_> = scenarios::all()
        .filter(|scenario| words.iter().all(|word| scenario.name().contains(word)))
        .collect();
    ensure!(!chosen.is_empty(), "no scenario's name has {words:?}");
    let mut folders = HashMap::new();
    for scenario in &chosen {
        if let Entry::Vacant(entry) = folders.entry(scenario.project) {
            entry.insert(scenario.project.build()?);
        }
    }

    let mut failed = 0;
    for scenario in &chosen {
        let board = match scenario.project.hal() {
            Hal::EmbassyRp | Hal::RpRs => Board::Pico,
            Hal::EmbassyNrf => Board::Nrf52840Dk,
        };
        let image = Image::load(&folders[&scenario.project].join(scenario.program), board)?;
        let start = Instant::now();
        match (scenario.test)(&image) {
            Ok(()) => println!("ok      {} ({:.1?})", scenario.name(), start.elapsed()),
            Err(error) => {
                failed += 1;
                println!("FAILED  {}\n{error:#}\n", scenario.name());
            }
        }
    }
    let count = chosen.len();
    ensure!(failed == 0, "{failed} of {count} scenarios failed");
    println!("all {count} scenarios passed");
    Ok(())
}

/// Checks the nRF52840 emulator's Python with ruff and mypy.
pub fn lint_python() -> Result<()> {
    for tool in [
        &["ruff", "format", "--check"][..],
        &["ruff", "check"],
        &["mypy"],
    ] {
        let mut python = toolchain::python()?;
        toolchain::run(python.arg("-m").args(tool).arg(mcu::NRF_EMULATOR))?;
    }
    Ok(())
}
