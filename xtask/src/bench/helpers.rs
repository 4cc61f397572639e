//! Looks for compiler helpers that are large and slow on a Cortex-M0+.

use anyhow::{Result, ensure};

use super::budgets;
use super::programs::Built;
use super::table::Table;

const PLANTED: &str = "planted_arithmetic";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Helper {
    Float,
    WideDivision,
}

impl Helper {
    /// Knows the names of the ARM run-time ABI, of libgcc and of `compiler_builtins`.
    fn named(symbol: &str) -> Option<Self> {
        let has = |parts: &[&str]| parts.iter().any(|part| symbol.contains(part));
        let is_libgcc = symbol.starts_with("__") && !symbol.contains("::");
        if has(&["__aeabi_f", "__aeabi_d", "__aeabi_cf", "__aeabi_cd"])
            || has(&["compiler_builtins::float", "compiler_builtins::math"])
            || is_libgcc && has(&["2f", "2d", "sf", "df"])
        {
            Some(Self::Float)
        } else if has(&["ldivmod", "u64_div_rem", "u128_div_rem"])
            || is_libgcc && has(&["divdi3", "moddi", "divti3", "modti"])
        {
            Some(Self::WideDivision)
        } else {
            None
        }
    }
}

fn linked(built: &Built, program: &str) -> Result<Vec<(Helper, String)>> {
    let functions = built.elf(program)?.functions()?.into_iter();
    Ok(functions
        .filter_map(|function| Some((Helper::named(&function.name)?, function.name)))
        .collect())
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    let planted = linked(built, PLANTED)?;
    for helper in [Helper::Float, Helper::WideDivision] {
        let found = planted.iter().any(|(kind, _)| *kind == helper);
        ensure!(found, "the symbol check overlooks {helper:?} in {PLANTED}");
    }

    let mut count = 0;
    for program in built.names() {
        if program != PLANTED {
            for (_, name) in linked(built, program)? {
                eprintln!("{program} links {name}");
                count += 1;
            }
        }
    }
    table.heading("Float and 64-bit division symbols");
    table
        .row("in all programs", count)
        .at_most(budgets::SLOW_HELPERS);
    Ok(())
}
