//! The flash that each program takes.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use super::budgets::{self, FlashRow};
use super::programs::{self, Built};
use super::table::Table;

const EMPTY: &str = "flash_empty";

/// What bench/build.rs links into every program, as it appears in the names of symbols.
const MEMORY_ROUTINES: [&str; 3] = ["memcpy", "memset", "memclr"];

/// The name and size of each variant of the memory routines in `program`.
fn memory_routines(built: &Built, program: &str) -> Result<BTreeSet<(String, u64)>> {
    let functions = built.elf(program)?.functions()?.into_iter();
    Ok(functions
        .map(|function| (function.name.clone(), function.size()))
        .filter(|(name, _)| MEMORY_ROUTINES.iter().any(|part| name.contains(part)))
        .collect())
}

/// Fails unless the memory routines drop out of the figure of `program`.
fn ensure_fair(built: &Built, program: &str) -> Result<()> {
    let free = memory_routines(built, EMPTY)?;
    for routine in MEMORY_ROUTINES {
        let is_linked = free.iter().any(|(name, _)| name.contains(routine));
        ensure!(is_linked, "{EMPTY} does not link {routine}");
    }
    let linked = memory_routines(built, program)?;
    let unequal: Vec<_> = linked.symmetric_difference(&free).collect();
    ensure!(
        unequal.is_empty(),
        "{program} and {EMPTY} differ in {unequal:?}: see bench/build.rs"
    );
    Ok(())
}

/// Fails if a flash program has no row, and so no budget.
fn ensure_listed(built: &Built) -> Result<()> {
    let mut listed = vec![EMPTY];
    listed.extend(budgets::FLASH.iter().map(|(program, ..)| program));
    for program in built.names().filter(|name| name.starts_with("flash_")) {
        ensure!(
            listed.contains(&program),
            "{program} has no line in xtask/src/bench/budgets.rs"
        );
    }
    Ok(())
}

fn above_empty(built: &Built, program: &str) -> Result<usize> {
    ensure_fair(built, program)?;
    let (flash, empty) = (built.elf(program)?.flash()?, built.elf(EMPTY)?.flash()?);
    flash
        .checked_sub(empty)
        .with_context(|| format!("{program} is smaller than {EMPTY}"))
}

fn add_rows(built: &Built, rows: &[FlashRow], table: &mut Table) -> Result<()> {
    for &(program, budget, what) in rows {
        table
            .row(what, above_empty(built, program)?)
            .at_most(budget);
    }
    Ok(())
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    ensure_listed(built)?;
    table.heading("Flash, bytes");
    add_rows(built, budgets::FLASH, table)
}

/// Builds the drivers' programs again, and replaces the files of any earlier build.
pub fn measure_infallible(table: &mut Table) -> Result<()> {
    let rows = budgets::INFALLIBLE_FLASH;
    let names = Vec::from_iter(rows.iter().map(|&(program, ..)| program).chain([EMPTY]));
    table.heading("Flash with pins that cannot fail, bytes");
    add_rows(&programs::build_infallible(&names)?, rows, table)
}

/// Builds one program, and lists its functions by size.
pub fn list(program: &str) -> Result<()> {
    let built = programs::build(&[program, EMPTY])?;
    let elf = built.elf(program)?;
    let mut functions = elf.functions()?;
    functions.retain(|function| function.size() > 0);
    functions.sort_by_key(|function| (Reverse(function.size()), function.addresses.start));
    functions.dedup_by_key(|function| function.addresses.start);
    for function in functions {
        println!("{:6}  {}", function.size(), function.name);
    }
    let flash = above_empty(&built, program)?;
    println!("{flash:6}  above {EMPTY}\n{}", elf.path.display());
    Ok(())
}
