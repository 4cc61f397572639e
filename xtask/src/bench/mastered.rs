//! The cost for each chip of a panel with one EN line, a master level and a cap.

use anyhow::{Context, Result, bail, ensure};
use backlight_sim::Sim;
use backlight_sim::bd9202::{Bd9202, Channel, Config};
use embedded_hal::spi::SpiDevice;

use super::budgets;
use super::emulator::{self, Reply};
use super::programs::Built;
use super::running::{LARGE, SMALL, compare_panels};
use super::scenes::{self, Call, Command, Duties, FULL};
use super::table::Table;

/// The master level and the cap of bench/src/mastered.rs.
const LEVEL: f64 = 0.5;
const CAP: f64 = 200.0;

/// The figures are for all chips.
struct Cost {
    ram_without_master: usize,
    ram: usize,
    under_the_cap: usize,
    capped: usize,
}

/// The second and the fourth update are timed. Every channel changes in them, half of them upwards.
fn calls() -> Vec<Call> {
    let before: Duties = [100, 900, 200, 800, 300, 700, 400, 600];
    let after: Duties = [900, 100, 800, 200, 700, 300, 600, 400];
    let dim = |duties: Duties| duties.map(|duty| duty * 3 / 4);
    scenes::after_init([dim(before), dim(after), before, after])
}

/// Fails unless each update leaves the chip `index` showing its pattern, dimmed as a whole.
fn judge(index: usize, calls: &[Call], replies: &[Reply]) -> Result<()> {
    let sim = Sim::new();
    sim.set_tracing(false);
    let chip = Bd9202::new(&sim, Config::new());
    for (call, reply) in calls.iter().zip(replies) {
        ensure!(!reply.failed, "{call:?} failed");
        for frame in reply.frames.iter().filter(|frame| frame.chip == index) {
            chip.spi().write(&frame.bytes)?;
        }
        sim.advance(chip.pwm_period());
        let Command::SetAll(pattern) = call.command else {
            continue;
        };
        let mean = |duties: [f64; 8]| duties.iter().sum::<f64>() / 8.0;
        let pattern = pattern.map(f64::from);
        let share = LEVEL.min(CAP / mean(pattern));
        let light = Channel::ALL.map(|channel| (chip.light(channel) * f64::from(FULL)).round());
        let is_near = |(shown, asked): (&f64, f64)| (shown - asked * share).abs() <= 1.0;
        ensure!(
            light.iter().zip(pattern).all(is_near) && mean(light) <= CAP,
            "{call:?} shows {light:?}"
        );
    }
    Ok(())
}

fn cost(built: &Built, chips: usize) -> Result<Cost> {
    let (program, calls) = (format!("timed_mastered_{chips}"), calls());
    let requests: Vec<_> = calls.iter().map(|call| call.request(chips)).collect();
    let run = emulator::run(&built.elf(&program)?, &requests)?;
    for index in 0..chips {
        judge(index, &calls, &run.replies).with_context(|| format!("{program}, chip {index}"))?;
    }
    match (&run.figures[..], &run.replies[..]) {
        ([without, with], [.., under, _, capped]) if under.cycles > 0 => Ok(Cost {
            ram_without_master: without.value,
            ram: with.value,
            under_the_cap: under.cycles,
            capped: capped.cycles,
        }),
        _ => bail!("{program} reported no RAM or no cycles"),
    }
}

pub fn measure(built: &Built, table: &mut Table) -> Result<()> {
    let (small, large) = (cost(built, SMALL)?, cost(built, LARGE)?);

    table.heading("One EN, master and cap, per chip");
    compare_panels(
        table,
        "cycles, under the cap",
        small.under_the_cap,
        large.under_the_cap,
    );
    compare_panels(table, "cycles, capped", small.capped, large.capped);
    let further_chip =
        |ram: fn(&Cost) -> usize| (ram(&large) - ram(&small)).div_ceil(LARGE - SMALL);
    table
        .row("RAM of a further chip", further_chip(|cost| cost.ram))
        .at_most(budgets::MASTERED_RAM);
    table
        .row(
            "the same without a master",
            further_chip(|cost| cost.ram_without_master),
        )
        .at_most(budgets::BD9202_RAM);
    Ok(())
}
