//! The flash that each program takes.

use std::cmp::Reverse;

use anyhow::{Context, Result};

use super::programs::{self, Built};
use super::table::{Limit, Table};
use super::targets::{GPIO_CRATE_FLASH, Target, VERIFIED_FLASH};

const EMPTY: &str = "flash_empty";

fn above_empty(built: &Built, program: &str) -> Result<usize> {
    let (flash, empty) = (built.elf(program)?.flash()?, built.elf(EMPTY)?.flash()?);
    flash
        .checked_sub(empty)
        .with_context(|| format!("{program} is smaller than {EMPTY}"))
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    let flash = |program| above_empty(built, &format!("flash_{program}"));
    let (ours, careful, lp586x) = (flash("bd9202")?, flash("careful")?, flash("lp586x")?);

    table.heading("Flash, bytes");
    table
        .row("BD9202, write-only `init` and `set_all`", ours)
        .baselines(careful, flash("naive")?)
        .target(Target::FlashAgainstCareful, Limit::near_careful(careful));
    table
        .row("the same, against `lp586x`", ours)
        .target(Target::FlashAgainstLp586x, Limit::below(lp586x));
    table.row("`lp586x` 0.2.0", lp586x);
    table.row("`pwm-pca9685` 1.0.0", flash("pca9685")?);
    table.row("`is31fl3743b-driver` 0.1.1", flash("is31fl3743b")?);
    table
        .row(
            "BD9202, verified, latch cleared by PWMRST",
            flash("bd9202_verified")?,
        )
        .target(Target::FlashVerified, Limit::at_most(VERIFIED_FLASH));
    table
        .row(
            "BD9202, verified, latch cleared by EN",
            flash("bd9202_enable")?,
        )
        .target(
            Target::FlashVerifiedWithEnable,
            Limit::at_most(VERIFIED_FLASH),
        );
    for (chip, program, target) in [
        ("TB62771", "tb62771", Target::FlashTb62771),
        ("BD9420", "bd9420", Target::FlashBd9420),
        ("ML4876", "ml4876", Target::FlashMl4876),
        ("M62295", "m62295", Target::FlashM62295),
    ] {
        table
            .row(chip, flash(program)?)
            .target(target, Limit::at_most(GPIO_CRATE_FLASH));
    }
    table.row("BD9420, hybrid dimming and fades", flash("hybrid")?);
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
