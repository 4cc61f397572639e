//! What is done to each program, and what is expected of it.

mod bd9202;
mod bd9420;
mod bringup;
mod buttons;
mod cluster;
mod dropped;
mod mistakes;
mod tb62771;

use anyhow::Result;

use super::image::Image;
use crate::firmware::{Hal, Project};

pub struct Scenario {
    pub project: Project,
    pub program: &'static str,
    what: &'static str,
    pub test: Test,
}

impl Scenario {
    pub fn name(&self) -> String {
        let hal = self.project.hal().name();
        format!("{hal} {}: {}", self.program, self.what)
    }
}

type Test = fn(&Image) -> Result<()>;

const RP: Project = Project::Example(Hal::EmbassyRp);
const RP_HAL: Project = Project::Example(Hal::RpRs);
const NRF: Project = Project::Example(Hal::EmbassyNrf);
const RP_FIXTURE: Project = Project::Fixtures(Hal::EmbassyRp);
const RP_HAL_FIXTURE: Project = Project::Fixtures(Hal::RpRs);
const NRF_FIXTURE: Project = Project::Fixtures(Hal::EmbassyNrf);

/// The projects that have the program, its name, what is tested, and the test.
#[rustfmt::skip]
const TABLE: &[(&[Project], &str, &str, Test)] = &[
    (&[RP], "bd9202-minimal", "lights, and survives a silent reset", bd9202::minimal),
    (&[RP], "bd9202-minimal", "says what to check without a chip", bd9202::minimal_without_chip),
    (&[RP, NRF], "bd9202-panel", "walks the zones and fades", bd9202::panel_animates),
    (&[RP, NRF], "bd9202-panel", "recovers from a fault on each FAIL pin", bd9202::panel_recovers),
    (&[RP, NRF], "bd9202-panel", "restores lost registers", bd9202::panel_restores),
    (&[RP, NRF], "bd9202-panel", "retires a shorted string", bd9202::panel_retires_string),
    (&[RP, NRF], "bd9202-panel", "gives up on one chip and keeps the other", bd9202::panel_gives_up),
    (&[RP, NRF], "bd9202-panel", "runs without a missing chip until it comes", bd9202::panel_waits_for_chip),
    (&[RP], "cluster", "keeps the picture, and gives the light back", cluster::dims),
    (&[RP, NRF], "tb62771", "powers up, fades and shuts down", tb62771::cycles),
    (&[RP, NRF], "tb62771", "recovers from faults", tb62771::recovers),
    (&[RP, NRF], "tb62771", "runs on beside an open string", tb62771::runs_on),
    (&[RP, NRF], "tb62771", "gives up on lasting over-current", tb62771::gives_up),
    (&[RP, NRF], "bd9420", "powers up, fades and discharges", bd9420::cycles),
    (&[RP, NRF], "bd9420", "recovers from a fault", bd9420::recovers),
    (&[RP, NRF], "bd9420", "gives up on a lasting fault", bd9420::gives_up),
    (&[RP], "bringup", "finds all 48 polarities, modes and layouts", bringup::finds_every_chip),
    (&[RP], "bringup", "says what to check when nothing answers", bringup::finds_nothing),
    (&[RP_HAL], "tb62771-buttons", "follows its buttons under the watchdog", buttons::follows_buttons),
    (&[RP_HAL], "tb62771-buttons", "dims when idle, and wakes", buttons::dims_when_idle),
    (&[RP_HAL], "tb62771-buttons", "handles faults under the watchdog", buttons::handles_faults),
    (&[RP_FIXTURE], "dropped-calls", "the next call leaves the chip right", dropped::next_call_is_right),
    (&[RP_FIXTURE], "short-cs-set-up", "is caught", mistakes::short_cs_set_up),
    (&[RP_FIXTURE], "short-cs-hold", "is caught", mistakes::short_cs_hold),
    (&[RP_FIXTURE], "hardware-cs", "is caught", mistakes::hardware_cs),
    (&[RP, NRF], "bd9202-panel", "a pin that the rig has not wired is caught", mistakes::stray_pin),
    (&[RP], "cluster", "chips that are swapped behind the picture are caught", cluster::swapped_chips),
    (&[NRF_FIXTURE], "wrong-pin", "is caught", mistakes::wrong_pin),
    (&[NRF_FIXTURE], "wrong-polarity", "is caught", mistakes::wrong_polarity),
    (&[RP_HAL_FIXTURE], "slow-power-up", "is caught by the watchdog", mistakes::slow_power_up),
];

pub fn all() -> impl Iterator<Item = Scenario> {
    TABLE.iter().flat_map(|&(projects, program, what, test)| {
        projects.iter().map(move |&project| Scenario {
            project,
            program,
            what,
            test,
        })
    })
}
