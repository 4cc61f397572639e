//! Dropped transfers that go on shifting, as on embassy-rp.

use std::sync::atomic::{AtomicU8, Ordering};

use backlight_sim::{BreachKind, OnDrop, Sim, bd9202 as model};
use backlight_tests::flavour::{Async, poll_at_most};
use backlight_tests::rig::{Rig, Rng};
use backlight_tests::sweep::drop_at_every_await;
use bd9202::asynch::Bd9202;
use bd9202::{Duty, Error};

use crate::asynch::suite::{DeviceRig, PanelRig, SceneRig};

/// What a HAL and its `SpiDevice` do about a drop.
#[derive(Clone, Copy, Debug)]
struct Hal {
    deselects: bool,
    skips_empty_writes: bool,
}

impl Hal {
    fn all() -> impl Iterator<Item = Self> {
        (0..4).map(|bits| Self {
            deselects: bits & 1 != 0,
            skips_empty_writes: bits & 2 != 0,
        })
    }

    fn set_up(self, sim: &Sim, clocks: u8) {
        sim.bus().set_on_drop(OnDrop::KeepShifting { clocks });
        sim.bus().set_deselects_on_drop(self.deselects);
        sim.bus().set_skips_empty_writes(self.skips_empty_writes);
    }
}

/// A rig on such a bus, with another number of clocks left each time. Where the HAL `SKIPS` empty
/// writes, the stray frame that those clocks make is a breach that no driver can prevent.
struct InFlight<R, const DESELECTS: bool, const SKIPS: bool>(R, Sim);

impl<R: Rig, const DESELECTS: bool, const SKIPS: bool> Rig for InFlight<R, DESELECTS, SKIPS> {
    type Op = R::Op;

    const OPS: &[R::Op] = R::OPS;
    const SET_UPS: &[&[R::Op]] = &[R::SET_UPS[1]];
    const RECOVERY: &[R::Op] = R::RECOVERY;
    const NEXT_CALLS: usize = 1;

    fn new(sim: &Sim) -> Self {
        static CLOCKS: AtomicU8 = AtomicU8::new(0);
        let hal = Hal {
            deselects: DESELECTS,
            skips_empty_writes: SKIPS,
        };
        hal.set_up(sim, CLOCKS.fetch_add(1, Ordering::Relaxed) % 16);
        Self(R::new(sim), sim.clone())
    }

    async fn call(&mut self, op: R::Op) -> Result<(), String> {
        self.0.call(op).await
    }

    fn settles(op: R::Op) -> bool {
        R::settles(op)
    }

    fn compare(&self) -> Result<(), String> {
        // EN falls before the bus is touched, so the last clocks may meet a disabled chip.
        let is_excused = |kind| SKIPS || matches!(kind, BreachKind::ClockWhileDisabled);
        if self
            .1
            .breaches()
            .iter()
            .all(|breach| is_excused(breach.kind()))
        {
            self.1.clear_breaches();
        }
        self.0.compare()
    }

    fn randomize(op: R::Op, rng: &mut Rng) -> R::Op {
        R::randomize(op, rng)
    }

    fn inject(&mut self, rng: &mut Rng) {
        self.0.inject(rng);
    }

    fn heal(&mut self) {
        self.0.heal();
    }
}

#[test]
fn the_next_call_mends_a_transfer_that_is_still_in_flight() {
    drop_at_every_await::<InFlight<DeviceRig, false, false>>();
    drop_at_every_await::<InFlight<DeviceRig, true, true>>();
    drop_at_every_await::<InFlight<PanelRig, false, true>>();
    drop_at_every_await::<InFlight<SceneRig, true, false>>();
}

fn light(sim: &Sim, model: &model::Bd9202) -> [u16; 8] {
    sim.advance(model.pwm_period());
    model::Channel::ALL.map(|channel| (model.light(channel) * 1024.0) as u16)
}

fn duties(clocks: [u16; 8]) -> [Duty; 8] {
    clocks.map(|clocks| Duty::new(clocks).unwrap())
}

/// Runs `test` for every HAL, number of clocks left and await up to `polls`, with LED1 full.
fn each_drop(
    polls: u32,
    test: impl Fn(Hal, &Sim, &model::Bd9202, Bd9202<backlight_sim::Device>, u32),
) {
    for (hal, clocks) in Hal::all().flat_map(|hal| (0..16).map(move |clocks| (hal, clocks))) {
        for polls in 1..=polls {
            let sim = Sim::new();
            hal.set_up(&sim, clocks);
            let model = model::Bd9202::new(&sim, model::Config::new());
            let mut chip = Bd9202::new(model.spi());
            chip.set_all(&duties([1024, 0, 0, 0, 0, 0, 0, 0]))
                .wait()
                .unwrap();
            light(&sim, &model);
            test(hal, &sim, &model, chip, polls);
        }
    }
}

#[test]
fn set_all_is_true_after_a_dropped_check() {
    let scene = [0, 100, 255, 256, 512, 819, 1023, 1024];
    each_drop(6, |hal, sim, model, mut chip, polls| {
        assert_eq!(poll_at_most(polls, chip.check()), None);
        chip.set_all(&duties(scene)).wait().unwrap();
        assert_eq!(light(sim, model), scene, "{hal:?}, poll {polls}");
        assert_eq!(chip.read_duties().wait(), Ok(duties(scene)));
        assert!(hal.skips_empty_writes || sim.breaches().is_empty());
    });
}

#[test]
fn adopt_is_true_after_a_dropped_adopt() {
    each_drop(20, |hal, sim, model, _, polls| {
        let mut chip = Bd9202::new(model.spi());
        assert_eq!(poll_at_most(polls, chip.adopt()), None);
        match chip.adopt().wait() {
            Ok(()) => assert_eq!(
                chip.duties(),
                duties(light(sim, model)),
                "{hal:?}, poll {polls}"
            ),
            // The stray write has stopped the chip.
            Err(Error::NotRunning) => assert!(hal.skips_empty_writes && model.registers()[0] != 1),
            Err(other) => panic!("{other}"),
        }
        assert!(hal.skips_empty_writes || light(sim, model) == [1024, 0, 0, 0, 0, 0, 0, 0]);
    });
}
