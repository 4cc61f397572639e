//! Dropped transfers that go on shifting, on HALs that wait for an empty write and that skip it.

use std::sync::atomic::{AtomicU8, Ordering};
use std::time::Duration;

use backlight_core::IntoDriver;
use backlight_sim::{OnDrop, Sim, bd9202 as model};
use backlight_tests::flavour::{Async, poll_at_most};
use backlight_tests::rig::{Output, Rig, Rng};
use backlight_tests::sweep::drop_at_every_await;
use bd9202::asynch::{Backlight, Bd9202, Panel, Supervised, Supervisor};
use bd9202::{Brightness, Duty, Error, FaultPins, Instant, Millis, NoPin};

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
/// writes, a driver with no delay cannot prevent the `STRAY` frame that docs/hals.md describes.
struct InFlight<R, const DESELECTS: bool, const SKIPS: bool, const STRAY: bool = false>(R, Sim);

impl<R: Rig, const DESELECTS: bool, const SKIPS: bool, const STRAY: bool> Rig
    for InFlight<R, DESELECTS, SKIPS, STRAY>
{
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
        if STRAY {
            self.1.clear_breaches();
        }
        self.0.compare()
    }

    fn outputs(&self) -> Vec<Output> {
        self.0.outputs()
    }

    fn compare_without(&self, dead: Output) -> Result<(), String> {
        self.0.compare_without(dead)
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
    drop_at_every_await::<InFlight<DeviceRig, false, true>>();
    drop_at_every_await::<InFlight<PanelRig, false, true, true>>();
    drop_at_every_await::<InFlight<SceneRig, true, true>>();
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

/// The slowest clock that the wait is documented to cover, and a usual one.
const CLOCKS_HZ: [u32; 2] = [16_000, 4_000_000];
const NO_PINS: FaultPins<NoPin, NoPin> = FaultPins::new(NoPin, NoPin);
const DIM: Brightness = Brightness::linear(300 * 64);

/// Every channel shows `DIM`, and no rule was broken on the way.
fn assert_mended(hal: Hal, sim: &Sim, model: &model::Bd9202) {
    assert_eq!(light(sim, model), [300; 8], "{hal:?}");
    assert_eq!(sim.breaches(), [], "{hal:?}");
}

#[test]
fn a_call_that_is_given_a_delay_waits_for_the_bits() {
    for (hz, way) in CLOCKS_HZ
        .into_iter()
        .flat_map(|hz| (0..5).map(move |way| (hz, way)))
    {
        each_drop(12, |hal, sim, model, chip, polls| {
            sim.bus().set_frequency_hz(hz);
            let mut panel = Panel::new([chip]);
            assert_eq!(poll_at_most(polls, panel.set_brightness(DIM)), None);
            let (delay, time) = (&mut sim.delay(), Millis::new(0));
            let pins = &mut FaultPins::new(NoPin, model.fail2());
            let [chip] = panel.chips_mut();
            match way {
                0 => chip.fade_to(DIM, time, delay).wait().unwrap(),
                1 => _ = chip.clear_latch_by_reset(pins, delay).wait().unwrap(),
                2 => panel.fade_to(DIM, time, delay).wait().unwrap(),
                3 => _ = panel.clear_latch_by_reset(pins, delay).wait().unwrap(),
                _ => _ = panel.retire_faulty_zone(pins, delay).wait().unwrap(),
            }
            assert_mended(hal, sim, model);
        });
    }
}

#[test]
fn a_supervisor_waits_for_the_bits_however_fast_it_is_polled() {
    type Pins = FaultPins<NoPin, NoPin>;
    fn drop_a_poll<C: Supervised<Pins>>(
        driver: impl IntoDriver<Driver = C>,
        sim: &Sim,
        polls: u32,
    ) {
        let now = || Instant::from_millis(sim.now().as_millis() as u32);
        let mut light = Supervisor::new(driver, NO_PINS);
        // Twice, since each drop needs a wait of its own.
        for level in [Brightness::linear(700 * 64), DIM] {
            light.set_brightness(level);
            assert_eq!(poll_at_most(polls, light.poll(now())), None);
            for _ in 0..20 {
                light.poll(now()).wait();
                sim.advance(Duration::from_micros(300));
            }
        }
    }

    for hz in CLOCKS_HZ {
        each_drop(12, |hal, sim, model, chip, polls| {
            sim.bus().set_frequency_hz(hz);
            drop_a_poll(chip, sim, polls);
            assert_mended(hal, sim, model);
        });
        each_drop(12, |hal, sim, model, chip, polls| {
            sim.bus().set_frequency_hz(hz);
            let mut panel = Panel::new([chip]);
            panel.set_all(&[[Duty::FULL; 8]]).wait().unwrap();
            drop_a_poll(panel, sim, polls);
            assert_mended(hal, sim, model);
        });
    }
}
