//! `cargo xtask no-panic`: fails if a panic path survives in the public API.

mod coverage;
mod modules;
mod names;
mod paths;

use anyhow::{Result, ensure};

use crate::LIBRARIES;
use crate::bench::{emulator, programs};
use paths::PanicPath;

const API: &str = "no_panic";
const PLANTED: &str = "planted_panics";

pub fn run() -> Result<()> {
    programs::lint()?;
    let mut survivors = 0;
    let mut left_out = Vec::new();
    for (build, checked_packages, planted) in [
        (
            "overflow checks off",
            vec![],
            &["planted_index", "planted_async"][..],
        ),
        (
            "overflow checks on",
            [&LIBRARIES[..], &["bench", "embassy-futures", "heapless"]].concat(),
            &["planted_index", "planted_async", "planted_overflow"],
        ),
    ] {
        let built = programs::build_with_overflow_checks(&[API, PLANTED], &checked_packages)?;
        expect_exactly(planted, &paths::find(&built.elf(PLANTED)?)?)?;

        let api = built.elf(API)?;
        let linked = emulator::run(&api, &[])?.figures;
        let found = paths::find(&api)?;
        for path in &found {
            println!("{path}");
        }
        println!(
            "{build}: {} panic paths in {} linked functions; all {} planted ones found",
            found.len(),
            linked.len(),
            planted.len(),
        );
        survivors += found.len();
        left_out = coverage::left_out(&LIBRARIES, &linked)?;
    }
    for function in &left_out {
        println!("`{function}` is public, but bench/src/bin/{API}/ does not link it");
    }
    ensure!(survivors == 0, "panic paths survive");
    ensure!(left_out.is_empty(), "public functions are not checked");
    Ok(())
}

/// Shows that the check can fail, and that it blames the right function.
fn expect_exactly(planted: &[&str], found: &[PanicPath]) -> Result<()> {
    for function in planted {
        let seen = found.iter().any(|path| path.is_in(function));
        ensure!(seen, "the check overlooks the panic in {function}");
    }
    for path in found {
        let expected = planted.iter().any(|function| path.is_in(function));
        ensure!(expected, "the check finds what was not planted:\n{path}");
    }
    Ok(())
}
