//! Two chips with every panel feature at once, for the sweeps and random mixes: one EN line, wired
//! FAIL pins, a master level, gains, a cap, VSET and retired zones.

use backlight_sim::{AnalogPin, Pin, Sim};
use backlight_tests::rig::{Output, Rig, Rng, random_level, same, told};
use backlight_tests::sweep;
use bd9202::{Brightness, Error, FilteredPwm, Master, PanelError, Vset, Zone};

use super::monitor::{Monitor, Pins, Shared, VSET};
use super::{Flavour, duty, model};

/// The least current, at 0.9 V, as a share of that at 2 V.
const LEAST_CURRENT: f64 = 39.88 / 98.4;
const CAP: u16 = 600;

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Init,
    PowerUp,
    PowerDown,
    SetLevel(u16),
    SetAll(u16),
    SetDuty(usize, u16),
    /// Retires one zone in place of the last, and checks.
    Retire(usize),
    Blank,
    Unblank,
    Refresh,
    ReadDuties,
    ClearLatch,
    ClearLatchByReset,
    Search,
}

pub struct SceneRig {
    monitor: Monitor<2>,
    panel: Shared<2, Master<2, Vset<FilteredPwm<AnalogPin>>>>,
    pins: Pins,
    powered: bool,
    blanked: bool,
    level: u16,
    pattern: [u16; 16],
    retired: usize,
}

impl SceneRig {
    fn level(&self) -> f64 {
        f64::from(self.powered && !self.blanked) * f64::from(self.level) / 65_535.0
    }

    /// The light of each zone in 1024ths, were there no cap.
    fn asked(&self) -> [f64; 16] {
        let mut light = self.pattern.map(|clocks| f64::from(clocks) * self.level());
        light[1] /= 2.0;
        light[self.retired] = 0.0;
        light
    }
}

impl Rig for SceneRig {
    type Op = Op;

    const OPS: &[Op] = &[
        Op::Init,
        Op::PowerUp,
        Op::PowerDown,
        Op::SetLevel(9_000),
        Op::SetLevel(u16::MAX),
        Op::SetAll(900),
        Op::SetDuty(12, 1024),
        Op::Retire(9),
        Op::SetLevel(0),
        Op::Blank,
        Op::Unblank,
        Op::Refresh,
        Op::ReadDuties,
        Op::ClearLatch,
        Op::ClearLatchByReset,
        Op::Search,
    ];
    const SET_UPS: &[&[Op]] = &[
        &[Op::SetLevel(30_000)],
        &[Op::Init, Op::SetAll(77), Op::SetLevel(30_000)],
    ];
    const RECOVERY: &[Op] = &[Op::ClearLatch];
    const NEXT_CALLS: usize = 1;

    fn new(sim: &Sim) -> Self {
        let monitor = Monitor::on(sim, model::Config::new());
        let mut panel = monitor
            .with_shared_enable()
            .with_master()
            .with_vset(monitor.vset(3_300), VSET);
        panel.set_cap(duty(CAP));
        panel
            .set_gain(Zone::new(1), Brightness::linear(0x8000))
            .unwrap();
        panel.retire(Zone::new(3)).unwrap();
        Self {
            pins: monitor.wired_pins(),
            monitor,
            panel,
            powered: false,
            blanked: false,
            level: 0,
            pattern: [1024; 16],
            retired: 3,
        }
    }

    async fn call(&mut self, op: Op) -> Result<(), String> {
        let (panel, pins, mut delay) = (&mut self.panel, &mut self.pins, self.monitor.sim.delay());
        match op {
            Op::Init => {
                (self.powered, self.blanked, self.level) = (true, false, 0);
                told(panel.init().future().await)
            }
            Op::PowerUp => {
                self.powered = true;
                told(panel.power_up().future().await)
            }
            Op::PowerDown => {
                self.powered = false;
                told(panel.power_down().future().await)
            }
            Op::SetLevel(level) => {
                self.level = level;
                told(
                    panel
                        .set_brightness(Brightness::linear(level))
                        .future()
                        .await,
                )
            }
            Op::SetAll(step) => {
                self.pattern = std::array::from_fn(|zone| (zone as u16 + 1) * step % 1025);
                let duties =
                    [0, 8].map(|first| std::array::from_fn(|at| duty(self.pattern[first + at])));
                told(panel.set_all(&duties).future().await)
            }
            Op::SetDuty(zone, clocks) => {
                self.pattern[zone] = clocks;
                told(panel.set_duty(Zone::new(zone), duty(clocks)).future().await)
            }
            Op::Retire(zone) => {
                panel
                    .restore(Zone::new(std::mem::replace(&mut self.retired, zone)))
                    .unwrap();
                panel.retire(Zone::new(zone)).unwrap();
                told(panel.check().future().await)
            }
            Op::Blank => {
                self.blanked = true;
                told(panel.blank().future().await)
            }
            Op::Unblank => {
                self.blanked = false;
                told(panel.unblank().future().await)
            }
            Op::Refresh => told(panel.refresh().future().await),
            Op::ReadDuties => match panel.read_duties().future().await {
                Err(PanelError::Chip(_, Error::PoweredDown)) if !self.powered => Ok(()),
                other => told(other),
            },
            Op::ClearLatch => told(panel.clear_latch(pins).future().await),
            Op::ClearLatchByReset => {
                told(panel.clear_latch_by_reset(pins, &mut delay).future().await)
            }
            Op::Search => told(panel.retire_faulty_zone(pins, &mut delay).future().await),
        }
    }

    fn compare(&self) -> Result<(), String> {
        same("EN", self.monitor.en().is_driven_high(), self.powered)?;
        let asked = self.asked();
        let current = self.level().max(LEAST_CURRENT);
        let capped = (16.0 * f64::from(CAP) * current / asked.iter().sum::<f64>()).min(1.0);
        let (light, expected) = (self.monitor.light(), asked.map(|light| light * capped));
        let is_near = |(&light, expected): (&f64, f64)| {
            (light - expected).abs() < 2.0 && (light == 0.0) == (expected == 0.0)
        };
        if light.iter().zip(expected).all(is_near) {
            Ok(())
        } else {
            Err(format!("the light is {light:?}, not {expected:?}"))
        }
    }

    fn outputs(&self) -> Vec<Output> {
        Vec::from([Pin::En, Pin::Vset, Pin::Cs].map(|pin| (self.monitor.chips[0].id(), pin)))
    }

    fn compare_without(&self, (_, dead): Output) -> Result<(), String> {
        // A select that has died asserted lets its chip hear the other's frames.
        if dead == Pin::Cs && self.monitor.chips[0].is_selected() {
            self.monitor.sim.clear_breaches();
        }
        let (light, asked) = (self.monitor.light(), self.asked());
        let first = if dead == Pin::Cs && self.powered {
            8
        } else {
            0
        };
        let is_within =
            |at: usize| light[at] == 0.0 || asked[at] != 0.0 && light[at] < asked[at] + 2.0;
        if (first..16).all(is_within) {
            return Ok(());
        }
        Err(format!("the light is {light:?}, above {asked:?}"))
    }

    fn randomize(op: Op, rng: &mut Rng) -> Op {
        match op {
            Op::SetLevel(_) => Op::SetLevel(random_level(rng)),
            Op::SetAll(_) => Op::SetAll(rng.u16(..=1024)),
            Op::SetDuty(..) => Op::SetDuty(rng.usize(..16), rng.u16(..=1024)),
            Op::Retire(_) => Op::Retire(rng.usize(..16)),
            other => other,
        }
    }

    fn inject(&mut self, rng: &mut Rng) {
        let fault = [model::Fault::ThermalShutdown, model::Fault::OverVoltage][rng.usize(..2)];
        self.monitor.chips[rng.usize(..2)].inject(fault);
    }

    fn heal(&mut self) {
        for chip in &self.monitor.chips {
            chip.remove(model::Fault::ThermalShutdown);
            chip.remove(model::Fault::OverVoltage);
        }
    }
}

#[test]
fn the_next_call_mends_any_failed_access() {
    sweep::fail_every_access::<SceneRig>();
}

#[test]
fn check_mends_a_wipe_between_any_two_frames() {
    for &op in SceneRig::OPS {
        for frame in 0.. {
            let (sim, mut rig) = sweep::prepared::<SceneRig>(SceneRig::SET_UPS[1]);
            let chips = rig.monitor.chips.clone();
            let frames = || chips.iter().map(model::Bd9202::frame_count).sum::<u64>();
            let (wiped, before) = (chips.clone(), frames());
            sim.before_frame(frame, move || {
                wiped.iter().for_each(model::Bd9202::brown_out)
            });
            // The wipe may well make this call fail.
            let _ = embassy_futures::block_on(rig.call(op));
            sim.clear_schedule();
            if frames() - before <= frame {
                break;
            }
            rig.panel.check().wait().unwrap();
            assert_eq!(
                (rig.compare(), sim.breaches()),
                (Ok(()), vec![]),
                "{op:?}, frame {frame}"
            );
        }
    }
}
