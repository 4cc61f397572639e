//! The figures of a BD9202 and of a plain panel: RAM, cycles and frames.

use anyhow::{Context, Result, bail, ensure};

use super::budgets;
use super::emulator::{self, Run};
use super::programs::Built;
use super::replay;
use super::scenes::{self, Call};
use super::table::Table;

const ONE_CHIP: &str = "timed_bd9202";
const PLANTED: &str = "planted_flashes";

/// The numbers of chips for which there are programs `timed_panel_N` and `timed_mastered_N`. A panel
/// of 1 would be no fair reference, because the compiler can drop its loops.
pub const SMALL: usize = 16;
pub const LARGE: usize = 160;

/// What a driver costs. A panel's figures are for all its chips.
struct Cost {
    ram: usize,
    all_changed: usize,
    one_changed: usize,
    none_changed: usize,
}

/// Runs `calls`, and fails unless the replay finds the frames right.
fn perform(built: &Built, program: &str, chips: usize, calls: &[Call]) -> Result<Run> {
    let requests: Vec<_> = calls.iter().map(|call| call.request(chips)).collect();
    let run = emulator::run(&built.elf(program)?, &requests)?;
    replay::judge(chips, calls, &run.replies)
        .with_context(|| format!("{program} does not do its job"))?;
    Ok(run)
}

fn cost(built: &Built, program: &str, chips: usize) -> Result<Cost> {
    let run = perform(built, program, chips, &scenes::timing())?;
    match (&run.figures[..], &run.replies[..]) {
        ([ram], [.., all, one, none]) if none.cycles > 0 => Ok(Cost {
            ram: ram.value,
            all_changed: all.cycles,
            one_changed: one.cycles,
            none_changed: none.cycles,
        }),
        _ => bail!("{program} reported no RAM or no cycles"),
    }
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    prove_repair(built)?;
    one_chip(built, table)?;
    frames(built, table)?;
    panels(built, table)
}

fn prove_repair(built: &Built) -> Result<()> {
    perform(built, ONE_CHIP, 1, &scenes::failures())?;
    // The replay can fail, and for the right reason.
    for (calls, reason) in [
        (scenes::timing(), "the light flashes"),
        (scenes::failures(), "the cut frame was not closed"),
    ] {
        let verdict = perform(built, PLANTED, 1, &calls).map(drop);
        let is_caught = |error: &anyhow::Error| error.root_cause().to_string().contains(reason);
        ensure!(
            verdict.as_ref().is_err_and(is_caught),
            "{PLANTED} should fail with {reason:?}, not {verdict:?}"
        );
    }
    Ok(())
}

fn one_chip(built: &Built, table: &mut Table) -> Result<()> {
    let cost = cost(built, ONE_CHIP, 1)?;
    table.heading("A BD9202");
    for (what, figure, budget) in [
        ("RAM, beside its bus", cost.ram, budgets::BD9202_RAM),
        (
            "cycles, all changed",
            cost.all_changed,
            budgets::CYCLES_ALL_CHANGED,
        ),
        (
            "cycles, one changed",
            cost.one_changed,
            budgets::CYCLES_ONE_CHANGED,
        ),
        (
            "cycles, none changed",
            cost.none_changed,
            budgets::CYCLES_NONE_CHANGED,
        ),
    ] {
        table.row(what, figure).at_most(budget);
    }
    Ok(())
}

/// The replay has seen the right registers after each update, so no changed byte went unsent. A
/// total that is no higher then means exactly the changed bytes, every time.
fn frames(built: &Built, table: &mut Table) -> Result<()> {
    table.heading("Frames");
    for (scene, calls) in [
        ("a fade", scenes::fade()),
        ("a moving highlight", scenes::highlight()),
        ("jumps between byte edges", scenes::edges()),
    ] {
        let replies = perform(built, ONE_CHIP, 1, &calls)?.replies;
        let sent = replies.iter().skip(1).map(|reply| reply.frames.len()).sum();
        let changed = replay::changed_bytes(&calls);
        let what = format!("{scene}, {} updates", calls.len() - 1);
        table
            .row(&what, sent)
            .at_most_share(budgets::FRAMES, "bytes changed", changed);
    }
    Ok(())
}

fn panels(built: &Built, table: &mut Table) -> Result<()> {
    let cost = |chips| cost(built, &format!("timed_panel_{chips}"), chips);
    let (small, large) = (cost(SMALL)?, cost(LARGE)?);

    table.heading("A panel, per chip");
    compare_panels(
        table,
        "cycles, all changed",
        small.all_changed,
        large.all_changed,
    );
    compare_panels(
        table,
        "cycles, none changed",
        small.none_changed,
        large.none_changed,
    );
    compare_panels(table, "RAM", small.ram, large.ram);
    Ok(())
}

/// Adds the rows of two whole panels' figures, whose share for each chip must not grow.
pub fn compare_panels(table: &mut Table, what: &str, small: usize, large: usize) {
    let (small, large) = (small.div_ceil(SMALL), large.div_ceil(LARGE));
    table.row(&format!("{what}, panel of {SMALL}"), small);
    table
        .row(&format!("{what}, panel of {LARGE}"), large)
        .at_most_share(budgets::LARGE_PANEL, &format!("a panel of {SMALL}"), small);
}
