//! `cargo xtask bench`: measures the programs in bench/ against their budgets.

mod budgets;
pub mod elf;
pub mod emulator;
mod flash;
mod helpers;
mod lines;
mod mastered;
pub mod programs;
mod replay;
mod running;
mod scenes;
mod screen;
mod supervised;
mod table;
mod zones;

use std::fs;

use anyhow::{Result, ensure};

use table::Table;

/// Names one program, to build and list that alone.
const ONE_PROGRAM: &str = "BENCH_PROGRAM";

pub fn run() -> Result<()> {
    if let Ok(program) = std::env::var(ONE_PROGRAM) {
        return flash::list(&program);
    }
    programs::lint()?;
    let mut table = Table::default();
    flash::measure_infallible(&mut table)?;
    let built = programs::build(&[
        "flash_*",
        "timed_*",
        "planted_arithmetic",
        "planted_flashes",
    ])?;
    flash::measure(&built, &mut table)?;
    helpers::measure(&built, &mut table)?;
    supervised::measure(&built, &mut table)?;
    mastered::measure(&built, &mut table)?;
    running::measure(&built, &mut table)?;
    zones::measure(&built, &mut table)?;
    screen::measure(&built, &mut table)?;
    lines::measure(&built, &mut table)?;

    let report = format!(
        "{table}\nCompiler: {}.\n",
        built.elf("flash_empty")?.compiler()?
    );
    let path = programs::target_dir().join("footprint.md");
    fs::write(&path, &report)?;
    println!("{report}\nWritten to {}", path.display());

    let over = table.over_budget();
    ensure!(over.is_empty(), "over budget: {over:?}");
    Ok(())
}
