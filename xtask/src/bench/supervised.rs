//! The RAM of a `Supervisor`, and the cycles of its polls.

use anyhow::{Context, Result, ensure};

use super::budgets;
use super::emulator::{self, Reply, Request};
use super::programs::Built;
use super::table::Table;

/// The commands of bench/src/supervised.rs.
const POLL: u16 = 0;
const FADE_AND_POLL: u16 = 1;

/// The run, in milliseconds, with a poll in each. The fade takes 500.
const LIT: u16 = 300;
const FADE_START: u16 = 550;
const FADE_END: u16 = FADE_START + 500;
const END: u16 = 1_300;

struct Cost {
    ram: usize,
    nothing_due: usize,
    fade_step: usize,
    longest: usize,
}

struct Poll<'a> {
    now: u16,
    /// By the word of the poll before it, or because of a request.
    is_due: bool,
    reply: &'a Reply,
}

fn cost(built: &Built, program: &str) -> Result<Cost> {
    let request = |now| Request {
        words: vec![
            if now == FADE_START {
                FADE_AND_POLL
            } else {
                POLL
            },
            now,
        ],
        failing_frame: None,
    };
    let requests: Vec<_> = (0..END).map(request).collect();
    let run = emulator::run(&built.elf(program)?, &requests)?;
    let (ram, dues) = run.figures.split_first().context("no RAM was reported")?;
    let polls: Vec<_> = (1..)
        .zip(dues.iter().zip(&run.replies[1..]))
        .map(|(now, (due, reply))| Poll {
            now,
            is_due: due.value <= 1 || now == FADE_START,
            reply,
        })
        .filter(|poll| poll.now >= LIT)
        .collect();
    for Poll { now, is_due, reply } in &polls {
        ensure!(!reply.failed, "{program} is not on at {now} ms");
        let is_quiet = *is_due || reply.frames.is_empty();
        ensure!(is_quiet, "{program} does I/O at {now} ms, with nothing due");
    }

    let sorted_cycles = |chosen: fn(&Poll) -> bool| {
        let chosen = polls.iter().filter(|poll| chosen(poll));
        let mut cycles: Vec<_> = chosen.map(|poll| poll.reply.cycles).collect();
        cycles.sort_unstable();
        ensure!(cycles.first() > Some(&0), "{program} has no such poll");
        Ok(cycles)
    };
    let most = |cycles: Vec<usize>| cycles[cycles.len() - 1];
    let steps = sorted_cycles(|poll| {
        (FADE_START..FADE_END).contains(&poll.now) && !poll.reply.frames.is_empty()
    })?;
    ensure!(steps.len() >= 50, "{program} does not step every 10 ms");
    Ok(Cost {
        ram: ram.value,
        nothing_due: most(sorted_cycles(|poll| !poll.is_due)?),
        fade_step: steps[steps.len() / 2],
        longest: most(sorted_cycles(|_| true)?),
    })
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    for (what, program, ram) in [
        (
            "TB62771",
            "timed_supervised_tb62771",
            budgets::SUPERVISED_TB62771_RAM,
        ),
        (
            "panel of 4",
            "timed_supervised_panel",
            budgets::SUPERVISED_PANEL_RAM,
        ),
    ] {
        let cost = cost(built, program)?;
        table.heading(&format!("A supervised {what}"));
        table.row("RAM, bytes", cost.ram).at_most(ram);
        table
            .row("cycles of a poll with nothing due", cost.nothing_due)
            .at_most(budgets::IDLE_POLL);
        table.row("cycles of a fade step", cost.fade_step);
        table.row("cycles of the longest poll", cost.longest);
    }
    Ok(())
}
