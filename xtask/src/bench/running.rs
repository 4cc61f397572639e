//! The figures that come from running programs: RAM, cycles, frames and the sizes of futures.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};

use super::budgets;
use super::emulator::{self, Run};
use super::programs::Built;
use super::replay::{self, Job};
use super::scenes::{self, Call};
use super::table::Table;

/// The numbers of chips for which there is a program `timed_panel_N`.
const PANELS: &[usize] = &[1, 16, 160];

/// Larger panels are compared with this one. In a panel of 1 the compiler can drop the loops.
const REFERENCE_PANEL: usize = 16;

/// What a driver costs. A panel's figures are for all its chips.
struct Cost {
    ram: usize,
    all_changed: usize,
    one_changed: usize,
    none_changed: usize,
}

/// Runs `calls`, and fails unless the frames do `job`.
fn perform(built: &Built, driver: &str, job: Job, chips: usize, calls: &[Call]) -> Result<Run> {
    let requests: Vec<_> = calls.iter().map(|call| call.request(chips)).collect();
    let run = emulator::run(&built.elf(&format!("timed_{driver}"))?, &requests)?;
    replay::judge(job, chips, calls, &run.replies)
        .with_context(|| format!("timed_{driver} does not do its job"))?;
    Ok(run)
}

fn cost(built: &Built, driver: &str, job: Job, chips: usize) -> Result<Cost> {
    let run = perform(built, driver, job, chips, &scenes::timing())?;
    match (&run.figures[..], &run.replies[..]) {
        ([ram], [.., all, one, none]) if none.cycles > 0 => Ok(Cost {
            ram: ram.value,
            all_changed: all.cycles,
            one_changed: one.cycles,
            none_changed: none.cycles,
        }),
        _ => bail!("timed_{driver} reported no RAM or no cycles"),
    }
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    prove_repair(built)?;
    one_chip(built, table)?;
    frames(built, table)?;
    panels(built, table)?;

    table.heading("Futures, bytes");
    for figure in emulator::run(&built.elf("futures")?, &[])?.figures {
        table.row(&figure.name, figure.value);
    }
    Ok(())
}

fn prove_repair(built: &Built) -> Result<()> {
    for driver in ["bd9202", "careful"] {
        perform(built, driver, Job::Careful, 1, &scenes::failures())?;
    }
    // The naive driver shows that the replay can fail: it flashes, and repairs nothing.
    for calls in [scenes::timing(), scenes::failures()] {
        let requests: Vec<_> = calls.iter().map(|call| call.request(1)).collect();
        let run = emulator::run(&built.elf("timed_naive")?, &requests)?;
        let verdict = replay::judge(Job::Careful, 1, &calls, &run.replies);
        ensure!(
            verdict.is_err(),
            "the replay takes the naive driver for a careful one"
        );
    }
    Ok(())
}

fn one_chip(built: &Built, table: &mut Table) -> Result<()> {
    let costs = [
        cost(built, "bd9202", Job::Careful, 1)?,
        cost(built, "careful", Job::Careful, 1)?,
        cost(built, "naive", Job::Naive, 1)?,
    ];
    let each = |figure: fn(&Cost) -> usize| costs.each_ref().map(figure);

    table.heading("RAM, bytes");
    let [ours, careful, naive] = each(|cost| cost.ram);
    table
        .row("a BD9202, beside its bus", ours)
        .baselines(careful, naive)
        .at_most(budgets::BD9202_RAM);

    table.heading("Cycles of `set_all`");
    for (what, budget, [ours, careful, naive]) in [
        (
            "all changed",
            budgets::CYCLES_ALL_CHANGED,
            each(|cost| cost.all_changed),
        ),
        (
            "one changed",
            budgets::CYCLES_ONE_CHANGED,
            each(|cost| cost.one_changed),
        ),
        (
            "none changed",
            budgets::CYCLES_NONE_CHANGED,
            each(|cost| cost.none_changed),
        ),
    ] {
        table
            .row(what, ours)
            .baselines(careful, naive)
            .at_most_share(budget, "careful", careful);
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
        let sent = |driver, job| -> Result<usize> {
            let replies = perform(built, driver, job, 1, &calls)?.replies;
            Ok(replies.iter().skip(1).map(|reply| reply.frames.len()).sum())
        };
        let (careful, changed) = (
            sent("careful", Job::Careful)?,
            replay::changed_bytes(&calls),
        );
        ensure!(
            careful == changed,
            "the careful baseline sends unchanged bytes"
        );
        let what = format!("{scene}, {} updates", calls.len() - 1);
        table
            .row(&what, sent("bd9202", Job::Careful)?)
            .baselines(careful, sent("naive", Job::Naive)?)
            .at_most_share(budgets::FRAMES, "bytes changed", changed);
    }
    Ok(())
}

fn panels(built: &Built, table: &mut Table) -> Result<()> {
    let mut costs = BTreeMap::new();
    for &chips in PANELS {
        let driver = format!("panel_{chips}");
        costs.insert(chips, cost(built, &driver, Job::Careful, chips)?);
    }

    table.heading("A panel, per chip");
    let mut rows = |what: &str, figure: fn(&Cost) -> usize| {
        let per_chip = |chips: usize| figure(&costs[&chips]).div_ceil(chips);
        for &chips in PANELS {
            let row = table.row(&format!("{what}, panel of {chips}"), per_chip(chips));
            if chips > REFERENCE_PANEL {
                let name = format!("a panel of {REFERENCE_PANEL}");
                row.at_most_share(budgets::LARGE_PANEL, &name, per_chip(REFERENCE_PANEL));
            }
        }
    };
    rows("cycles, all changed", |cost| cost.all_changed);
    rows("cycles, none changed", |cost| cost.none_changed);
    rows("RAM", |cost| cost.ram);
    Ok(())
}
