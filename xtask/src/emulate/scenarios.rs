//! What is done to each program, and what is expected of it. The pins are those of the wiring
//! tables in `examples/rp2040/README.md`.

mod bd9202;
mod bd9420;
mod bringup;
mod tb62771;

use anyhow::Result;

use super::image::Image;

type Scenario = fn(&Image) -> Result<()>;

/// The program, what is tested, and the test.
#[rustfmt::skip]
pub const ALL: &[(&str, &str, Scenario)] = &[
    ("bd9202-minimal", "lights, and survives a silent reset", bd9202::minimal),
    ("bd9202-minimal", "says what to check without a chip", bd9202::minimal_without_chip),
    ("bd9202-panel", "walks the zones and fades", bd9202::panel_animates),
    ("bd9202-panel", "recovers from faults and silent resets", bd9202::panel_recovers),
    ("bd9202-panel", "gives up on one chip and keeps the other", bd9202::panel_gives_up),
    ("bd9202-panel", "waits for a missing chip", bd9202::panel_waits_for_chip),
    ("tb62771", "powers up, fades and shuts down", tb62771::cycles),
    ("tb62771", "recovers from a fault, gives up on a lasting one", tb62771::handles_faults),
    ("bd9420", "powers up, fades and discharges", bd9420::cycles),
    ("bd9420", "recovers from a fault, gives up on a lasting one", bd9420::handles_faults),
    ("bringup", "finds all 48 polarities, modes and layouts", bringup::finds_every_chip),
    ("bringup", "says what to check when nothing answers", bringup::finds_nothing),
];
