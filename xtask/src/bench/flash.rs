//! The flash that each program takes.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use super::budgets;
use super::programs::{self, Built};
use super::table::Table;

const EMPTY: &str = "flash_empty";
const WRITE_ONLY: &str = "flash_bd9202";
const CAREFUL: &str = "flash_careful";
const NAIVE: &str = "flash_naive";
const BY_HAND: &str = "flash_example_by_hand";
const SUPERVISED: &str = "flash_example_supervised";
const SUPERVISED_PANEL: &str = "flash_supervised_panel";

/// Other people's drivers: program and title.
const PEERS: [(&str, &str); 3] = [
    ("flash_lp586x", "`lp586x` 0.2.0"),
    ("flash_pca9685", "`pwm-pca9685` 1.0.0"),
    ("flash_is31fl3743b", "`is31fl3743b-driver` 0.1.1"),
];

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
    let mut listed = vec![EMPTY, WRITE_ONLY, CAREFUL, NAIVE];
    listed.extend([BY_HAND, SUPERVISED, SUPERVISED_PANEL]);
    listed.extend(PEERS.map(|(program, _)| program));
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

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    ensure_listed(built)?;
    let flash = |program| above_empty(built, program);
    let careful = flash(CAREFUL)?;

    table.heading("Flash, bytes");
    table
        .row(
            "BD9202, write-only `init` and `set_all`",
            flash(WRITE_ONLY)?,
        )
        .baselines(careful, flash(NAIVE)?)
        .at_most_share(budgets::WRITE_ONLY_FLASH, "careful", careful);
    for &(program, budget, what) in budgets::FLASH {
        table.row(what, flash(program)?).at_most(budget);
    }
    let by_hand = flash(BY_HAND)?;
    table.row("TB62771 example, by hand", by_hand);
    table
        .row("TB62771 example, supervised", flash(SUPERVISED)?)
        .at_most_share(budgets::SUPERVISED_FLASH, "by hand", by_hand);
    table
        .row("a supervised panel of 4", flash(SUPERVISED_PANEL)?)
        .at_most(budgets::SUPERVISED_PANEL_FLASH);
    table.heading("Flash of other drivers, bytes");
    for (program, what) in PEERS {
        table.row(what, flash(program)?);
    }
    Ok(())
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
